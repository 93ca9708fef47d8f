package woodproducts

import (
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
)

// harvest is a producer's fellings in a run that is projected by age structure. After its last statistics,
// the production of the projected years changes as they do.
type harvest struct {
	// fellings has the series of its strata, from the run's first year.
	fellings [][]float64
}

// bindHarvests gives each producer its fellings, if the production follows them.
func (k *productionKernel) bindHarvests(c *stage.Context) {
	if k.LastData == 0 {
		return
	}
	stock := c.Panel("growing_stock")
	byRegion := map[string][][]float64{}
	for i, stratum := range stage.Strata(stock) {
		for _, region := range []string{"", stratum.Region} {
			byRegion[region] = append(byRegion[region], stock.Values("fellings_m3").Of(i))
		}
	}
	for _, r := range k.producers {
		r.harvest.fellings = byRegion[r.region]
	}
}

func (h harvest) in(y int) float64 { return annual.Sum(h.fellings, y) }

// anchor returns the year, counted from the run's first, whose fellings a product's held production goes
// with, and whether the production of a calendar year follows the fellings from it.
func (k *productionKernel) anchor(p *product, year int) (y int, follows bool) {
	last := max(k.LastData, p.production.years[len(p.production.years)-1])
	y = last - k.Years.First
	return y, k.LastData != 0 && year > last && year <= k.Years.Last && p.producer.harvest.in(y) > 0
}

// productionIn returns a product's production in a year.
func (k *productionKernel) productionIn(p *product, year int) float64 {
	production := p.production.at(year)
	if anchor, follows := k.anchor(p, year); follows {
		production *= p.producer.harvest.in(year-k.Years.First) / p.producer.harvest.in(anchor)
	}
	return production
}

func (k *productionKernel) explainProduction(p *product, year int) *derivation.Term {
	anchor, follows := k.anchor(p, year)
	if !follows {
		return p.production.explain(year)
	}
	felled := func(y int) *derivation.Term {
		sum := derivation.Sum("", derivation.Cells(p.producer.harvest.fellings, y))
		return derivation.Step("fellings", "m3/yr", sum).Of(p.producer.region, k.Years.First+y)
	}
	return derivation.Say("Projected: the last production changes as the fellings do.",
		derivation.Mul(p.production.explain(year), derivation.Div(felled(year-k.Years.First), felled(anchor))))
}
