package landuse

import (
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
	"github.com/forestcarbon/forestcarbon/stages/internal/transitions"
)

// stand is a stratum with trees.
type stand struct {
	area, age []float64
	// carbon has a series for each compartment.
	carbon [][]float64
}

// stands is the strata of one land.
type stands []stand

// bindStands returns the stands of each land, or nil if the run has no biomass.
func bindStands(c *stage.Context, years table.Span) map[transitions.Place]stands {
	biomass := c.Panel("biomass")
	if biomass == nil {
		return nil
	}
	stock := c.Panel("growing_stock")
	seriesOf := map[stage.Stratum]int{}
	for i, stratum := range stage.Strata(stock) {
		seriesOf[stratum] = i
	}

	unknown := make([]float64, years.Len())
	table.FillNull(unknown)
	byPlace := map[transitions.Place]stands{}
	stage.EachStratum(biomass, func(stratum stage.Stratum, first, end int) {
		s := stand{area: unknown, age: unknown}
		if i, ok := seriesOf[stratum]; ok {
			s.area = annual.Within(stock, "area_ha", i, years)
			s.age = annual.Within(stock, "stand_age", i, years)
		}
		for i := first; i < end; i++ {
			s.carbon = append(s.carbon, annual.Within(biomass, "carbon_t", i, years))
		}
		at := transitions.PlaceOf(stratum)
		byPlace[at] = append(byPlace[at], s)
	})
	return byPlace
}

// isYoung reports whether the stand's age in year y is within the transition period, in whole years.
func (s *stand) isYoung(y, transition int) bool {
	return s.age[y] < float64(transition+1) && !table.IsNull(s.area[y])
}

// measure returns the carbon in all trees in year y, and the mean yearly growth of a hectare of the young
// stands: their carbon divided by area × age. The growth is NULL if there is no such stand.
func (all stands) measure(y, transition int) (carbon, youngGrowth float64) {
	var youngCarbon, hectareYears float64
	for i := range all {
		s := &all[i]
		own := annual.Sum(s.carbon, y)
		carbon += own
		if s.isYoung(y, transition) {
			youngCarbon += own
			hectareYears += s.area[y] * s.age[y]
		}
	}
	return carbon, table.Ratio(youngCarbon, hectareYears)
}

// explainCarbon is the carbon of measure with its working.
func (all stands) explainCarbon(y int) *derivation.Term {
	var cells []*derivation.Term
	for _, s := range all {
		cells = append(cells, derivation.Cells(s.carbon, y)...)
	}
	return derivation.Sum("all tree carbon", cells)
}

// explainGrowth is the growth of measure with its working.
func (all stands) explainGrowth(y, transition int) *derivation.Term {
	var carbon, hectareYears []*derivation.Term
	for _, s := range all {
		if s.isYoung(y, transition) {
			carbon = append(carbon, derivation.Cells(s.carbon, y)...)
			hectareYears = append(hectareYears, derivation.Mul(derivation.Cell(&s.area[y]), derivation.Cell(&s.age[y])))
		}
	}
	growth := derivation.Div(derivation.Sum("carbon of young stands", carbon), derivation.Add(hectareYears...))
	return derivation.Step("growth of young stands", "t C/ha/yr", growth).
		Say("The mean yearly growth of the inventory's stands that are no older than the transition period.")
}
