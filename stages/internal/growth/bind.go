// Package growth computes the annual growing stock from allocated inventories.
package growth

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/ages"
	"github.com/forestcarbon/forestcarbon/stages/internal/allocation"
)

// Settings is what the config says of the stage.
type Settings struct {
	Years table.Span
	config.GrowingStock
	Scenario *Scenario `json:",omitempty"`
	// Ages is a scenario by the model age_structure, which takes the place of Scenario.
	Ages *ages.Settings `json:",omitempty"`
	// ClearedInDrain says that the fellings of the drain include the trees of cleared land.
	ClearedInDrain bool `json:",omitempty"`
}

// family is the age classes of one species on one soil in one region. Stands move
// between them as they age, so only their sum can be extrapolated.
type family struct {
	stratum stage.Stratum // without an age class
	members []member
	// years holds the region's anchors, of which those from first to last matter.
	years       []int
	first, last int
	// span is the years that are worked through, which take in Settings.Years.
	span  table.Span
	index *index
	// land is nil unless the area follows the transitions.
	land *land
	// pooled is nil unless the first member takes the volumes of all. It is scratch for their anchors.
	pooled []float64
}

// isBeyond reports whether a year lies before the family's first anchor or after its last.
func (f *family) isBeyond(year int) bool { return year < f.years[0] || year > f.years[len(f.years)-1] }

// member is one stratum.
type member struct {
	stratum stage.Stratum
	series  int // in the output
	start   int // its first row of allocated_inventory
	// drain and increment hold the rows that it shares in each year of the span.
	drain, increment []int32
	// areas is nil where the areas are known for just the anchors.
	areas *allocation.KnownArea
}

// Bind reads allocated_inventory and, where present, allocated_area, allocated_drain,
// allocated_increment, land_use_change and growth_index, and writes growing_stock.
func Bind(s Settings, c *stage.Context) (stage.Kernel, error) {
	inventory := c.Table("allocated_inventory")
	k := &kernel{
		Settings: s,
		out:      c.NewPanel("growing_stock", s.Years),
		areas:    inventory.Floats("area_ha"),
		volumes:  inventory.Floats("volume_m3"),
		ages:     inventory.Floats("stand_age"),
		drain:    newShared(c.Table("allocated_drain"), "fellings_m3", "mortality_m3"),
		measured: newShared(c.Table("allocated_increment"), "increment_m3"),
	}
	k.bindStrata(inventory)
	k.bindAreas(c)
	k.bindLands(c)
	if s.Method == "growth_index" {
		k.indices = bindIndices(c, k.families, s.MissingIndex == "other_species")
	}
	k.allocate(inventory.Filled("stand_age"))
	k.markBasis()
	k.markAllocated(inventory)
	if s.Ages != nil {
		return k.projectByAge(c)
	}
	if s.Scenario != nil {
		return k.project(c), nil
	}
	if k.lands == nil && c.Shortcuts.MayPoolAges("growing_stock") {
		k.poolAges(c.Shortcuts)
	}
	c.Write(k.out)
	return stage.Kernel{
		Compute: k.compute,
		Review:  func() { k.review(c) },
		Explain: (&explainer{kernel: k, stored: k.out}).explain,
	}, nil
}

// bindStrata relies on the order of allocated_inventory: by stratum, then year,
// with the same years for every stratum of a region.
func (k *kernel) bindStrata(inventory *table.Table) {
	var texts [4]*table.Texts
	for d, column := range stage.StratumColumns {
		texts[d] = inventory.Texts(column)
	}
	stratumOf := func(row int) stage.Stratum {
		return stage.Stratum{
			Region:   texts[0].At(row),
			SoilType: texts[1].At(row),
			Species:  texts[2].At(row),
			AgeClass: texts[3].At(row),
		}
	}
	referenceYears := inventory.Ints("reference_year")

	var years []int
	var f *family
	for row := 0; row < inventory.Len(); row += len(years) {
		stratum := stratumOf(row)
		if f == nil || stratum.Region != f.stratum.Region {
			years = nil
			for r := row; r < inventory.Len() && stratumOf(r) == stratum; r++ {
				years = append(years, int(referenceYears[r]))
			}
		}
		allAges := stratum
		allAges.AgeClass = ""
		if f == nil || allAges != f.stratum {
			f = &family{stratum: allAges, years: years}
			f.first, f.last, f.span = allocation.Window(years, k.Years)
			k.families = append(k.families, f)
		}
		k.addMember(f, stratum, row)
	}
}

// addMember adds a stratum, whose first row of allocated_inventory is start, to its family and the output.
func (k *kernel) addMember(f *family, stratum stage.Stratum, start int) {
	var sibling member // which mostly shares the same rows
	if len(f.members) > 0 {
		sibling = f.members[len(f.members)-1]
	}
	f.members = append(f.members, member{
		stratum:   stratum,
		series:    k.out.Add(stratum.Region, stratum.SoilType, stratum.Species, stratum.AgeClass),
		start:     start,
		drain:     k.drain.rows(stratum, f.span, sibling.drain),
		increment: k.measured.rows(stratum, f.span, sibling.increment),
	})
}

// markBasis notes what each year's volume rests on.
func (k *kernel) markBasis() {
	basis := k.out.MakeNotes("basis")
	inventory := basis.Code("inventory")
	between := basis.Code("interpolated")
	beyond := basis.Code("extrapolated")
	codes := make([]int32, k.Years.Len())
	mark := func(anchors []int) {
		for y := range codes {
			i, found := slices.BinarySearch(anchors, k.Years.First+y)
			switch {
			case found:
				codes[y] = inventory
			case i == 0 || i == len(anchors):
				codes[y] = beyond
			default:
				codes[y] = between
			}
		}
	}
	for i, f := range k.families {
		if i == 0 || !slices.Equal(f.years, k.families[i-1].years) {
			mark(f.years)
		}
		for _, m := range f.members {
			copy(basis.Codes[m.series*len(codes):], codes)
		}
	}
}
