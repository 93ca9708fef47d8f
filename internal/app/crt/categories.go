package crt

import (
	"cmp"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
)

// The codes of categories.
const (
	forestLand        = stage.ForestLand
	remainingForest   = stage.RemainingForest
	convertedToForest = "4.A.2"
	// unspecifiedConversion is no official code. It holds the gain of area that the conversions do not cover.
	unspecifiedConversion = "4.A.2.unspecified"

	woodProducts     = stage.HarvestedWoodProducts
	domesticProducts = "4.G(I)"
	exportedProducts = "4.G(II)"
)

// conversionFrom returns the category of land that was converted to forest from a use.
func conversionFrom(use string) string { return reportedCategory(stage.CategoryOfForest(use)) }

// conversionCategories lists the categories of land converted to forest.
func conversionCategories() (categories []string) {
	for _, use := range otherUses {
		categories = append(categories, conversionFrom(use.name))
	}
	return append(categories, unspecifiedConversion)
}

// The ends of the codes of wood products, after 4.G(I) or 4.G(II).
const (
	sawnwood      = ".1.a"
	woodPanels    = ".1.b"
	paperProducts = ".2.a"
	otherProducts = ".3"
)

func productCode(product string) string {
	codes := map[string]string{"sawnwood": sawnwood, "wood_panels": woodPanels, "paper": paperProducts}
	return cmp.Or(codes[product], otherProducts)
}

// markAbsentLand gives the key NO to land without area, and to its totals that are 0 or have no number.
func (r *reader) markAbsentLand() {
	for _, area := range r.totals.where(filter{quantity: landArea}) {
		land := area.filter
		land.quantity = ""
		onLand := r.totals.where(land)
		for year := r.years.First; year <= r.years.Last; year++ {
			hectares := area.in(year)
			if !hectares.isNumber() || hectares.value >= negligible {
				continue
			}
			area.set(year, notOccurring)
			for _, t := range onLand {
				if t.in(year).value == 0 {
					t.set(year, notOccurring)
				}
			}
		}
	}
}

// markUnrecordedConversions gives the key IE to the conversions that may be inside another row: all of them if
// the run has no areas of converted land, and else those that could be among the land of unspecified use.
func (r *reader) markUnrecordedConversions(hasAreas bool) {
	regions := r.regions
	if regions == nil {
		regions = []string{""}
	}
	for _, region := range regions {
		forest := r.totals.where(filter{category: forestLand, region: region})
		unspecifiedArea := forest.where(filter{quantity: landArea, category: unspecifiedConversion})
		for _, category := range conversionCategories() {
			recorded := forest.where(filter{category: category})
			for year := r.years.First; year <= r.years.Last; year++ {
				mayBeUnspecified := unspecifiedArea.occurIn(year) && !recorded.occurIn(year)
				if !hasAreas || mayBeUnspecified {
					r.markIncluded(category, forest, year)
				}
			}
		}
	}
}

// markIncluded says that in a year a category is inside the given totals.
func (r *reader) markIncluded(category string, whole totals, year int) {
	for _, t := range whole {
		name := t.filter
		name.category = category
		r.total(t.quantity, name).add(year, t.in(year).elsewhere())
	}
}
