package litter

import (
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
)

// land is a place with its computed litter, for what is given by the hectare or for a whole region.
type land struct {
	stage.Place
	families []*family
	// areas holds the area of each stratum by year.
	areas [][]float64
}

// bindLands groups the families by place, once all their litter is bound.
func (b *binder) bindLands() {
	byPlace := map[stage.Place]*land{}
	for _, f := range b.familyOrder {
		at := f.stratum.Place()
		if byPlace[at] == nil {
			byPlace[at] = &land{Place: at}
			b.lands = append(b.lands, byPlace[at])
		}
		byPlace[at].families = append(byPlace[at].families, f)
	}

	stock := b.context.Panel("growing_stock")
	if stock == nil || stock.Values("area_ha").All == nil {
		return
	}
	for i, stratum := range stage.Strata(stock) {
		if l := byPlace[stratum.Place()]; l != nil {
			l.areas = append(l.areas, stock.Values("area_ha").Of(i))
		}
	}
}

// area returns the land's area in a year, counted from 0. It is NULL if that of any stratum is.
func (l *land) area(y int) float64 { return annual.Sum(l.areas, y) }

// hasArea reports whether the area is known in each of some years.
func (l *land) hasArea(years table.Span) bool {
	for y := range years.Len() {
		if table.IsNull(l.area(y)) {
			return false
		}
	}
	return l.areas != nil
}
