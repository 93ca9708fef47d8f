package budget

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/slab"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
)

// land is a series of the budget, with what it is drawn from.
type land struct {
	stage.Place
	// sums has an entry for each source of each column.
	sums            []sum
	singleInventory bool
}

// sum is the series of one source that lie on a land.
type sum struct {
	runs []run
	// known tells a sum of no series that is 0 from one that was not estimated.
	known bool
}

// run is series that follow one another in their panel, from first up to end.
type run struct{ first, end int32 }

// boundSource is a source with its figures.
type boundSource struct {
	source
	values *table.Lazy // nil if the run lacks them
}

// parcel is a run of a panel's series that lie on one land.
type parcel struct {
	*land
	run
}

// landBinder finds the lands of the sources' panels.
type landBinder struct {
	sources   int
	lands     []*land
	positions map[stage.Place]int
}

// bindLands returns, in order, each land that a source has.
func bindLands(c *stage.Context, sources []boundSource) []*land {
	b := &landBinder{sources: len(sources), positions: map[stage.Place]int{}}
	parcels := map[string][]parcel{} // by table
	var everywhere []int
	for i := range sources {
		s := &sources[i]
		panel := c.Panel(s.table)
		if panel == nil {
			continue
		}
		if parcels[s.table] == nil || s.soilType != "" {
			parcels[s.table] = b.parcels(panel, s.soilType)
		}
		s.values = panel.Lazy(s.column)
		if s.values != nil {
			gather(i, parcels[s.table], s.chooser(panel, c.Shortcuts))
		}
		if s.coversAll && (s.values != nil || panel.Count() == 0) {
			everywhere = append(everywhere, i)
		}
	}
	for _, l := range b.lands {
		for _, i := range everywhere {
			l.sums[i].known = true
		}
	}
	slices.SortFunc(b.lands, func(a, b *land) int { return a.Compare(b.Place) })
	return b.lands
}

// parcels divides a panel among the lands, and adds those that are new. A panel without soil types has the
// one that is given, and adds no land.
func (b *landBinder) parcels(panel *table.Panel, soilType string) []parcel {
	regions := panel.Labels("region")
	var soils *table.Texts
	if soilType == "" {
		soils = panel.Labels("soil_type")
	}
	parcels := make([]parcel, 0, len(regions.Names))
	next := 0 // most panels list the lands in one order
	for first, end := 0, 0; first < panel.Count(); first = end {
		at := stage.Place{Region: regions.At(first), SoilType: soilType}
		end = first + vector.RunLength(regions.Codes[first:])
		if soils != nil {
			at.SoilType = soils.At(first)
			end = first + vector.RunLength(soils.Codes[first:end])
		}

		position := next
		if next == len(b.lands) || b.lands[next].Place != at {
			var known bool
			position, known = b.positions[at]
			if !known && soils == nil {
				continue
			}
			if !known {
				position = b.add(at)
			}
		}
		next = position + 1
		parcels = append(parcels, parcel{land: b.lands[position], run: run{first: int32(first), end: int32(end)}})
	}
	return parcels
}

// add adds a land, and returns its position.
func (b *landBinder) add(at stage.Place) int {
	b.positions[at] = len(b.lands)
	b.lands = append(b.lands, &land{Place: at, sums: make([]sum, b.sources)})
	return len(b.lands) - 1
}

// chooser returns a function that tells whether a series of the panel counts. It is nil if they all do.
func (s *boundSource) chooser(panel *table.Panel, shortcuts *stage.Shortcuts) func(series int32) bool {
	if s.label != "" {
		labels := panel.Labels(s.label)
		wanted := int32(slices.Index(labels.Names, s.value))
		return func(series int32) bool { return wanted >= 0 && labels.Codes[series] == wanted }
	}
	if isVolume := s.table == "growing_stock" && s.column != "area_ha"; isVolume && shortcuts != nil {
		return func(series int32) bool { return !shortcuts.IsEmptied(int(series)) }
	}
	return nil
}

// gather adds the chosen series of each parcel to its land's sum for source i.
func gather(i int, parcels []parcel, isChosen func(series int32) bool) {
	room := slab.Slab[run]{Usual: 1}
	for _, p := range parcels {
		if isChosen == nil {
			p.sums[i].add(&room, p.run)
			continue
		}
		for series := p.first; series < p.end; series++ {
			if isChosen(series) {
				p.sums[i].add(&room, run{first: series, end: series + 1})
			}
		}
	}
}

func (s *sum) add(room *slab.Slab[run], r run) {
	s.known = true
	if last := len(s.runs) - 1; last >= 0 && s.runs[last].end == r.first {
		s.runs[last].end = r.end
		return
	}
	s.runs = room.Append(s.runs, r)
}
