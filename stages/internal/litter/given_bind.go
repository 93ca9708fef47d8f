package litter

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
)

// givenKey is what a group of rows of litter_per_ha is for. Its region may be empty.
type givenKey struct {
	stage.Place
	origin string
}

func placeAt(t *table.Table, row int) stage.Place {
	return stage.Place{Region: t.Text(row, "region"), SoilType: t.Text(row, "soil_type")}
}

// givenRows is the rows of one class or fraction, by ascending year.
type givenRows struct {
	class, fraction string
	firstRow        int
	years           []int
	perHectare      []*float64
}

// groupGiven sorts the rows of litter_per_ha into series, and checks that those of one origin fit together.
func groupGiven(t *table.Table) (groups map[givenKey][]*givenRows, faults fault.List) {
	groups = map[givenKey][]*givenRows{}
	var keys []givenKey
	for _, position := range t.Order(t.Schema().Key...) {
		row := int(position)
		key := givenKey{placeAt(t, row), t.Text(row, "origin")}
		class := t.Text(row, "litter_class")
		fraction := t.Text(row, "fraction")
		if groups[key] == nil {
			keys = append(keys, key)
		}
		i := slices.IndexFunc(groups[key], func(r *givenRows) bool {
			return r.class == class && r.fraction == fraction
		})
		if i < 0 {
			i = len(groups[key])
			groups[key] = append(groups[key], &givenRows{class: class, fraction: fraction, firstRow: row})
		}
		rows := groups[key][i]
		rows.years = append(rows.years, int(t.Ints("year")[row]))
		rows.perHectare = append(rows.perHectare, &t.Floats("litter_t_ha")[row])
	}
	for _, key := range keys {
		faults.Add(checkGroup(t, groups[key])...)
	}
	return groups, faults
}

// checkGroup wants the same years in each series, and each class either whole or in all its fractions.
func checkGroup(t *table.Table, group []*givenRows) (faults fault.List) {
	fractions := map[string]int{}
	for _, rows := range group {
		if rows.fraction != "" {
			fractions[rows.class]++
		}
	}
	first := group[0]
	for _, rows := range group {
		count := fractions[rows.class]
		switch {
		case rows.fraction == "" && count > 0:
			f := stage.FaultAt(t, rows.firstRow, "fraction", "%s is given both whole and by fraction", rows.class)
			faults.Add(f.WithHint("give one or the other, so that no carbon counts twice"))
		case count > 0 && count < len(annual.Fractions):
			f := stage.FaultAt(t, rows.firstRow, "fraction", "%s lacks some of the fractions A, W, E and N", rows.class)
			return append(faults, f.WithHint("add their rows, with 0 where there is none"))
		case !slices.Equal(rows.years, first.years):
			f := stage.FaultAt(t, rows.firstRow, "year", "%s is given for %s, and %s for %s",
				rows.compartment(), fault.Years(rows.years), first.compartment(), fault.Years(first.years))
			return append(faults, f.WithHint("give every class of an origin for the same years"))
		}
	}
	return faults
}

func (r *givenRows) compartment() string { return annual.ClassCompartment(r.class, r.fraction) }

// bindGiven gives each land the rows of litter_per_ha that are for it.
func (b *binder) bindGiven(t *table.Table) {
	groups, faults := groupGiven(t)
	b.faults.Add(faults...)
	b.adjustments.panel = b.context.NewPanel("litter_adjustment", b.litter.Years)

	places := map[stage.Place]bool{}
	hasRows := map[string]bool{}
	for _, l := range b.lands {
		places[l.Place] = true
		for _, origin := range []int{harvest, mortality} {
			group := groups[givenKey{l.Place, origins[origin]}]
			if group == nil {
				group = groups[givenKey{stage.Place{Region: "", SoilType: l.SoilType}, origins[origin]}]
			}
			if group != nil {
				hasRows[l.Region] = true
				b.bindGroup(l, origin, group)
			}
		}
	}

	for row := range t.Len() {
		at := placeAt(t, row)
		if at.Region != "" && !places[at] {
			b.faults.Add(stage.FaultAt(t, row, "region", "the run has no trees on %s", at).
				WithHint("name the region and soil type as the inventories do, or remove the rows"))
			places[at] = true // so that it is said once
		}
	}
	for _, l := range b.lands {
		if !hasRows[l.Region] {
			hasRows[l.Region] = true
			b.context.Warn("litter_not_given", "litter_per_ha has no rows for %s, which keeps its computed litter.",
				l.Region).Region = l.Region
		}
	}

	a := &b.adjustments
	a.computed = a.panel.Make("computed_t")
	a.used = a.panel.Make("used_t")
	a.difference = a.panel.Make("adjustment_t")
	b.context.Write(a.panel)
}

func (b *binder) bindGroup(l *land, origin int, group []*givenRows) {
	g := b.newGiven(l, origin)
	g.years = group[0].years
	g.adjustment = b.adjustments.panel.Add(l.Region, l.SoilType, origins[origin])
	for _, rows := range group {
		b.addRates(g, rows.compartment(), rows.perHectare)
	}
	years := b.litter.Years
	if nearest := g.nearest(years.First); b.Beyond == beyondScaled && !years.Has(nearest) {
		b.faults.Add(cannotScale(g, nearest))
	}
}

// newGiven adds given litter of an origin on a land, without its rates.
func (b *binder) newGiven(l *land, origin int) *given {
	if !l.hasArea(b.litter.Years) {
		f := fault.Newf("litter is given by the hectare, and the growing stock has strata without area_ha")
		f.Column = "stages.litter"
		b.faults.Add(f.WithHint("give area_ha in the inventory or in inputs.area"))
	}
	g := &given{land: l, origin: origin}
	for _, f := range l.families {
		for _, t := range f.targets[origin] {
			g.replaced = append(g.replaced, t.series)
		}
	}
	b.given = append(b.given, g)
	return g
}

// addRates gives a class or fraction its series of litter, which is of no one species.
func (b *binder) addRates(g *given, compartment string, perHectare []*float64) {
	series := b.litter.Add(g.Region, g.SoilType, stage.All, origins[g.origin], compartment)
	g.rates = append(g.rates, givenRates{series: series, perHectare: perHectare})
}
