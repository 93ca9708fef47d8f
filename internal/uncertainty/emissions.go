package uncertainty

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
)

const emissionsTable = "emissions"

// emissionKey names a series of emissions, or a sum of them. What is summed over is empty.
type emissionKey struct{ region, soilType, category, process, gas string }

// emission is a series of a chain's table emissions.
type emission struct {
	emissionKey
	co2e     []float64
	notation table.Texts
}

// emissionsOf returns the series of every link that writes emissions.
func emissionsOf(ch *stage.Chain) []emission {
	var all []emission
	for _, data := range ch.Parts(emissionsTable) {
		p := table.AsPanel(data)
		notation := p.Notes("notation")
		years := p.Years.Len()
		for i := range p.Count() {
			all = append(all, emission{
				emissionKey: emissionKey{
					region:   p.Labels("region").At(i),
					soilType: p.Labels("soil_type").At(i),
					category: p.Labels("category").At(i),
					process:  p.Labels("process").At(i),
					gas:      p.Labels("gas").At(i),
				},
				co2e:     p.Values("co2e_t").Of(i),
				notation: table.Texts{Names: notation.Names, Codes: notation.Codes[i*years:][:years]},
			})
		}
	}
	return all
}

// isForestCO2 reports whether a series is the CO2 of one of some pools of forest land.
func (k emissionKey) isForestCO2(pools ...string) bool {
	return strings.HasPrefix(k.category, stage.ForestLand) && k.gas == stage.CO2 && slices.Contains(pools, k.process)
}

// soilPools are the pools that the budget counts as soil.
var soilPools = []string{stage.DeadWood, stage.Litter, stage.MineralSoil, stage.OrganicSoil}

// breakdown is one way to sum the emissions. An interval of a sum is not the sum of intervals, so
// each sum is made within every draw.
type breakdown struct {
	name string
	// by lists the columns that it tells apart.
	by []string
	// soilOnly keeps just the CO2 of soilPools.
	soilOnly bool
	// regional breakdowns are also given for each region.
	regional bool
}

var breakdowns = []breakdown{
	{name: "total"},
	{name: "gas", by: []string{"gas"}},
	{name: "category", by: []string{"category"}},
	{name: "process", by: []string{"process", "gas"}, regional: true},
	{name: "category_process", by: []string{"category", "process", "gas"}},
	{name: "detail", by: []string{"soil_type", "category", "process", "gas"}},
	{name: "soil", by: []string{"soil_type", "gas"}, soilOnly: true, regional: true},
}

// keyOf returns the national sum that a series belongs to.
func (b breakdown) keyOf(e emissionKey) emissionKey {
	kept := func(column, label string) string {
		if slices.Contains(b.by, column) {
			return label
		}
		return ""
	}
	return emissionKey{
		soilType: kept("soil_type", e.soilType),
		category: kept("category", e.category),
		process:  kept("process", e.process),
		gas:      kept("gas", e.gas),
	}
}

// group returns the positions of the series that make each of the breakdown's sums.
func (b breakdown) group(series []emission, byRegion bool) map[emissionKey][]int {
	groups := map[emissionKey][]int{}
	for i, e := range series {
		if b.soilOnly && !e.isForestCO2(soilPools...) {
			continue
		}
		key := b.keyOf(e.emissionKey)
		groups[key] = append(groups[key], i)
		if byRegion && b.regional && e.region != "" {
			key.region = e.region
			groups[key] = append(groups[key], i)
		}
	}
	return groups
}

// emissionRow is a series of the table uncertainty_emissions.
type emissionRow struct {
	breakdown string
	emissionKey
	// sum is its position among the observer's sums.
	sum int
}

// emissionObserver reads a chain's emissions into cells: for each sum, its years. Rows that add up
// the same series share a sum.
type emissionObserver struct {
	years  table.Span
	series []emission
	sums   [][]int
	rows   []emissionRow
}

func newEmissionObserver(ch *stage.Chain, byRegion bool) *emissionObserver {
	o := &emissionObserver{years: ch.Panel(nationalBudget).Years}
	o.series = slices.DeleteFunc(emissionsOf(ch), emission.isNeverEstimated)
	known := map[string]int{}
	for _, b := range breakdowns {
		groups := b.group(o.series, byRegion)
		for _, key := range slices.SortedFunc(maps.Keys(groups), compareKeys) {
			parts := fmt.Sprint(groups[key])
			if _, ok := known[parts]; !ok {
				known[parts] = len(o.sums)
				o.sums = append(o.sums, groups[key])
			}
			o.rows = append(o.rows, emissionRow{breakdown: b.name, emissionKey: key, sum: known[parts]})
		}
	}
	return o
}

func compareKeys(a, b emissionKey) int {
	return cmp.Or(
		cmp.Compare(a.region, b.region),
		cmp.Compare(a.soilType, b.soilType),
		cmp.Compare(a.category, b.category),
		cmp.Compare(a.process, b.process),
		cmp.Compare(a.gas, b.gas),
	)
}

func (e emission) isEstimated(year int) bool { return e.notation.At(year) != stage.NotEstimated }

func (e emission) isNeverEstimated() bool {
	for year := range e.co2e {
		if e.isEstimated(year) {
			return false
		}
	}
	return true
}

func (o *emissionObserver) cells() int { return len(o.sums) * o.years.Len() }

// read fills in the cells. Sums are over what has a figure, as in SQL.
func (o *emissionObserver) read(cells []float64) {
	for i, parts := range o.sums {
		sum := cells[i*o.years.Len():][:o.years.Len()]
		copy(sum, o.series[parts[0]].co2e)
		for _, part := range parts[1:] {
			vector.AddKnown(sum, o.series[part].co2e)
		}
	}
}

// readDraw is read for a draw. A category may have land in the single run and none in the draw,
// and then emits nothing there.
func (o *emissionObserver) readDraw(cells []float64, known knownCells) {
	o.read(cells)
	if known.areFinite(cells) {
		return
	}
	for cell, v := range cells {
		if table.IsNull(v) && o.series[o.sums[cell/o.years.Len()][0]].isEstimated(cell%o.years.Len()) {
			cells[cell] = 0
		}
	}
}

// intervals returns the table uncertainty_emissions. The observer's cells start at first in the tally.
func (o *emissionObserver) intervals(t *tally, first int) *table.Table {
	out := table.New(table.SchemaOf("uncertainty_emissions"), 0)
	for _, r := range o.rows {
		for year := range o.years.Len() {
			cell := first + r.sum*o.years.Len() + year
			if t.summaries[cell] == nil {
				continue
			}
			row := out.Grow(1)
			out.Ints("year")[row] = int32(o.years.First + year)
			out.Texts("breakdown").Set(row, r.breakdown)
			out.Texts("region").Set(row, r.region)
			out.Texts("soil_type").Set(row, r.soilType)
			out.Texts("category").Set(row, r.category)
			out.Texts("process").Set(row, r.process)
			out.Texts("gas").Set(row, r.gas)
			t.writeInterval(out, row, cell)
		}
	}
	return out
}
