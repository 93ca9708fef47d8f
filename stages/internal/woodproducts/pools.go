package woodproducts

import (
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/models/ghg"
	model "github.com/forestcarbon/forestcarbon/models/woodproducts"
)

// pools is a table with a series of carbon for each product.
type pools struct {
	*table.Panel
	halfLife, stock, inflow, outflow, change, co2 table.Series
}

// label names a series of pools. Its region is empty for the nation.
type label struct{ region, product string }

func newPools(name string, years table.Span, labels []label) pools {
	out := table.NewPanel(name, years)
	for _, l := range labels {
		out.Add(l.region, l.product)
	}
	return pools{
		Panel:    out,
		halfLife: out.Make("half_life_yr"),
		stock:    out.Make("carbon_t"),
		inflow:   out.Make("inflow_t"),
		outflow:  out.Make("outflow_t"),
		change:   out.Make("change_t"),
		co2:      out.Make("net_co2_t"),
	}
}

// decay follows a product's inflow from its stock in the year at the position opening. That year has no
// change, and those before it have no stock.
func (p pools) decay(i, opening int, openingStock, halfLife float64) {
	stock := p.stock.Of(i)
	inflow := p.inflow.Of(i)
	outflow := p.outflow.Of(i)
	change := p.change.Of(i)
	co2 := p.co2.Of(i)
	vector.Fill(p.halfLife.Of(i), halfLife)
	for _, values := range [...][]float64{stock, outflow, change, co2} {
		table.FillNull(values[:opening+1])
	}

	stock[opening] = openingStock
	model.Decay(stock[opening:], change[opening:], inflow[opening:], halfLife)
	for y := opening + 1; y < len(stock); y++ {
		outflow[y] = inflow[y] - change[y]
		co2[y] = ghg.NetCO2(change[y])
	}
}

// explainDecay derives what decay has computed, in a year after the opening.
func (p pools) explainDecay(column string, i, y int) *derivation.Term {
	switch column {
	case "change_t":
		rate := p.explainRate(i, y)
		decayed := derivation.Sub(derivation.Number(1), derivation.Exp(derivation.Neg(rate)))
		steady := derivation.Div(cell(p.inflow, i, y), rate)
		change := derivation.Mul(decayed, derivation.Sub(steady, cell(p.stock, i, y-1)))
		return derivation.Say("First-order decay (IPCC 2006, volume 4, chapter 12).", change)
	case "outflow_t":
		return derivation.Sub(cell(p.inflow, i, y), cell(p.change, i, y))
	case "net_co2_t":
		return stage.Emission(cell(p.change, i, y))
	}
	return derivation.Add(cell(p.stock, i, y-1), cell(p.change, i, y))
}

func (p pools) explainRate(i, y int) *derivation.Term {
	ln2 := derivation.Ln(derivation.Number(2))
	rate := derivation.Div(ln2, cell(p.halfLife, i, y))
	return derivation.Step("decay rate", "1/yr", rate).Of(p.Labels("product").At(i), 0)
}

// startInflows returns the inflows that set a product's steady state, of the years whose inflow is known.
func (p pools) startInflows(i int, known table.Span) []float64 {
	return p.inflow.Of(i)[known.First-p.Years.First:][:min(known.Len(), model.StartYears)]
}

// start returns a product's stock in the first year: none, or the steady state of startInflows.
func (p pools) start(s settings, i int, known table.Span, halfLife float64) float64 {
	if !s.startsSteady() {
		return 0
	}
	return model.SteadyState(p.startInflows(i, known), halfLife)
}

func (p pools) explainStart(s settings, i int, known table.Span) *derivation.Term {
	if !s.startsSteady() {
		return derivation.Say("The stock starts from nothing.", derivation.Number(0))
	}
	inflows := p.startInflows(i, known)
	cells := make([]*derivation.Term, len(inflows))
	for y := range inflows {
		cells[y] = derivation.Cell(&inflows[y])
	}
	steady := derivation.Div(derivation.Mean("mean inflow", cells), p.explainRate(i, 0))
	return derivation.Say("The stock starts at the steady state of the first years' inflow.", steady)
}

func cell(column table.Series, i, y int) *derivation.Term { return derivation.Cell(&column.Of(i)[y]) }
