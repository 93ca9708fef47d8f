// Package tier1soil holds the stage tier1_soil: the IPCC's Tier 1 for dead wood, litter and mineral soil on land
// converted to forest. The formulas and defaults are in models/landchange. In the remaining forest Tier 1 has
// no change, so a run without conversions needs no such stage.
package tier1soil

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/load"
	"github.com/forestcarbon/forestcarbon/models/landchange"
	"github.com/forestcarbon/forestcarbon/stages/internal/poolmethod"
	"github.com/forestcarbon/forestcarbon/stages/internal/specs"
	"github.com/forestcarbon/forestcarbon/stages/internal/transitions"
)

const tier1Table = "tier1_soil"

// stockParameters names the coefficient of each pool's stock in a forest.
var stockParameters = map[string]string{
	stage.DeadWood:    "dead_wood_stock",
	stage.Litter:      "litter_stock",
	stage.MineralSoil: "soil_reference_stock",
}

const factorParameter = "land_use_factor"

type settings struct {
	Years      table.Span
	Transition int
	Pools      []string
	TreatAs    []config.TreatAs `json:",omitempty"`
}

var method = stage.Method{
	Text: "Tier 1: converted area × (the stock of forest − that of the old use) / the years of transition. " +
		"The old use has no dead wood or litter, and its soil has the given stock, or else the reference " +
		"stock × its land-use factor.",
	Page: "methods/pools",
}

// Plan adds the stage if some pool is at Tier 1 and converted land is tracked.
func Plan(p *stage.Planner) {
	pools := poolmethod.Of(p.Config).With(poolmethod.Tier1)
	if len(pools) == 0 || !p.Has("land_category") {
		return
	}
	rows := load.Rows(p, "stages.pools.parameters", p.Config.Stages.Pools.Parameters, specs.LandChange)
	var fluxes []stage.Flux
	for _, pool := range pools {
		flux := stage.Flux{
			Table:    tier1Table,
			Column:   "net_change_t",
			Measure:  stage.CarbonGain,
			Process:  pool,
			Gas:      stage.CO2,
			Notation: "notation",
		}
		fluxes = append(fluxes, flux.Only("pool", pool).ByPreviousUse()...)
	}
	stage.Add(p, stage.Definition[settings]{
		Name:   tier1Table,
		Role:   stage.Calculation,
		Method: method,
		Settings: settings{
			Years:      p.Years(),
			Transition: p.Config.Stages.LandCategory.TransitionYears,
			Pools:      pools,
			TreatAs:    p.Config.TreatAs,
		},
		Coefficients: rows,
		Regional:     true,
		// A file that cleared land shares has rows for that alone, and its stage warns of the others.
		WarnOfUnused: p.Config.Stages.Pools.Parameters != p.Config.Stages.Deforestation.Parameters,
		Reads:        []string{"land_category", "regions", transitions.Table},
		Writes:       []string{tier1Table},
		Emits:        fluxes,
		Bind:         bind,
	})
}

// series is one pool of the land converted from one use.
type series struct {
	region, use, pool string
	area              []float64
	// stock is the forest's, and is nil where a default is lacking. factor is the old use's, for soil alone.
	stock, factor *float64
	// brought is set if the input gives the soil's stock before some conversions.
	brought *broughtSoil
}

type kernel struct {
	settings
	series []series
	out    *table.Panel
	change table.Series
}

func bind(s settings, c *stage.Context) (stage.Kernel, error) {
	k := &kernel{settings: s, out: c.NewPanel(tier1Table, s.Years)}
	if err := k.bindSeries(c); err != nil {
		return stage.Kernel{}, err
	}
	k.change = k.out.Make("net_change_t")
	notation := k.out.MakeNotes("notation")
	for row := range k.out.Len() {
		i, y := k.out.Locate(row)
		if y == 0 || k.series[i].stock == nil {
			notation.Set(row, stage.NotEstimated)
		}
	}
	c.Write(k.out)
	return stage.Kernel{Compute: k.compute, Review: func() { k.review(c) }, Explain: k.explain}, nil
}

func (k *kernel) bindSeries(c *stage.Context) error {
	var faults fault.List
	finder := coefficient.NewFinder(c.Coefficients)

	subjects := stage.NewSubjects(k.TreatAs, c)
	categories := c.Panel("land_category")
	forests := transitions.Forests(c, k.Years)
	for i, land := range stage.Strata(categories) {
		use := categories.Labels("previous_use").At(i)
		if use == "forest" {
			continue
		}
		subject := subjects.Of(land).With("to_use", use) // a use has one factor, whichever way the land goes
		for _, pool := range poolmethod.OnSoil(land.SoilType) {
			if !slices.Contains(k.Pools, pool) {
				continue
			}
			s := series{region: land.Region, use: use, pool: pool, area: categories.Values("area_ha").Of(i)}
			if pool == stage.MineralSoil {
				s.factor = finder.Optional(factorParameter, subject, &faults)
				s.brought = k.bindBrought(forests[transitions.PlaceOf(land)], use)
			}
			if pool != stage.MineralSoil || s.factor != nil || s.brought != nil && s.brought.isComplete {
				s.stock = finder.Optional(stockParameters[pool], subject, &faults)
			}
			k.series = append(k.series, s)
			k.out.Add(land.Region, land.SoilType, use, pool)
		}
	}
	return faults.Err()
}

func (k *kernel) compute() error {
	for i, s := range k.series {
		change := k.change.Of(i)
		for y, area := range s.area {
			switch {
			case y == 0 || s.stock == nil:
				change[y] = table.Null()
			case s.brought != nil:
				change[y] = landchange.NewForestSoilFrom(area, *s.stock, k.meanBrought(s, y), k.Transition)
			case s.factor == nil:
				change[y] = landchange.NewForestDeadMatter(area, *s.stock, k.Transition)
			default:
				change[y] = landchange.NewForestSoil(area, *s.stock, *s.factor, k.Transition)
			}
		}
	}
	return nil
}

func (k *kernel) explain(_, _ string, row int) *derivation.Term {
	i, y := k.out.Locate(row)
	s := k.series[i]
	gain := derivation.Mul(derivation.Cell(&s.area[y]), derivation.Cell(s.stock))
	if s.brought != nil {
		gap := derivation.Sub(derivation.Cell(s.stock), k.explainBrought(s, y))
		gain = derivation.Mul(derivation.Cell(&s.area[y]), gap)
	} else if s.factor != nil {
		gain = derivation.Mul(gain, derivation.Sub(derivation.Number(1), derivation.Cell(s.factor)))
	}
	years := derivation.Given("transition years", float64(k.Transition), "stages.land_category.transition_years")
	return derivation.Div(gain, years)
}

// review warns, once for a region, of the converted land for which a default is lacking.
func (k *kernel) review(c *stage.Context) {
	var regions []string
	lacking := map[string][]string{}
	for _, s := range k.series {
		if s.stock != nil || slices.Max(s.area) <= 0 {
			continue
		}
		what := s.pool
		if s.pool == stage.MineralSoil {
			what += " after " + s.use
		}
		if lacking[s.region] == nil {
			regions = append(regions, s.region)
		}
		if !slices.Contains(lacking[s.region], what) {
			lacking[s.region] = append(lacking[s.region], what)
		}
	}
	for _, region := range regions {
		c.Warn("tier1_default_lacking",
			"Tier 1 has no default for %s on the converted land of %s, which is not estimated; give ecological_zone, "+
				"ipcc_climate and ipcc_soil in inputs.regions, or your own figures in stages.pools.parameters",
			fault.Names(lacking[region]), region).Region = region
	}
}
