// Package litter computes the annual litter input and the removals from biomass.
package litter

import (
	"cmp"
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/slab"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// Settings is what the config says of the stage, besides its coefficients.
type Settings struct {
	TreatAs []config.TreatAs `json:",omitempty"`
	// GroundLitter says that the coefficients give a constant litter of ground vegetation.
	GroundLitter bool `json:",omitempty"`
	// Beyond is the rule for the years beyond those of litter_per_ha.
	Beyond string `json:",omitempty"`
	// LastData is the last year that is not projected, where an input needs it.
	LastData int `json:",omitempty"`
	// WoodProducts says that wood products are made of removals that include energy wood.
	WoodProducts bool `json:",omitempty"`
}

const (
	stemWood = "stem_wood"
	stemBark = "stem_bark"
)

// lumped names the compartments that hold too much for one rate.
var lumped = []string{"stem", "aboveground", "belowground", "total"}

// binder resolves each series of biomass to its rate and its series of litter.
type binder struct {
	*kernel
	context  *stage.Context
	subjects *stage.Subjects
	rates    *coefficient.Matcher
	needles  *needleRates
	steps    map[*coefficient.Row]*rate
	ages     map[stage.Stratum][]float64
	families map[stage.Stratum]*family
	// familyOrder lists the families as they were met.
	familyOrder []*family
	targets     slab.Slab[target]
	lands       []*land
	faults      fault.List
}

// The origins of litter.
const (
	living = iota
	groundVegetation
	harvest
	mortality
)

var origins = [...]string{"living", "ground_vegetation", "harvest", "mortality"}

// family is the age classes of one species on one soil in one region.
type family struct {
	stratum  stage.Stratum
	targets  [len(origins)][]target
	removals int
}

// target is a series of litter.
type target struct {
	compartment string
	series      int
}

// Bind reads biomass and, where present, ground_vegetation and the stand ages and areas of
// growing_stock, burnt_trees, litter_per_ha and energy_wood. It writes litter and removals, and
// litter_adjustment if litter is given.
func Bind(s Settings, c *stage.Context) (stage.Kernel, error) {
	trees := c.Panel("biomass")
	ground := c.Panel("ground_vegetation")
	needles := newNeedleRates(c) // first, as it adds to the coefficients
	b := &binder{
		kernel: &kernel{
			Settings:    s,
			litter:      c.NewPanel("litter", trees.Years),
			removals:    c.NewPanel("removals", trees.Years),
			stemRemoved: c.Coefficients.Value("stem_removed"),
		},
		context:  c,
		subjects: stage.NewSubjects(s.TreatAs, c),
		rates:    c.Coefficients.Matcher("", turnoverRate.Name),
		needles:  needles,
		targets:  slab.Slab[target]{Usual: len(trees.Labels("compartment").Names)},
		steps:    map[*coefficient.Row]*rate{},
		families: make(map[stage.Stratum]*family, len(trees.Labels("region").Names)),
	}
	b.findAges()
	series := trees.Count()
	if ground != nil {
		series += ground.Count()
	}
	b.living = make([]shedding, 0, series)
	b.bindLiving(trees, living)
	if ground != nil {
		b.bindLiving(ground, groundVegetation)
	}
	b.bindLosses(trees)
	b.bindBurnt()
	b.bindInputs()
	if err := b.faults.Err(); err != nil {
		return stage.Kernel{}, err
	}
	k := b.kernel
	k.litterCarbon = k.litter.ReserveLazy("carbon_t")
	k.isSet = make([]bool, k.litter.Count())
	k.removedCarbon = k.removals.Make("carbon_t")
	c.Write(k.litter)
	c.Write(k.removals)
	return stage.Kernel{Compute: k.compute, Review: func() { k.review(c) }, Explain: k.explain}, nil
}

// findAges notes the stand ages of each stratum.
func (b *binder) findAges() {
	stock := b.context.Panel("growing_stock")
	if stock == nil {
		return
	}
	b.ages = make(map[stage.Stratum][]float64, stock.Count())
	ages := stock.Values("stand_age")
	stage.EachStratum(stock, func(stratum stage.Stratum, _, end int) { b.ages[stratum] = ages.Of(end - 1) })
}

// bindInputs binds what takes from the computed litter, or replaces it.
func (b *binder) bindInputs() {
	if t := b.context.Table("energy_wood"); t != nil {
		b.bindEnergyWood(t)
	}
	given := b.context.Table("litter_per_ha")
	if given != nil || b.GroundLitter {
		b.bindLands()
	}
	if given != nil {
		b.bindGiven(given)
	}
	if b.GroundLitter {
		b.bindGroundLitter()
	}
}

// familyOf returns the series that a stratum shares with its other age classes.
func (b *binder) familyOf(s stage.Stratum) *family {
	s.AgeClass = ""
	f := b.families[s]
	if f == nil {
		f = &family{stratum: s, removals: -1}
		b.families[s] = f
		b.familyOrder = append(b.familyOrder, f)
	}
	return f
}

// litterSeries returns a family's series of litter, which it adds if it is new.
func (b *binder) litterSeries(f *family, origin int, compartment string) int {
	for _, t := range f.targets[origin] {
		if t.compartment == compartment {
			return t.series
		}
	}
	series := b.litter.Add(f.stratum.Region, f.stratum.SoilType, f.stratum.Species, origins[origin], compartment)
	f.targets[origin] = b.targets.Append(f.targets[origin], target{compartment: compartment, series: series})
	return series
}

func (b *binder) bindLiving(biomass *table.Panel, origin int) {
	compartments := biomass.Labels("compartment")
	carbon := biomass.Lazy("carbon_t")
	for _, compartment := range compartments.Distinct() {
		if slices.Contains(lumped, compartment) {
			b.faults.Add(tooLumped(compartment))
			return
		}
	}
	known := map[stage.Stratum][]*rate{} // by kind, then by code of compartment
	stage.EachStratum(biomass, func(stratum stage.Stratum, first, end int) {
		kind := b.subjects.Kind(stratum)
		f := b.familyOf(stratum)
		ages := b.ages[stratum]
		rates := known[kind]
		if rates == nil {
			rates = make([]*rate, len(compartments.Names))
			known[kind] = rates
		}
		for i := first; i < end; i++ {
			compartment := compartments.At(i)
			r := rates[compartments.Codes[i]]
			if r == nil || r.ageless == nil && lacksAges(ages, carbon, i) {
				var err error
				r, err = b.rate(b.subjects.Of(stratum).With("compartment", compartment), ages, carbon, i)
				if err != nil {
					b.faults.Add(fault.Of(err)...)
					continue
				}
				rates[compartments.Codes[i]] = r
			}
			if compartment == stemWood { // a living stem sheds bark and cones, not wood
				compartment = stemBark
			}
			b.living = append(b.living, shedding{
				carbon: carbon,
				from:   i,
				to:     b.litterSeries(f, origin, compartment),
				rate:   r,
				ages:   ages,
				class:  stratum.AgeClass,
			})
		}
	})
}

// rate finds the rate for a subject, which the strata that it applies to share.
func (b *binder) rate(subject coefficient.Subject, ages []float64, carbon *table.Lazy, series int) (*rate, error) {
	rows, err := b.needles.find(subject)
	if rows == nil && err == nil {
		rows, err = b.rates.Variants(subject)
	}
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, b.rates.Missing(subject)
	}
	r := b.steps[rows[0]]
	if r == nil {
		r = &rate{}
		for _, row := range rows {
			if age, isStep := ageUpTo(row); isStep {
				r.steps = append(r.steps, step{upTo: age, value: &row.Value})
			} else {
				r.ageless = &row.Value
			}
		}
		slices.SortFunc(r.steps, func(p, q step) int { return cmp.Compare(p.upTo, q.upTo) })
		b.steps[rows[0]] = r
		b.warnOfFallback(rows[0])
	}
	if r.ageless == nil && lacksAges(ages, carbon, series) {
		return nil, fault.Fault{
			File: rows[0].File,
			Line: rows[0].Line,
			Problem: "the turnover of " + rows[0].Where.String() +
				" depends on a stand age that the inventories do not give",
			Hint: "give stand_age in every inventory, or in every year of inputs.growing_stock, " +
				"or add a row without age_up_to to the rates",
		}
	}
	return r, nil
}

// lacksAges reports whether a stratum has no stand age in some year in which it has biomass.
func lacksAges(ages []float64, carbon *table.Lazy, series int) bool {
	for y, age := range ages {
		if table.IsNull(age) && carbon.Of(series)[y] != 0 {
			return true
		}
	}
	return ages == nil
}

// warnOfFallback warns that a region took an assumed rate, where the set has rates
// for regions that it knows by name.
func (b *binder) warnOfFallback(row *coefficient.Row) {
	if row.Status != coefficient.Assumed || row.Where["region"] != "" {
		return
	}
	compartment := row.Where["compartment"]
	isRegional := func(r coefficient.Row) bool {
		return r.Where["region"] != "" && r.Where["compartment"] == compartment
	}
	if slices.ContainsFunc(b.context.Coefficients, isRegional) {
		b.context.Warn("region_unknown",
			"the turnover of %s differs by region, and the rates know only %s; other regions take an assumed rate "+
				"until treat_as says which they are like",
			compartment, fault.Names(b.rates.Offered("region")))
	}
}

func (b *binder) bindLosses(trees *table.Panel) {
	compartments := trees.Labels("compartment")
	b.felled = trees.Lazy("felled_carbon_t")
	b.dead = trees.Lazy("dead_carbon_t")
	b.losses = make([]loss, 0, trees.Count())
	stage.EachStratum(trees, func(stratum stage.Stratum, first, end int) {
		f := b.familyOf(stratum)
		if f.removals < 0 {
			f.removals = b.removals.Add(stratum.Region, stratum.SoilType, stratum.Species)
		}
		for i := first; i < end; i++ {
			compartment := compartments.At(i)
			b.losses = append(b.losses, loss{
				from:      i,
				removals:  f.removals,
				harvest:   b.litterSeries(f, harvest, compartment),
				mortality: b.litterSeries(f, mortality, compartment),
				stem:      compartment == stemWood || compartment == stemBark,
			})
		}
	})
}
