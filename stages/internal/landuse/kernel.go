package landuse

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/transitions"
)

// kernel is the bound stage.
type kernel struct {
	settings
	lands []*Land
	// first holds each land's series of remaining forest, which those of its uses follow.
	first []int

	// stands has those of each land. It is nil unless converted land has young stands of its own.
	stands []stands

	area, entered, cleared, biomass, trees table.Series

	// Scratch for one land.
	areas *Areas
	total []float64
}

func bind(s settings, c *stage.Context) (stage.Kernel, error) {
	lands, err := BindLands(c, s.Years, s.Transition)
	if err != nil {
		return stage.Kernel{}, err
	}
	k := &kernel{
		settings: s,
		lands:    lands,
		areas:    NewAreas(s.Years.Len(), s.Transition),
		total:    make([]float64, s.Years.Len()),
	}
	if byPlace := bindStands(c, s.Years); byPlace != nil {
		for _, l := range lands {
			k.stands = append(k.stands, byPlace[transitions.Place{Region: l.Region, SoilType: l.SoilType}])
		}
	}

	out := c.NewPanel("land_category", s.Years)
	for _, l := range lands {
		k.first = append(k.first, l.AddCategories(out))
	}
	k.area = out.Make("area_ha")
	k.entered = out.Make("entered_ha")
	k.cleared = out.Make("cleared_ha")
	k.biomass = out.Make("biomass_net_t")
	if k.stands != nil {
		k.trees = out.Make("tree_carbon_t")
	}
	c.Write(out)

	e := &tableExplainer{kernel: k, out: out, byLand: map[*Land]*Explainer{}}
	return stage.Kernel{Compute: k.compute, Review: func() { k.review(c) }, Explain: e.explain}, nil
}

// start puts a land's first year in the scratch.
func (k *kernel) start(l *Land) {
	l.SumArea(k.total)
	k.areas.Start(l, k.total[0])
}

func (k *kernel) compute() error {
	for i, l := range k.lands {
		k.run(i, l)
	}
	return nil
}

// run fills the series of one land. The first year has no changes.
func (k *kernel) run(i int, l *Land) {
	first := k.first[i]
	k.start(l)
	table.FillNull(k.biomass.Of(first))
	for y, total := range k.total {
		change := Change{Matured: table.Null(), Cleared: table.Null()}
		if y > 0 {
			change = k.areas.Advance(y, total)
		}
		k.area.Of(first)[y] = k.areas.Remaining
		k.entered.Of(first)[y] = change.Matured
		k.cleared.Of(first)[y] = change.Cleared

		carbon := table.Null()
		youngGrowth := table.Null()
		if k.stands != nil {
			carbon, youngGrowth = k.stands[i].measure(y, k.Transition)
		}
		for use := range l.Uses {
			k.writeUse(first+1+use, use, y, &change, youngGrowth)
		}
		if k.stands != nil {
			k.shareTrees(l, first, y, carbon, youngGrowth)
		}
	}
}

// growth returns a cohort's own growth a hectare, or else that of young stands.
func (c *Cohort) growth(ofYoungStands float64) float64 {
	if table.IsNull(c.BiomassGrowth) {
		return ofYoungStands
	}
	return c.BiomassGrowth
}

// shareTrees gives each category of converted land the carbon that its stands have grown, as far as
// the land has any, and the rest to the remaining forest. If some growth is not known, all are NULL.
func (k *kernel) shareTrees(l *Land, first, y int, carbon, youngGrowth float64) {
	converted := 0.0
	for use := range l.Uses {
		grown := 0.0
		for i, cohort := range k.areas.Converted(use, y) {
			if cohort.Area > 0 {
				grown += cohort.Area * cohort.growth(youngGrowth) * float64(k.Transition-i)
			}
		}
		k.trees.Of(first + 1 + use)[y] = grown
		converted += grown
	}
	if converted > carbon || table.IsNull(converted) {
		for use := range l.Uses {
			k.trees.Of(first + 1 + use)[y] *= carbon / converted
		}
	}
	k.trees.Of(first)[y] = max(0, carbon-converted)
}

// writeUse fills one year of the series of land converted from a use.
func (k *kernel) writeUse(series, use, y int, change *Change, youngGrowth float64) {
	area := k.area.Of(series)
	area[y] = k.areas.convertedArea(use, y)
	if y == 0 {
		k.entered.Of(series)[y] = table.Null()
		k.cleared.Of(series)[y] = table.Null()
		k.biomass.Of(series)[y] = table.Null()
		return
	}

	growth := 0.0
	for _, cohort := range k.areas.Converted(use, y) {
		if cohort.Area > 0 {
			growth += cohort.Area * cohort.growth(youngGrowth)
		}
	}
	beforeClearing := area[y-1] - k.areas.matured(use, y) + change.Entered[use]
	k.entered.Of(series)[y] = change.Entered[use]
	k.cleared.Of(series)[y] = beforeClearing * (1 - change.KeptConverted)
	k.biomass.Of(series)[y] = growth
}

// lacksGrowth reports whether some converted land has no figure for its biomass after the first year.
func (k *kernel) lacksGrowth() bool {
	for i, l := range k.lands {
		for use := range l.Uses {
			if slices.ContainsFunc(k.biomass.Of(k.first[i] + 1 + use)[1:], table.IsNull) {
				return true
			}
		}
	}
	return false
}

func (k *kernel) review(c *stage.Context) {
	if k.stands != nil && k.lacksGrowth() {
		c.Note("converted_biomass_included", "The biomass of some land converted to forest is IE: it is included "+
			"in that of the remaining forest. Give its biomass_growth_t_ha, or an inventory with young age classes.")
	}
	for i, l := range k.lands {
		k.warnOfExcess(c, l)

		unspecified := k.first[i] + len(l.Uses)
		gain := 0.0
		for _, area := range k.entered.Of(unspecified)[1:] {
			gain += area
		}
		if gain > 0 {
			f := c.Warn("conversions_incomplete",
				"The forest of %s on %s soil gains %.0f ha that the conversions do not cover. "+
					"It is tracked as converted from an unspecified use.", l.Region, l.SoilType, gain)
			f.Region = l.Region
			f.Value = &gain
		}
	}
}

// warnOfExcess warns of a year's conversion that exceeds the whole forest, since
// all that was there is then cleared.
func (k *kernel) warnOfExcess(c *stage.Context, l *Land) {
	l.SumArea(k.total)
	for _, conversion := range l.Conversions {
		y := conversion.Year
		converted := *conversion.Area
		if y > 0 && converted > k.total[y] {
			f := c.Warn("conversions_exceed_forest",
				"%s ha are converted in %d, but %s then has %s ha of forest on %s soil, "+
					"so all its older forest counts as cleared; check the unit",
				render.Grouped(converted, 0), k.Years.First+y, l.Region, render.Grouped(k.total[y], 0), l.SoilType)
			f.Region = l.Region
			return
		}
	}
}
