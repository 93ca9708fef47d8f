package disturbances

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
)

const (
	fireTable = "fire"
	soilTable = "burnt_soil"
)

// deadPools are the pools besides the trees that burn.
var deadPools = [...]string{stage.DeadWood, stage.Litter}

// land is the forest of one region and soil type.
type land struct {
	// stratum has only those two columns.
	stratum stage.Stratum
	// areas holds the area of each of its strata.
	areas [][]float64
	// stocks holds the series of soil that are in each dead pool, and measured its series of measured_soil.
	stocks, measured [len(deadPools)][][]float64
	// fires starts with the wildfires.
	fires []*fires
	// model is nil unless a soil model gives the change of the dead pools.
	model *modelledSoil
}

// fires is those of one agent on a land.
type fires struct {
	*land
	agent  string
	series int
	// parts points at its areas in each year, and trees its series of burnt_trees.
	parts [][]*float64
	trees [][]float64
	// fuelLoad stands in for a pool that has no stock, and may be nil.
	burntShare, fuelLoad [len(deadPools)]*float64
}

// modelledSoil is a land's series of soil_flux, and its first of burnt_soil.
type modelledSoil struct {
	input  []float64
	net    [len(deadPools)][]float64
	series int
}

// landIndex finds the land of a series.
type landIndex map[stage.Stratum]*land

func (x landIndex) of(s stage.Stratum) *land {
	return x[stage.Stratum{Region: s.Region, SoilType: s.SoilType}]
}

func bindFire(s fireSettings, c *stage.Context) (stage.Kernel, error) {
	parts := c.Table(allocatedTable)
	k := &fireKernel{fireSettings: s, hasPast: parts != nil, firstProjected: firstProjected(c)}
	k.out = c.NewPanel(fireTable, s.Years)
	index := k.bindLands(c.Panel("growing_stock"))
	parameters := newParameters(s.settings, c)
	k.eachStock(c.Panel("soil"), "ipcc_pool", index, func(l *land, p int, stock []float64) {
		l.stocks[p] = append(l.stocks[p], stock)
	})
	k.eachStock(c.Panel("measured_soil"), "pool", index, func(l *land, p int, stock []float64) {
		l.measured[p] = append(l.measured[p], stock)
	})
	if k.hasPast {
		k.bindParts(parts, index, parameters)
	}
	k.bindProjected(c.Panel(Projected), index, parameters)
	k.bindBurntTrees(c.Panel(treesTable), index)

	for _, l := range k.lands {
		for _, f := range l.fires {
			f.series = k.out.Add(l.stratum.Region, l.stratum.SoilType, f.agent)
			k.series = append(k.series, f)
		}
	}
	k.area = annual.MakeNull(k.out, "area_ha")
	k.trees = annual.MakeNull(k.out, "trees_t")
	for p, pool := range deadPools {
		k.pools[p] = annual.MakeNull(k.out, pool+"_t")
	}
	c.Write(k.out)

	if flux := c.Panel("soil_flux"); flux != nil {
		k.bindModel(flux, index)
		c.Write(k.soil)
	}
	return stage.Kernel{Compute: k.compute, Review: func() { k.review(c) }, Explain: k.explain}, parameters.faults.Err()
}

func (k *fireKernel) bindLands(stock *table.Panel) landIndex {
	index := landIndex{}
	for i, stratum := range stage.Strata(stock) {
		l := index.of(stratum)
		if l == nil {
			l = &land{stratum: stage.Stratum{Region: stratum.Region, SoilType: stratum.SoilType}}
			k.firesOf(l, wildfire)
			index[l.stratum] = l
			k.lands = append(k.lands, l)
		}
		if area := stock.Values("area_ha").Of(i); area != nil {
			l.areas = append(l.areas, area)
		}
	}
	return index
}

// firesOf returns a land's fires of an agent, which it adds if they are new.
func (k *fireKernel) firesOf(l *land, agent string) *fires {
	for _, f := range l.fires {
		if f.agent == agent {
			return f
		}
	}
	f := &fires{land: l, agent: agent, parts: make([][]*float64, k.Years.Len())}
	l.fires = append(l.fires, f)
	return f
}

// eachStock visits the series of dead wood and litter in a table, which may be nil.
func (k *fireKernel) eachStock(
	soil *table.Panel, poolColumn string, index landIndex, visit func(*land, int, []float64),
) {
	if soil == nil {
		return
	}
	for i, stratum := range stage.Strata(soil) {
		l := index.of(stratum)
		p := slices.Index(deadPools[:], soil.Labels(poolColumn).At(i))
		if l != nil && p >= 0 {
			visit(l, p, annual.Within(soil, "carbon_t", i, k.Years))
		}
	}
}

// fuelStock returns the series whose sum is a dead pool's stock, or nil, and whether they are the model's.
func (l *land) fuelStock(p int) (series [][]float64, isModelled bool) {
	isKnown := func(stock []float64) bool { return !table.IsNull(stock[0]) }
	if slices.ContainsFunc(l.measured[p], isKnown) {
		return l.measured[p], false
	}
	return l.stocks[p], l.model != nil
}

func (k *fireKernel) bindParts(parts *table.Table, index landIndex, parameters *parameters) {
	for row, year := range parts.Ints("year") {
		l := index.of(named(stage.StratumAt(parts, row)))
		agent := parts.Text(row, "agent")
		if l == nil || !burns(agent) || !k.Years.Has(int(year)) || int(year) >= k.firstProjected {
			continue
		}
		f := k.firesOf(l, agent)
		y := int(year) - k.Years.First
		f.parts[y] = append(f.parts[y], &parts.Floats("area_ha")[row])
		f.bindFuel(parameters)
	}
}

// bindFuel finds what burns of the dead pools.
func (f *fires) bindFuel(parameters *parameters) {
	for p, pool := range deadPools {
		stock, _ := f.fuelStock(p)
		if stock == nil && f.fuelLoad[p] == nil {
			f.fuelLoad[p] = parameters.find(fuelLoad, f.stratum, f.agent, pool)
		}
		if f.burntShare[p] == nil && (stock != nil || f.fuelLoad[p] != nil) {
			f.burntShare[p] = parameters.burntShare(f.stratum, f.agent, pool)
		}
	}
}

// bindBurntTrees gives each series of burnt_trees, which may be nil, to its fires.
func (k *fireKernel) bindBurntTrees(burnt *table.Panel, index landIndex) {
	k.hasTrees = burnt != nil
	if burnt == nil {
		return
	}
	for i, stratum := range stage.Strata(burnt) {
		f := k.firesOf(index.of(stratum), burnt.Labels("agent").At(i))
		f.trees = append(f.trees, burnt.Values("carbon_t").Of(i))
	}
}

// bindModel makes burnt_soil for the lands of soil_flux.
func (k *fireKernel) bindModel(flux *table.Panel, index landIndex) {
	k.soil = table.NewPanel(soilTable, k.Years)
	for i, stratum := range stage.Strata(flux) {
		l := index.of(stratum)
		if l == nil { // litter on land that growing_stock lacks
			l = &land{stratum: stratum}
			k.lands = append(k.lands, l)
		}
		l.model = &modelledSoil{input: annual.Within(flux, "litter_input_t", i, k.Years), series: k.soil.Count()}
		for p, pool := range deadPools {
			l.model.net[p] = annual.Within(flux, pool+"_net_t", i, k.Years)
			k.soil.Add(stratum.Region, stratum.SoilType, pool)
		}
		k.modelled = append(k.modelled, l)
	}
	k.burnt = annual.MakeNull(k.soil, "burnt_t")
	k.avoided = annual.MakeNull(k.soil, "avoided_decay_t")
	k.net = annual.MakeNull(k.soil, "net_t")
	k.missing = k.soil.Make("missing_t")
}
