package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/app/caveat"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// budgetFlows lists the boxes and arrows of the budget, by the columns under which
// assets/diagrams.js places them.
var budgetFlows = []struct {
	column, label string
	// needsChange says that it follows from the change of biomass.
	needsChange bool
}{
	{column: "biomass_carbon_t", label: "Living biomass"},
	{column: "soil_carbon_t"}, // its label names the pools whose stock is known
	{column: "biomass_change_t", label: "Change of biomass", needsChange: true},
	{column: "soil_change_t", label: "Change of soil"},
	{column: "npp_t", label: "Uptake (NPP)", needsChange: true},
	{column: "litter_input_t", label: "Litter"},
	{column: "rh_t", label: "Decay (Rh)"},
	{column: "removals_t", label: "Wood removed"},
	{column: "land_use_transfer_t", label: "Land-use transfer"},
	{column: "nep_t", label: "Net uptake (NEP)", needsChange: true},
	{column: "nbp_t", label: "After harvest (NBP)", needsChange: true},
}

// decade is a stretch of positions in a scope's years, both ends included.
type decade struct{ from, to int }

// decades cuts the years with fluxes at each tenth year, and where a projection begins.
func (s *scope) decades() (all []decade) {
	for t := 1; t < len(s.years); t++ {
		if t == 1 || s.years[t]%10 == 0 || t == s.latest()+1 {
			all = append(all, decade{from: t})
		}
		all[len(all)-1].to = t
	}
	return all
}

func (b *builder) decadeSection(scopes []*scope) *section {
	nation := scopes[0]
	decades := nation.decades()
	choice := &selector{ID: "decade", Label: "Years"}
	c := &chart{
		ID:      "budget",
		Title:   "Where the carbon goes",
		Wide:    true,
		Follows: []string{"region", "decade"},
		Views:   map[string]*view{},
		Caption: render.Sentences("Means of the years, on mineral soils, where every flow is estimated on the "+
			"same land. "+
			"A box's change is what enters it less what leaves.", b.caveats.Method),
	}
	for j, d := range decades {
		name := span(nation.years[d.from], nation.years[d.to])
		if d.from > nation.latest() {
			name += ", projected"
		} else if d.to-d.from == 9 {
			choice.Chosen = j
		}
		choice.Options = append(choice.Options, name)
		for i, s := range scopes {
			if v := s.budgetView(d, b.caveats.SoilPools); v != nil {
				v.Note = render.Sentences(v.Note, b.flowNote(s))
				c.Views[fmt.Sprint(i, "/", j)] = v
			}
		}
	}
	if b.options.Decade != 0 {
		choice.Chosen = b.findDecade(nation, b.options.Decade)
	}
	return &section{ID: "decade", Title: "Budget of a decade", Selector: choice, Charts: []*chart{c}}
}

// findDecade returns the position of a year's decade. Where a projection cuts that in two, it is the part
// that holds the year.
func (b *builder) findDecade(nation *scope, year int) int {
	decades := nation.decades()
	sameDecade := func(d decade) bool { return year/10 == nation.years[d.to]/10 }
	found := slices.IndexFunc(decades, func(d decade) bool { return sameDecade(d) && year <= nation.years[d.to] })
	if found < 0 {
		found = slices.IndexFunc(decades, sameDecade)
	}
	if found < 0 {
		b.fail(fault.Newf("the run has no budget in the decade of %d", year).
			WithHint("give --decade a year of %d-%d", nation.years[0], slices.Max(nation.years)))
	}
	return found
}

// budgetView is nil where neither production nor respiration is estimated.
func (s *scope) budgetView(d decade, soil caveat.SoilPools) *view {
	means := map[string]float64{}
	for _, flow := range budgetFlows {
		means[flow.column] = mean(s.values(onMineral + flow.column)[d.from : d.to+1])
	}
	if table.IsNull(means["npp_t"]) && table.IsNull(means["rh_t"]) {
		return nil
	}

	unit := scaleFor(carbon, means["npp_t"], means["rh_t"])
	v := &view{Kind: budgetDiagram, Y: "Stocks in " + unit.unit + ", flows and changes in " + unit.unit + " per year"}
	v.Years = span(s.years[d.from], s.years[d.to])
	v.Unit = unit.unit
	for _, flow := range budgetFlows {
		if flow.column == "soil_carbon_t" {
			flow.label = soil.Label()
		}
		value := means[flow.column]
		text := unit.fine(value)
		per := " per year"
		stock := strings.HasSuffix(flow.column, "_carbon_t")
		if stock {
			per = ""
		}
		switch {
		case table.IsNull(value):
			text = "not estimated"
		case stock:
			text = rounded(value / unit.divisor)
		case strings.HasSuffix(flow.column, "_change_t"):
			text = plus(value) + text + " a year"
		}
		v.Bars = append(v.Bars, bar{
			Key:   flow.column,
			Label: flow.label,
			Value: number(value / unit.divisor),
			Text:  text,
			Unit:  unit.unit + per,
		})
	}
	if slices.Contains(s.basis[d.from:d.to+1], "extrapolated") {
		v.Note = "Some of these years are extrapolated."
	}
	return v
}
