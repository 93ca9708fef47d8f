package othergases

import (
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

func placeOf(p *table.Panel, series int) stage.Place {
	return stage.Place{Region: p.Labels("region").At(series), SoilType: p.Labels("soil_type").At(series)}
}

// land is the forest of a place.
type land struct {
	stage.Place
	// categories starts with the remaining forest, or else has one that is the whole land.
	categories []category
}

// category is the part of a land that one UNFCCC code stands for.
type category struct {
	code string
	// area is nil if it is not known.
	area []float64
}

// bindLands returns the lands of the budget.
func (b *binder) bindLands() []*land {
	byPlace := map[stage.Place][]category{}
	if tracked := b.context.Panel("land_category"); tracked != nil {
		for i := range tracked.Count() {
			at := placeOf(tracked, i)
			c := category{
				code: stage.CategoryOfForest(tracked.Labels("previous_use").At(i)),
				area: tracked.Values("area_ha").Of(i),
			}
			if c.code == stage.RemainingForest {
				byPlace[at] = append([]category{c}, byPlace[at]...)
			} else {
				byPlace[at] = append(byPlace[at], c)
			}
		}
	}

	budget := b.context.Panel("budget")
	lands := make([]*land, budget.Count())
	for i := range lands {
		l := &land{Place: placeOf(budget, i)}
		l.categories = byPlace[l.Place]
		if l.categories == nil {
			l.categories = []category{{code: b.Category, area: budget.Values("area_ha").Of(i)}}
		}
		lands[i] = l
	}
	return lands
}

// portion is one category of a land, which takes its share by area of what happens on the land.
type portion struct {
	*land
	index int
}

func (p portion) share(y int) float64 {
	total := 0.0
	if len(p.categories) > 1 {
		for _, c := range p.categories {
			total += c.area[y]
		}
	}
	switch {
	case total > 0:
		return p.categories[p.index].area[y] / total
	case p.index == 0:
		return 1
	}
	return 0
}

// explain derives the portion's part of a figure of the whole land.
func (p portion) explain(whole *derivation.Term, y int) *derivation.Term {
	switch p.share(y) {
	case 1:
		return whole
	case 0:
		return derivation.Say("The category has no land.", derivation.Number(0))
	}
	var areas []*derivation.Term
	for _, c := range p.categories {
		areas = append(areas, derivation.Cell(&c.area[y]))
	}
	share := derivation.Div(derivation.Cell(&p.categories[p.index].area[y]), derivation.Sum("all categories", areas))
	return derivation.Say("The categories of land share it by their areas.", derivation.Mul(whole, share))
}
