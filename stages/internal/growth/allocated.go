package growth

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// markAllocated notes which figures were split from coarser ones, in the inventory of each year or
// in those on either side of it.
func (k *kernel) markAllocated(inventory *table.Table) {
	if !inventory.Filled("volume_allocated") && !inventory.Filled("area_allocated") {
		return
	}
	notes := k.out.MakeNotes("allocated")
	ofVolume := notes.Code("volume")
	ofArea := notes.Code("area")
	ofBoth := notes.Code("volume and area")
	volumes := inventory.Texts("volume_allocated")
	areas := inventory.Texts("area_allocated")
	for _, f := range k.families {
		for y := range k.Years.Len() {
			next, found := slices.BinarySearch(f.years, k.Years.First+y)
			before := max(next-1, 0)
			if found {
				before = next
			}
			after := min(next, len(f.years)-1)
			for _, m := range f.members {
				volume := volumes.At(m.start+before) != "" || volumes.At(m.start+after) != ""
				area := areas.At(m.start+before) != "" || areas.At(m.start+after) != ""
				code := &notes.Codes[m.series*k.Years.Len()+y]
				switch {
				case volume && area:
					*code = ofBoth
				case volume:
					*code = ofVolume
				case area:
					*code = ofArea
				}
			}
		}
	}
}
