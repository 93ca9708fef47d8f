package deforestation

import (
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
	"github.com/forestcarbon/forestcarbon/stages/internal/transitions"
)

// The stocks that cleared land had.
const (
	volume = iota
	trees
	groundVegetation
	deadWood
	litter
	soil
	stockCount
)

// deadStocks are those of dead organic matter and soil.
var deadStocks = [...]int{deadWood, litter, soil}

// stockKinds says where each stock is found.
var stockKinds = [stockCount]struct {
	name, unit string
	// table and column hold the forest's stock. In the table soil, ipccPool chooses the series.
	table, column, ipccPool string
	// clearedColumn holds what clearing took out of it, in soil_by_land_category and in deforestation.
	clearedColumn string
	// parameter is the default for where the run has no such stock.
	parameter string
}{
	volume:           {name: "volume", unit: "m3/ha", table: "growing_stock", column: "volume_m3"},
	trees:            {name: "tree carbon", unit: "t C/ha", table: "biomass", column: "carbon_t"},
	groundVegetation: {name: "ground vegetation", unit: "t C/ha", table: "ground_vegetation", column: "carbon_t"},
	deadWood: {
		name:          "dead wood",
		unit:          "t C/ha",
		table:         "soil",
		column:        "carbon_t",
		ipccPool:      "dead_wood",
		clearedColumn: "cleared_dead_wood_t",
		parameter:     "dead_wood_stock",
	},
	litter: {
		name:          "litter",
		unit:          "t C/ha",
		table:         "soil",
		column:        "carbon_t",
		ipccPool:      "litter",
		clearedColumn: "cleared_litter_t",
		parameter:     "litter_stock",
	},
	soil: {
		name:          "soil carbon",
		unit:          "t C/ha",
		table:         "soil",
		column:        "carbon_t",
		ipccPool:      "soil",
		clearedColumn: "cleared_soil_t",
		parameter:     "soil_reference_stock",
	},
}

// stock is what a hectare of a land's forest held when it was cleared.
type stock struct {
	// inRun says that the forest's stock is the sum of series, which may be none.
	inRun  bool
	series [][]float64
	// cleared holds the series of what the soil model gave up, if it tells.
	cleared [][]float64
	// fallback is the default, or nil.
	fallback *float64
	// perHectare is by year of clearing. Years before the run have that of its first.
	perHectare []float64
}

// land is the forest of one region and soil type that has some clearing.
type land struct {
	transitions.Place
	areaParts [][]float64
	clearings []*clearing
	stocks    [stockCount]stock
	// attributes are what its defaults were chosen by.
	attributes map[string]string
}

func (l *land) clearedArea(y int) (area float64) {
	for _, c := range l.clearings {
		area += *c.area.At(y)
	}
	return area
}

// fillStocks works out each stock a hectare, in the first year and in those that have clearing.
func (l *land) fillStocks() {
	for y := range l.stocks[volume].perHectare {
		area := l.clearedArea(y)
		if y > 0 && area == 0 {
			continue
		}
		before := max(0, y-1)
		for i := range l.stocks {
			s := &l.stocks[i]
			switch {
			case s.cleared != nil && y > 0:
				s.perHectare[y] = annual.Sum(s.cleared, y) / area
			case s.inRun:
				s.perHectare[y] = table.Ratio(annual.Sum(s.series, before), annual.Sum(l.areaParts, before))
			case s.fallback != nil:
				s.perHectare[y] = *s.fallback
			default:
				s.perHectare[y] = table.Null()
			}
		}
	}
}

// had returns a stock a hectare of the land that was cleared in year y.
func (l *land) had(kind, y int) float64 { return l.stocks[kind].perHectare[max(0, y)] }

// explainStock is had with its working.
func (l *land) explainStock(kind, y int, years table.Span) *derivation.Term {
	s := &l.stocks[kind]
	name := stockKinds[kind].name
	step := func(formula *derivation.Term, year int, note string) *derivation.Term {
		return derivation.Step(name+" a hectare", stockKinds[kind].unit, formula).Of(l.String(), year).Say(note)
	}
	switch {
	case s.cleared != nil && y > 0:
		var areas []*derivation.Term
		for _, c := range l.clearings {
			areas = append(areas, derivation.Cell(c.area.At(y)))
		}
		carbon := derivation.Sum("cleared carbon", derivation.Cells(s.cleared, y))
		return step(derivation.Div(carbon, derivation.Sum("cleared area", areas)), years.First+y,
			"What left the forest's soil with the cleared land.")
	case s.inRun:
		before := max(0, y-1)
		total := derivation.Sum(name, derivation.Cells(s.series, before))
		area := derivation.Sum("forest area", derivation.Cells(l.areaParts, before))
		return step(derivation.Div(total, area), years.First+before,
			"The forest's mean at the end of the year before the clearing, or else of the run's first.")
	}
	return derivation.Cell(s.fallback)
}
