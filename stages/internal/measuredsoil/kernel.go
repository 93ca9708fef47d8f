package measuredsoil

import (
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/series"
	"github.com/forestcarbon/forestcarbon/models/measuredstock"
)

// kernel is the bound stage. In its methods y is a year, counted from 0.
type kernel struct {
	settings
	records []*record
	pools   []*pool
	// unmeasured names the lands that lack a pool which others have.
	unmeasured []pool

	out                     *table.Panel
	stock, change, transfer table.Series
}

func (k *kernel) allocate() *table.Panel {
	k.out = table.NewPanel(outputTable, k.Years)
	for _, p := range k.pools {
		k.out.Add(p.region, p.soilType, p.name)
	}
	k.stock = k.out.Make("carbon_t")
	k.change = k.out.Make("net_change_t")
	k.transfer = k.out.Make("land_use_transfer_t")
	return k.out
}

func (k *kernel) compute() error {
	for _, r := range k.records {
		for i, cell := range r.cells {
			r.values[i] = *cell
		}
	}
	table.FillNull(k.stock.All)
	table.FillNull(k.change.All)
	table.FillNull(k.transfer.All)
	for i, p := range k.pools {
		if p.isStock() {
			k.fillStocks(i, p)
			continue
		}
		for y := 1; y < k.Years.Len(); y++ {
			k.change.Of(i)[y] = k.total(p, y)
		}
	}
	return nil
}

func (k *kernel) fillStocks(i int, p *pool) {
	stock := k.stock.Of(i)
	for y := range stock {
		stock[y] = k.total(p, y)
	}
	if !p.hasChange() {
		return
	}
	for y := 1; y < len(stock); y++ {
		change := stock[y] - stock[y-1]
		if k.hasTransfers(p) {
			transfer := measuredstock.Transfer(stock[y-1], stock[y], p.area(y-1), p.area(y))
			k.transfer.Of(i)[y] = transfer
			change -= transfer
		}
		k.change.Of(i)[y] = change
	}
}

func (k *kernel) hasTransfers(p *pool) bool { return k.Transfers && p.hasAreas }

// total returns a pool's stock or rate. A total for both soil types is shared between them by area.
func (k *kernel) total(p *pool, y int) (total float64) {
	for _, q := range p.parts {
		value := q.at(k.Years.First + y)
		switch {
		case q.perHectare:
			value *= sumAreas(q.ownAreas, y)
		case q.lands > 1 && sumAreas(q.areas, y) > 0:
			value *= sumAreas(q.ownAreas, y) / sumAreas(q.areas, y)
		case q.lands > 1:
			value /= float64(q.lands)
		}
		total += value
	}
	return total
}

// at returns the record's figure in a calendar year. Beyond its years a stock keeps its trend, and so a rate holds.
func (r *record) at(year int) float64 {
	if r.isStock {
		return measuredstock.At(r.years, r.values, year)
	}
	return series.At(r.years, r.values, year)
}

func (p *pool) area(y int) (area float64) {
	for _, q := range p.parts {
		area += sumAreas(q.ownAreas, y)
	}
	return area
}

func sumAreas(areas [][]float64, y int) (sum float64) {
	for _, area := range areas {
		if !table.IsNull(area[y]) {
			sum += area[y]
		}
	}
	return sum
}

func (k *kernel) review(c *stage.Context) {
	for _, p := range k.unmeasured {
		c.Warn("pool_not_measured", "%s has no measurements on %s soil in %s, so it is not estimated there",
			p.name, p.soilType, p.region).Region = p.region
	}
	for _, r := range k.records {
		first := r.years[0]
		last := r.years[len(r.years)-1]
		switch {
		case r.lands == 0:
		case r.isStock && first == last:
			c.Warn("pool_not_measured",
				"a stock of %s was measured only in %d, so its change is not estimated; add another year, or "+
					"give a rate",
				r.pool, first).Region = r.Region
		case first < last && (k.Years.First+1 < first || last < k.Years.Last):
			c.Note("pool_extrapolated",
				"Measurements of %s cover %d to %d. The years outside them keep the nearest rate of change.",
				r.pool, first, last).Region = r.Region
		}
	}
}
