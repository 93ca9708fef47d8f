package budget

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/stages/internal/poolmethod"
)

var budgetMethod = stage.Method{
	Text: "Sums the stocks of each region and soil type. net_co2_t = −44/12 × (biomass_change_t + soil_change_t " +
		"− land_use_transfer_t), over the pools that coverage names.",
	Page: "methods/budget",
}

// Plan adds the stage that draws up each region's carbon budget from the pools
// that there are, and checks its mass balance.
func Plan(p *stage.Planner) {
	reads := sourceTables()
	if !slices.ContainsFunc(reads, p.Has) {
		return
	}
	if gainLoss(p) {
		p.Need("stages.budget.method", "biomass", "add the stage biomass, or use stock_difference")
	}
	s := Settings{
		Years:           p.Years(),
		LastData:        p.DataYears().Last,
		GainLoss:        gainLoss(p),
		FromInventories: fromInventories(p),
		BurntTrees:      p.Has(burntTreesTable),
		BurntSoil:       p.Has(burntSoilTable),
	}
	if choices := poolmethod.Of(p.Config); choices.ByPool() && p.Has(soilPools) {
		s.ByPool = true
		s.ModelReplaced = slices.ContainsFunc(poolmethod.OnSoil(stage.Mineral), func(pool string) bool {
			return choices.ReportedIn(pool) == ""
		})
		reads = append(reads, soilPools)
	}
	reads = append(reads, burntTreesTable, burntSoilTable)
	if p.Has(deforestation) {
		reads = append(reads, deforestation)
		s.Clearing = &Clearing{
			InDrain:   p.Config.Stages.Deforestation.InDrain,
			SoilGiven: poolmethod.SoilMethod(p.Config) == poolmethod.Given,
		}
	}
	if s.FromInventories != nil {
		reads = append(reads, "allocated_inventory")
	}
	stage.Add(p, stage.Definition[Settings]{
		Name:     "budget",
		Role:     stage.Calculation,
		Method:   budgetMethod,
		Storage:  stage.StoreWhole,
		Settings: s,
		Regional: true,
		Reads:    reads,
		SumsAges: []string{"growing_stock", "biomass", "ground_vegetation"},
		Writes:   []string{"budget", "budget_subtotals"},
		Emits:    fluxes(p.ForestCategory(), p.Has(soilPools)),
		Bind:     Bind,
	})
}

// fromInventories names the stocks that the run works out from the inventories. The gain-loss
// method needs no second inventory, and a stock that is the user's own table rests on none.
func fromInventories(p *stage.Planner) []string {
	stages := p.Config.Stages
	if stages.GrowingStock == nil || gainLoss(p) {
		return nil
	}
	stocks := []string{"volume_m3"}
	if stages.Biomass != nil {
		stocks = append(stocks, "tree_carbon_t")
	}
	if stages.GroundVegetation != nil {
		stocks = append(stocks, "ground_vegetation_carbon_t")
	}
	return stocks
}

func gainLoss(p *stage.Planner) bool { return p.Config.Stages.Budget.Method == "gain_loss" }

var nationalBudgetMethod = stage.Method{
	Text: "Sums the budget over regions and soil types.",
	Page: "methods/budget",
}

// PlanNational adds the stage that sums the budget over regions and soil types.
func PlanNational(p *stage.Planner) {
	if p.Has("budget_subtotals") {
		stage.Add(p, stage.Definition[Settings]{
			Name:     "national_budget",
			Role:     stage.Calculation,
			Method:   nationalBudgetMethod,
			Settings: Settings{LastData: p.DataYears().Last, GainLoss: gainLoss(p)},
			Reads:    []string{"budget_subtotals", "allocated_drain"},
			Writes:   []string{"national_budget"},
			Bind:     bindNational,
		})
	}
}
