package plausibility

import (
	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

const (
	extremesTable = "regional_extremes"
	poolsTable    = "pool_subtotals"

	// countrySize is the hectares from which a region is held to the ranges of countries. Those ranges
	// come from countries with at least as much forest.
	countrySize = 100_000
)

type regionalSettings struct {
	LastData  int
	Overrides []config.Acceptance `json:",omitempty"`
}

// extreme is a row of regional_extremes.
type extreme struct {
	Region string  `col:"region"`
	Check  string  `col:"check_name"`
	Year   int     `col:"year"`
	Value  float64 `col:"value"`
}

// batch holds the results of a batch of regions.
type batch struct {
	regionalSettings
	budget *table.Panel
	// pools sums the stocks of dead wood, litter and soil over all regions.
	pools *results
	// regions holds the results of the large regions, and count counts all.
	regions map[string]*results
	count   int
}

func bindRegional(s regionalSettings, c *stage.Context) (stage.Kernel, error) {
	b := &batch{regionalSettings: s, budget: c.Panel("budget"), regions: map[string]*results{}}
	subtotals := table.NewPanel(poolsTable, b.budget.Years)
	subtotals.Add(b.budget.Labels("region").At(0))
	c.Write(subtotals)

	b.pools = newResults(b.budget.Years, b.budget.Years.Last)
	b.addBudget()
	b.addDrain(c.Panel("growing_stock"))
	if pools := c.Panel("soil_pools"); pools != nil {
		b.addPools(pools, "pool")
	} else if soil := c.Panel("soil"); soil != nil {
		b.addPools(soil, "ipcc_pool")
	}

	regions := subtotals.Make("regions").All
	for y := range regions {
		regions[y] = float64(b.count)
	}
	for name, sums := range b.pools.series {
		copy(subtotals.Make(name).All, sums)
	}
	c.Write(b.extremes())
	return stage.Kernel{}, nil
}

// addBudget finds the large regions, and sums their budgets over the soil types.
func (b *batch) addBudget() {
	names := b.budget.Labels("region")
	last := min(b.LastData, b.budget.Years.Last) - b.budget.Years.First
	sizes := make(map[string]float64, b.budget.Count())
	for i := range b.budget.Count() {
		sizes[names.At(i)] += sizeOf(b.budget.Values("area_ha").Of(i), b.budget.Values("volume_m3").Of(i), last)
	}
	b.count = len(sizes)
	for name, size := range sizes {
		if size >= countrySize {
			b.regions[name] = newResults(b.budget.Years, b.LastData)
		}
	}
	for i := range b.budget.Count() {
		if r := b.regions[names.At(i)]; r != nil {
			r.addColumns(b.budget, i)
			r.addSoilArea(b.budget, i)
		}
	}
}

func (b *batch) addDrain(stock *table.Panel) {
	if stock == nil {
		return
	}
	names := stock.Labels("region")
	for i := range stock.Count() {
		if r := b.regions[names.At(i)]; r != nil {
			r.add("drain_m3", stock.Values("fellings_m3").Of(i))
			r.add("drain_m3", stock.Values("mortality_m3").Of(i))
		}
	}
}

// addPools sums the stocks on mineral soil by the pool that a column names, with the area that has them.
func (b *batch) addPools(stocks *table.Panel, column string) {
	areas := b.mineralAreas()
	names := stocks.Labels("region")
	pools := stocks.Labels(column)
	carbon := stocks.Values("carbon_t")
	var soilTypes *table.Texts
	if stocks.Schema().Index("soil_type") >= 0 {
		soilTypes = stocks.Labels("soil_type")
	}
	counted := make([]uint8, len(names.Names)+1) // by code of region, a bit for each pool
	for i := range stocks.Count() {
		if soilTypes != nil && soilTypes.At(i) != stage.Mineral || !isKnown(carbon.Of(i)) {
			continue
		}
		series := seriesOfPool(pools.At(i))
		seen := &counted[names.Codes[i]+1]
		for _, r := range [...]*results{b.pools, b.regions[names.At(i)]} {
			if r == nil {
				continue
			}
			r.add(series.carbon, carbon.Of(i))
			if *seen&(1<<series.code) == 0 {
				r.add(series.area, areas[names.At(i)])
			}
		}
		*seen |= 1 << series.code
	}
}

// poolSeries names the columns of pool_subtotals that belong to a pool.
type poolSeries struct {
	code         int32
	carbon, area string
}

// seriesOfPool counts carbon that is in no other pool as that of the soil.
func seriesOfPool(pool string) poolSeries {
	switch pool {
	case "dead_wood":
		return poolSeries{code: 0, carbon: "dead_wood_t", area: "dead_wood_ha"}
	case "litter":
		return poolSeries{code: 1, carbon: "litter_t", area: "litter_ha"}
	}
	return poolSeries{code: 2, carbon: "mineral_soil_t", area: "mineral_soil_ha"}
}

func (b *batch) mineralAreas() map[string][]float64 {
	areas := make(map[string][]float64, b.budget.Count())
	for i := range b.budget.Count() {
		if b.budget.Labels("soil_type").At(i) == stage.Mineral {
			areas[b.budget.Labels("region").At(i)] = b.budget.Values("area_ha").Of(i)
		}
	}
	return areas
}

// extremes returns, for each large region and check, the worst value that fails and the worst that
// holds only by an override.
func (b *batch) extremes() *table.Table {
	var rows []extreme
	for name, r := range b.regions {
		r.region = name
		r.derive()
		for _, definition := range checks() {
			observe := resultKinds[definition.kind]
			if observe == nil {
				continue
			}
			v := newRegionalVerdict(definition, b.Overrides)
			v.most = 1
			observe(r, v)
			for _, o := range v.outside() {
				rows = append(rows, extreme{Region: name, Check: v.name, Year: o.year, Value: o.value})
			}
		}
	}
	out := table.FromStructs(extremesTable, rows)
	out.Sort()
	return out
}

// newRegionalVerdict takes the range of all countries, since a region may lie in another zone than its
// nation, or at the edge of it.
func newRegionalVerdict(c check, overrides []config.Acceptance) *verdict {
	bundled, _ := limitsOf(c.name, "", countrySize)
	return newVerdict(c, bundled, overrides)
}
