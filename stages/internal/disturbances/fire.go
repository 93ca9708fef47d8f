package disturbances

import (
	"cmp"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/disturbance"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
)

// fireKernel fills the tables fire and burnt_soil. In its methods p is a dead pool, and y a year counted from 0.
type fireKernel struct {
	fireSettings
	lands    []*land
	hasTrees bool
	// hasPast says that the fires of the observed years are known, and those of later ones are from firstProjected.
	hasPast        bool
	firstProjected int

	out         *table.Panel
	series      []*fires
	area, trees table.Series
	pools       [len(deadPools)]table.Series

	// soil has a series for each dead pool of each of modelled.
	soil                         *table.Panel
	modelled                     []*land
	burnt, avoided, net, missing table.Series
}

func (k *fireKernel) compute() error {
	for _, l := range k.lands {
		for y := 1; y < k.Years.Len(); y++ {
			if year := k.Years.First + y; k.hasPast && year <= k.LastData || year >= k.firstProjected {
				for _, f := range l.fires {
					k.burn(f, y)
				}
			}
			if l.model != nil {
				k.deplete(l, y)
			}
		}
	}
	return nil
}

func (k *fireKernel) burn(f *fires, y int) {
	area := 0.0
	for _, part := range f.parts[y] {
		area += *part
	}
	k.area.Of(f.series)[y] = area

	trees := annual.Sum(f.trees, y)
	if !k.hasTrees && area != 0 {
		trees = table.Null()
	}
	k.trees.Of(f.series)[y] = trees

	for p := range deadPools {
		burnt := table.Null()
		if area == 0 {
			burnt = 0
		} else if f.burntShare[p] != nil {
			burnt = area * k.fuel(f, p, y) * *f.burntShare[p]
		}
		k.pools[p].Of(f.series)[y] = burnt
	}
}

// fuel returns the carbon that a hectare has in a dead pool at the start of a year.
func (k *fireKernel) fuel(f *fires, p, y int) float64 {
	series, isModelled := f.fuelStock(p)
	if series == nil {
		return *f.fuelLoad[p]
	}
	stock := annual.Sum(series, y-1)
	if isModelled {
		stock = max(0, stock-k.missing.Of(f.model.series + p)[y-1])
	}
	if area := annual.Sum(f.areas, y-1); area > 0 {
		return stock / area
	}
	return table.Null()
}

// decayRate returns that of the model's dead wood and litter together, through which all its input passes.
func (l *land) decayRate(y int) float64 {
	var stock, change float64
	for p := range deadPools {
		stock += annual.Sum(l.stocks[p], y-1)
		change += l.model.net[p][y]
	}
	return disturbance.DecayRate(stock, l.model.input[y], change)
}

// deplete takes a year's fires from the model's pools. Where the model has no change, neither have they.
func (k *fireKernel) deplete(l *land, y int) {
	if table.IsNull(l.model.input[y]) {
		return
	}
	rate := l.decayRate(y)
	for p := range deadPools {
		burnt := 0.0
		for _, f := range l.fires {
			burnt += orZero(k.pools[p].Of(f.series)[y])
		}
		series := l.model.series + p
		missing, avoided := disturbance.Recover(k.missing.Of(series)[y-1], burnt, rate)
		k.burnt.Of(series)[y] = burnt
		k.avoided.Of(series)[y] = avoided
		k.net.Of(series)[y] = avoided - burnt
		k.missing.Of(series)[y] = missing
	}
}

// review tells of fires whose fuel is known only in part. The messages name no region, so that they come once.
func (k *fireKernel) review(c *stage.Context) {
	isLacking := func(column table.Series) bool {
		return slices.ContainsFunc(k.series, func(f *fires) bool { return k.lacksFigure(f, column) })
	}
	if isLacking(k.trees) {
		c.Warn("fire_fuel_unknown", "what burnt of the trees is not estimated: that takes the stage biomass")
	}
	for p, pool := range deadPools {
		name := strings.ReplaceAll(pool, "_", " ")
		if k.replacesFuelLoad(c, p) {
			c.Note("fire_fuel_own_stock", "fire burns the run's own stock of %s, which takes the place of fuel_load "+
				"in %s", name, parametersKey)
		}
		switch {
		case !isLacking(k.pools[p]):
		case slices.Contains(k.Tier1, pool):
			c.Note("fire_fuel_tier1", "at Tier 1 no %s is taken to burn; to count its gases, give fuel_load in %s",
				name, parametersKey)
		default:
			c.Warn("fire_fuel_unknown", "the gases of fire leave out the %s of land that has no stock of it; give "+
				"fuel_load in %s", name, parametersKey)
		}
	}
}

// replacesFuelLoad reports whether a dead pool has a fuel load, and burns on land that has a stock of it.
func (k *fireKernel) replacesFuelLoad(c *stage.Context, p int) bool {
	isLoad := func(row coefficient.Row) bool {
		return row.Parameter == fuelLoad && cmp.Or(row.Where["compartment"], deadPools[p]) == deadPools[p]
	}
	burnsStock := func(f *fires) bool { return f.burntShare[p] != nil && f.fuelLoad[p] == nil }
	return slices.ContainsFunc(c.Coefficients, isLoad) && slices.ContainsFunc(k.series, burnsStock)
}

// lacksFigure reports whether a column is NULL in some year that has a fire.
func (k *fireKernel) lacksFigure(f *fires, column table.Series) bool {
	for y, v := range column.Of(f.series) {
		if y > 0 && f.parts[y] != nil && table.IsNull(v) {
			return true
		}
	}
	return false
}
