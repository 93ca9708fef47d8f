// Package woodproducts holds the stage that follows harvested carbon through wood products: from
// statistics of production and trade, or as shares of the removals. The formulas are in models/woodproducts.
package woodproducts

import (
	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/load"
	"github.com/forestcarbon/forestcarbon/stages/internal/specs"
)

const (
	configKey = "stages.wood_products"
	page      = "methods/wood-products"

	sharesTable     = "product_shares"
	productionTable = "wood_production"
	stocksTable     = "wood_product_stocks"
	historyTable    = "wood_product_history"
	productsTable   = "wood_products"
)

type settings struct {
	Start string
	// The production approach alone has Years, and Continent only if it starts in 1900.
	Years     table.Span `json:",omitzero"`
	Continent string     `json:",omitempty"`
	// LastData is the last year that is not projected, if the production of later ones follows the fellings.
	LastData int `json:",omitempty"`
}

func (s settings) startsSteady() bool { return s.Start == "steady_state" }

func (s settings) startsIn1900() bool { return s.Start == "from_1900" }

const decayRule = "change = (1 − exp(−k)) × (inflow / k − last year's stock), where k = ln 2 / half-life."

var flux = stage.Flux{
	Table:    productsTable,
	Column:   "net_co2_t",
	Category: stage.HarvestedWoodProducts,
	Process:  stage.WoodProducts,
	Gas:      stage.CO2,
}

// Plan adds the stage wood_products if the config lists it.
func Plan(p *stage.Planner) {
	cfg := p.Config.Stages.WoodProducts
	if cfg == nil {
		return
	}
	d := stage.Definition[settings]{
		Name:         "wood_products",
		Role:         stage.Calculation,
		Settings:     settings{Start: cfg.Start},
		Coefficients: load.Rows(p, configKey+".parameters", cfg.Parameters, specs.WoodProducts),
		Emits:        []stage.Flux{flux},
		WarnOfUnused: true,
	}
	switch {
	case p.Has(productionTable) && p.Has(sharesTable):
		p.Fault("inputs."+sharesTable, "remove one of them",
			"wood products come from product_shares or from wood_production, and both are given")
	case p.Has(productionTable):
		planProduction(p, cfg, d)
	default:
		planShares(p, d)
	}
}

func planProduction(p *stage.Planner, cfg *config.WoodProducts, d stage.Definition[settings]) {
	d.Method = stage.Method{
		Text: "The production approach. Inflow = production × carbon factor × the domestic share of industrial " +
			"roundwood, and for paper also that of pulp. It decays by the first-order rule: " + decayRule,
		Page: page,
	}
	d.Settings.Years = p.Years()
	if d.Settings.startsIn1900() {
		d.Settings.Continent = cfg.Continent
	}
	d.Reads = []string{productionTable, stocksTable}
	if p.Has("age_structure") {
		d.Settings.LastData = p.DataYears().Last
		d.Reads = append(d.Reads, "growing_stock")
	}
	d.Writes = []string{productsTable, historyTable}
	d.Bind = bindProduction
	d.Check = checkProduction
	stage.Add(p, d)
}

func planShares(p *stage.Planner, d stage.Definition[settings]) {
	if !p.Need(configKey, sharesTable, "give inputs.product_shares, or inputs.wood_production") {
		return
	}
	const hint = "give inputs.wood_production in place of inputs.product_shares"
	if d.Settings.startsIn1900() {
		p.Fault(configKey+".start", hint, "only statistics of production can be carried back to 1900")
	}
	if p.Has(stocksTable) {
		p.Fault("inputs."+stocksTable, hint, "opening stocks need statistics of production")
	}
	if !p.Need(configKey, "removals", "add the stage litter") {
		return
	}
	d.Method = stage.Method{Text: "First-order decay of the products' shares of the removals: " + decayRule, Page: page}
	d.Reads = []string{"national_budget", sharesTable}
	d.Writes = []string{productsTable}
	d.Bind = bindShares
	d.Check = checkProductShares
	stage.Add(p, d)
}
