package allocation

import (
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// areaTable holds the areas of the regions in which they are not known for just the inventories' years.
const areaTable = "allocated_area"

// nameOfYear is the name of the survey that the areas of one year make up.
func nameOfYear(year int) string { return fmt.Sprint("year ", year) }

// dateAreas makes each row of the input area that has a year, and no inventory, a survey of that one
// year. It returns a copy of the table if there is such a row.
func (a *allocator) dateAreas(t *table.Table) *table.Table {
	names := t.Texts("inventory")
	for row, year := range t.Ints("year") {
		hasYears := t.Ints("first_year")[row] != table.NoInt && t.Ints("last_year")[row] != table.NoInt
		switch {
		case names.At(row) != "" && !hasYears:
			a.faults.Add(stage.FaultAt(t, row, "first_year", "the inventory %s lacks its years", names.At(row)).
				WithHint("give first_year and last_year, or a year and no inventory"))
		case names.At(row) == "" && year == table.NoInt:
			a.faults.Add(stage.FaultAt(t, row, "year", "the area is of no year and no inventory").
				WithHint("give a year, or else inventory, first_year and last_year"))
		}
	}
	if !t.Filled("year") {
		return t
	}

	dated := t.Clone()
	for row, year := range t.Ints("year") {
		if names.At(row) == "" {
			dated.Texts("inventory").Set(row, nameOfYear(int(year)))
			dated.Ints("first_year")[row] = year
			dated.Ints("last_year")[row] = year
			dated.Ints("reference_year")[row] = year
		}
	}
	// The copy shares the areas, so that it sees Monte Carlo's draws.
	dated.Column(t.Schema().Index("area_ha")).Floats = t.Floats("area_ha")
	return dated
}

// measuredAreas returns a region's surveys of area in order of time, or nil if they are just those of
// its anchors. The area of an anchor's own inventory stands at the anchor's year.
func (a *allocator) measuredAreas(s *sources) []survey {
	var measured []survey
	for _, anchor := range s.anchors {
		if i := indexOfSurvey(s.areas, anchor.name); i >= 0 {
			own := s.areas[i]
			own.year = anchor.year
			measured = append(measured, own)
		}
	}
	paired := len(measured)
	if paired == len(s.areas) && paired == len(s.anchors) {
		return nil
	}

	for _, other := range a.anchors(a.area, s.areas) {
		sameYear := slices.IndexFunc(measured, func(own survey) bool { return own.year == other.year })
		switch {
		case indexOfSurvey(s.anchors, other.name) >= 0:
		case sameYear >= 0:
			message := fmt.Sprintf("%s and %s both give the area of %d, so only that of %[1]s is used",
				measured[sameYear].name, other.name, other.year)
			a.raiseOnce(a.c.Warn, "area_superseded", message)
		default:
			measured = append(measured, other)
		}
	}
	if len(measured) == paired && paired == len(s.anchors) {
		return nil
	}
	slices.SortFunc(measured, func(p, q survey) int { return p.year - q.year })
	return measured
}

// allocatedArea is the table of that name with the terms that fill it.
type allocatedArea struct {
	*table.Table
	terms []term
	// origins holds the survey and stratum of each row, if the stage is to be explained.
	origins []areaOrigin
}

type areaOrigin struct {
	survey  survey
	stratum cell
}

// tabulateAreas makes allocated_area, in the order of allocated_inventory.
func (a *allocator) tabulateAreas() *allocatedArea {
	var blocks []block
	rows := 0
	rest := a.out.blocks
	a.eachRegion(func(s *sources) {
		if measured := a.measuredAreas(s); measured != nil {
			b := block{strata: rest[0].strata, years: yearsOf(measured), start: rows}
			b.sources = &sources{areas: measured}
			blocks = append(blocks, b)
			rows += len(b.strata) * len(b.years)
		}
		rest = rest[1:]
	})

	out := &allocatedArea{Table: table.New(table.SchemaOf(areaTable), rows)}
	write := a.names.writer(out.Table)
	names := out.Texts("inventory")
	years := out.Ints("reference_year")
	for _, b := range blocks {
		for j, stratum := range b.strata {
			for k, s := range b.areas {
				row := b.start + j*len(b.years) + k
				write(row, stratum)
				names.Set(row, s.name)
				years[row] = int32(s.year)
				if a.c.Explaining {
					out.origins = append(out.origins, areaOrigin{s, stratum})
				}
			}
		}
		for k, s := range b.areas {
			for _, p := range s.pieces {
				out.terms = append(out.terms, term{to: int32(b.row(p.cell, k)), from: p.row, weight: p.weight})
			}
		}
	}
	return out
}

// KnownArea is a stratum's area in the years for which it was measured.
type KnownArea struct {
	Stratum stage.Stratum
	// Years ascend. Hectares is a part of a table's column.
	Years    []int
	Hectares []float64

	table *table.Table
	start int
}

// Inventory names what measured the area at a position of Years.
func (k *KnownArea) Inventory(i int) string { return k.table.Texts("inventory").At(k.start + i) }

// KnownAreas returns the areas of each stratum of allocated_inventory, in its order. They are those of
// allocated_area where that has the stratum.
func KnownAreas(c *stage.Context) []KnownArea {
	all := areasIn(c.Table("allocated_inventory"))
	apart := areasIn(c.Table(areaTable))
	for i := range all {
		if len(apart) > 0 && apart[0].Stratum == all[i].Stratum {
			all[i] = apart[0]
			apart = apart[1:]
		}
	}
	return all
}

// areasIn cuts a table, which may be nil, into its strata.
func areasIn(t *table.Table) (all []KnownArea) {
	if t == nil {
		return nil
	}
	var years []int
	referenceYears := t.Ints("reference_year")
	for start, end := range t.Runs(stage.StratumColumns[:]...) {
		stratum := stage.StratumAt(t, start)
		if all == nil || all[len(all)-1].Stratum.Region != stratum.Region {
			years = nil
			for _, year := range referenceYears[start:end] {
				years = append(years, int(year))
			}
		}
		all = append(all, KnownArea{
			Stratum:  stratum,
			Years:    years,
			Hectares: t.Floats("area_ha")[start:end],
			table:    t,
			start:    start,
		})
	}
	return all
}
