package measuredsoil

import (
	"cmp"
	"maps"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/landuse"
)

// measure is a column of pool_measurements that holds figures.
type measure struct {
	column              string
	isStock, perHectare bool
}

var measures = []measure{
	{column: "carbon_t", isStock: true},
	{column: "carbon_t_ha", isStock: true, perHectare: true},
	{column: "change_t"},
	{column: "change_t_ha", perHectare: true},
}

// record is the measurements of one pool in one stratum, whose empty names stand for all.
type record struct {
	stage.Stratum
	measure
	pool string
	// row is its first in the table.
	row   int
	years []int
	cells []*float64

	// areas holds those of the strata that it applies to, and lands counts their lands.
	areas [][]float64
	lands int
	// values is scratch for the cells.
	values []float64
}

type recordKey struct {
	stage.Stratum
	pool string
}

// readRecords returns the records of a table, in the order of their first rows.
func readRecords(t *table.Table) ([]*record, fault.List) {
	var faults fault.List
	byKey := map[recordKey]*record{}
	for _, position := range t.Order("year") {
		row := int(position)
		m, err := measureOf(t, row)
		if err != nil {
			faults.Add(fault.Of(err)...)
			continue
		}
		key := recordKey{stage.StratumAt(t, row), t.Text(row, "pool")}
		r := byKey[key]
		if r == nil {
			r = &record{Stratum: key.Stratum, measure: m, pool: key.pool, row: row}
			byKey[key] = r
		}
		if m != r.measure {
			faults.Add(stage.FaultAt(t, row, m.column, "line %d gives this pool and stratum in %s",
				t.Ints("line")[r.row], r.column).WithHint("use one column for all its years"))
			continue
		}
		r.years = append(r.years, int(t.Ints("year")[row]))
		r.cells = append(r.cells, &t.Floats(m.column)[row])
		r.values = append(r.values, 0)
	}
	byRow := func(a, b *record) int { return cmp.Compare(a.row, b.row) }
	return slices.SortedFunc(maps.Values(byKey), byRow), faults
}

// measureOf returns the one column in which a row has its figure, and checks the row.
func measureOf(t *table.Table, row int) (measure, error) {
	isEmpty := func(m measure) bool { return table.IsNull(t.Floats(m.column)[row]) }
	given := slices.DeleteFunc(slices.Clone(measures), isEmpty)
	if len(given) != 1 {
		return measure{}, stage.FaultAt(t, row, "carbon_t", "the row has %d figures, and needs one", len(given)).
			WithHint("fill in one of carbon_t, carbon_t_ha, change_t and change_t_ha")
	}
	if !given[0].perHectare && t.Text(row, "region") == "" {
		return measure{}, stage.FaultAt(t, row, "region", "a total needs its region").
			WithHint("name the region, or give the figure of a hectare in %s_ha", given[0].column)
	}
	pool := t.Text(row, "pool")
	soilType := t.Text(row, "soil_type")
	isSoil := pool == stage.MineralSoil || pool == stage.OrganicSoil
	if isSoil && soilType != "" && pool != stage.SoilProcess(soilType) {
		return measure{}, stage.FaultAt(t, row, "pool", "there is no %s on %s soil", pool, soilType).
			WithHint("correct the pool or the soil type")
	}
	return given[0], nil
}

// covers reports whether a record's names fit a stratum.
func (r *record) covers(s stage.Stratum) bool {
	fits := func(own, name string) bool { return own == "" || own == name }
	return fits(r.Region, s.Region) && fits(r.SoilType, s.SoilType) && fits(r.Species, s.Species) &&
		fits(r.AgeClass, s.AgeClass)
}

// rank orders the records that cover a stratum. A region outweighs a soil type, that a species, and so on.
func (r *record) rank() (rank int) {
	for _, name := range []string{r.Region, r.SoilType, r.Species, r.AgeClass} {
		rank *= 2
		if name != "" {
			rank++
		}
	}
	return rank
}

func appliesToNothing(t *table.Table, r *record) fault.Fault {
	return stage.FaultAt(t, r.row, "region", "this %s in %q is of no stratum of the forest", r.pool, r.Region).
		WithHint("spell the names as the inventories do, or remove the rows")
}

// check finds the faults of pool_measurements that show without a growing stock.
func check(_ settings, c *stage.Context) error {
	t := c.Table(inputTable)
	if t == nil || c.Faulty[inputTable] {
		return nil
	}
	records, faults := readRecords(t)
	lacksMineral := landuse.LacksForest(c, stage.Mineral)
	lacksOrganic := landuse.LacksForest(c, stage.Organic)
	for _, r := range records {
		if lacksMineral(r.Region) && lacksOrganic(r.Region) {
			faults.Add(appliesToNothing(t, r))
		}
	}
	return faults.Err()
}
