package woodproducts

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	model "github.com/forestcarbon/forestcarbon/models/woodproducts"
)

// productionKernel works out each product's whole history, and copies the run's years of it.
type productionKernel struct {
	settings
	*statistics

	history                                             pools
	production, carbonFactor, roundwoodShare, pulpShare table.Series
	out                                                 pools
}

func bindProduction(s settings, c *stage.Context) (stage.Kernel, error) {
	st, err := bindStatistics(s, c)
	if err != nil {
		return stage.Kernel{}, err
	}
	history := newPools(historyTable, st.years, st.labels())
	k := &productionKernel{
		settings:       s,
		statistics:     st,
		history:        history,
		production:     history.Make("production"),
		carbonFactor:   history.Make("carbon_factor"),
		roundwoodShare: history.Make("roundwood_share"),
		pulpShare:      history.Make("pulp_share"),
		out:            newPools(productsTable, s.Years, st.labels()),
	}
	k.bindHarvests(c)
	k.noteBases()
	c.Write(k.out.Panel)
	c.Write(history.Panel)
	return stage.Kernel{Compute: k.compute, Review: func() { k.review(c) }, Explain: k.explain}, nil
}

// noteBases says of each year where its production comes from.
func (k *productionKernel) noteBases() {
	notes := k.history.MakeNotes("production_basis")
	for row := range k.history.Len() {
		i, y := k.history.Locate(row)
		notes.Set(row, k.basis(k.products[i], k.years.First+y))
	}
}

func (k *productionKernel) basis(p *product, year int) string {
	years := p.production.years
	_, isProjected := k.anchor(p, year)
	switch {
	case isProjected:
		return "projected"
	case year <= p.producer.start:
		return ""
	case year < p.producer.known.First:
		return "carried_back"
	case year < years[0] || year > years[len(years)-1]:
		return "held"
	case slices.Contains(years, year):
		return "given"
	}
	return "interpolated"
}

func (k *productionKernel) compute() error {
	for _, r := range k.producers {
		r.roundwood.compute()
		r.pulp.compute()
	}
	for i, p := range k.products {
		k.computeInflow(i, p)
		var start float64
		if p.ownStock == nil {
			start = k.history.start(k.settings, i, p.producer.known, *p.halfLife)
		} else {
			start = *p.ownStock
		}
		k.history.decay(i, p.opening-k.years.First, start, *p.halfLife)
		k.copyRunYears(i)
	}
	return nil
}

func (k *productionKernel) computeInflow(i int, p *product) {
	production := k.production.Of(i)
	roundwoodShare := k.roundwoodShare.Of(i)
	pulpShare := k.pulpShare.Of(i)
	inflow := k.history.inflow.Of(i)
	for _, values := range [...][]float64{production, roundwoodShare, pulpShare, inflow} {
		table.FillNull(values)
	}
	vector.Fill(k.carbonFactor.Of(i), *p.carbonFactor)

	first := p.producer.known.First - k.years.First
	for y := first; y < len(inflow); y++ {
		year := k.years.First + y
		production[y] = k.productionIn(p, year)
		roundwoodShare[y] = p.producer.roundwood.share(year)
		inflow[y] = production[y] * *p.carbonFactor * roundwoodShare[y]
		if p.name == paper {
			pulpShare[y] = p.producer.pulp.share(year)
			inflow[y] *= pulpShare[y]
		}
	}
	for y := p.producer.start + 1 - k.years.First; y < first; y++ {
		inflow[y] = model.CarriedBack(inflow[first], *k.growth, first-y)
	}
}

// copyRunYears fills a product's series of wood_products from its history.
func (k *productionKernel) copyRunYears(i int) {
	firstStock := k.firstStock(k.products[i].producer)
	copyFrom := func(firstYear int, to, from table.Series) {
		table.FillNull(to.Of(i))
		if firstYear <= k.Years.Last {
			copy(to.Of(i)[firstYear-k.Years.First:], from.Of(i)[firstYear-k.years.First:])
		}
	}
	copyFrom(firstStock, k.out.halfLife, k.history.halfLife)
	copyFrom(firstStock, k.out.stock, k.history.stock)
	copyFrom(firstStock+1, k.out.inflow, k.history.inflow)
	copyFrom(firstStock+1, k.out.outflow, k.history.outflow)
	copyFrom(firstStock+1, k.out.change, k.history.change)
	copyFrom(firstStock+1, k.out.co2, k.history.co2)
}

// firstStock is the first of the run's years in which every product of a producer has a stock. The fluxes follow it.
func (k *productionKernel) firstStock(r *producer) int {
	year := k.Years.First
	for _, p := range r.products {
		year = max(year, p.opening)
	}
	return year
}

// warner raises a warning about one producer.
type warner func(code, format string, args ...any)

func (k *productionKernel) review(c *stage.Context) {
	for _, r := range k.producers {
		k.reviewProducer(func(code, format string, args ...any) {
			c.Warn(code, "%s%s", r.prefix(), fmt.Sprintf(format, args...)).Region = r.region
		}, r)
	}
}

func (k *productionKernel) reviewProducer(warn warner, r *producer) {
	firstStock := k.firstStock(r)
	if firstStock > k.Years.First {
		warn("wood_products_not_estimated", "wood products are not estimated before %d, as their production or "+
			"an opening stock starts late; give earlier figures, or set %s.start to from_1900",
			firstStock+1, configKey)
	}

	if r.onlyTraded != nil {
		warn("wood_production_missing", "wood products are without %s, for which no year gives a production",
			render.Listed(r.onlyTraded))
	}

	startYears := min(r.known.Len(), model.StartYears)
	used := table.Span{First: r.known.First, Last: max(cmp.Or(k.LastData, k.Years.Last), r.known.First+startYears-1)}
	var filled []string
	for _, p := range r.products {
		if gaps := missingYears(p.production.years, used); gaps != nil {
			filled = append(filled, p.name+" ("+fault.Years(gaps)+")")
		}
	}
	if filled != nil {
		warn("wood_production_filled", "production is interpolated or held where it is missing: %s",
			render.Listed(filled))
	}
	r.roundwood.review(warn, used)
	if slices.Contains(r.names(), paper) {
		r.pulp.review(warn, used)
	}

	startsSteady := k.startsSteady() &&
		slices.ContainsFunc(r.products, func(p *product) bool { return p.ownStock == nil })
	if startsSteady && r.known.First+model.StartYears > k.Years.First+1 {
		warn("wood_products_short_history", "the production starts in %d, so the steady state is that of the run's "+
			"own first years, and their sink is near 0 by assumption; give earlier production or opening stocks",
			r.known.First)
	}
}
