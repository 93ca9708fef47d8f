package landuse

import (
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
)

const organicTable = "organic_soil_by_land_category"

var organicMethod = stage.Method{
	Text: "The categories of land on organic soil share its carbon balance by area.",
	Page: "methods/land-use",
}

// PlanOrganic adds the stage that tells the organic soil of converted land apart. It follows the budget.
func PlanOrganic(p *stage.Planner) {
	if !p.Has("land_category") || !p.Has("organic_soil") {
		return
	}
	flux := stage.Flux{
		Table:   organicTable,
		Column:  "soil_net_t",
		Measure: stage.CarbonGain,
		Process: stage.OrganicSoil,
		Gas:     stage.CO2,
	}
	stage.Add(p, stage.Definition[table.Span]{
		Name:     organicTable,
		Role:     stage.Calculation,
		Method:   organicMethod,
		Settings: p.Years(),
		Regional: true,
		Reads:    []string{"land_category", "budget"},
		Writes:   []string{organicTable},
		Emits:    flux.ByPreviousUse(),
		Bind:     bindOrganic,
	})
}

// organicShare is a category's area, with the area and the soil's change of all its land.
type organicShare struct{ own, whole, change []float64 }

func bindOrganic(years table.Span, c *stage.Context) (stage.Kernel, error) {
	budget := c.Panel("budget")
	byRegion := map[string]int{}
	for i, land := range stage.Strata(budget) {
		if land.SoilType == stage.Organic {
			byRegion[land.Region] = i
		}
	}

	out := c.NewPanel(organicTable, years)
	categories := c.Panel("land_category")
	var shares []organicShare
	for i, land := range stage.Strata(categories) {
		if land.SoilType == stage.Organic {
			out.Add(land.Region, land.SoilType, categories.Labels("previous_use").At(i))
			shares = append(shares, organicShare{
				own:    annual.Within(categories, "area_ha", i, years),
				whole:  annual.Within(budget, "area_ha", byRegion[land.Region], years),
				change: annual.Within(budget, "soil_change_t", byRegion[land.Region], years),
			})
		}
	}
	net := out.Make("soil_net_t")
	c.Write(out)

	compute := func() error {
		for i, s := range shares {
			for y := range s.own {
				net.Of(i)[y] = s.change[y] * table.Ratio(s.own[y], s.whole[y])
			}
		}
		return nil
	}
	explain := func(_, _ string, row int) *derivation.Term {
		i, y := out.Locate(row)
		share := derivation.Div(derivation.Cell(&shares[i].own[y]), derivation.Cell(&shares[i].whole[y]))
		return derivation.Say("Organic soil is shared by area.",
			derivation.Mul(derivation.Cell(&shares[i].change[y]), share))
	}
	return stage.Kernel{Compute: compute, Explain: explain}, nil
}
