package landuse

import (
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
	"github.com/forestcarbon/forestcarbon/stages/internal/transitions"
)

// The values of previous_use that no input holds.
const (
	remainingForest = "forest"
	UnspecifiedUse  = "unspecified"
)

// MaxUses counts the IPCC's five previous uses, and UnspecifiedUse.
const MaxUses = 6

// Conversion is a row of land_use_change that brings land to the forest. Its area may be 0.
type Conversion struct {
	// Use is a position in the land's Uses.
	Use int
	// Year counts from the run's first, and may be negative.
	Year int
	// Area, SoilCarbon and BiomassGrowth point at the row's cells.
	Area, SoilCarbon, BiomassGrowth *float64
}

// Land is the forest of one region and soil type.
type Land struct {
	Region, SoilType string
	// Strata holds the area of each of its parts by year.
	Strata [][]float64
	// Uses names what it was converted from, ending in UnspecifiedUse, if that is tracked.
	Uses        []string
	Conversions []Conversion
}

// SumArea sets area to the land's area in each year.
func (l *Land) SumArea(area []float64) {
	clear(area)
	for _, series := range l.Strata {
		vector.AddKnown(area[:len(series)], series)
	}
}

// AddCategories adds a series for the remaining forest and one for each use, and
// returns the first.
func (l *Land) AddCategories(to *table.Panel) int {
	first := to.Add(l.Region, l.SoilType, remainingForest)
	for _, use := range l.Uses {
		to.Add(l.Region, l.SoilType, use)
	}
	return first
}

// conversion returns the conversion of a use and year, or nil.
func (l *Land) conversion(use, y int) *Conversion {
	for i := range l.Conversions {
		if c := &l.Conversions[i]; c.Use == use && c.Year == y && *c.Area > 0 {
			return c
		}
	}
	return nil
}

// BindLands returns the land of growing_stock, or none if it has no areas. It adds the
// conversions of the table land_use_change if there is a transition period.
func BindLands(c *stage.Context, years table.Span, transition int) ([]*Land, error) {
	stock := c.Panel("growing_stock")
	hasAreas := stock != nil && stock.Values("area_ha").All != nil && annual.Covers(stock, years)
	if !hasAreas {
		if transition > 0 {
			return nil, fault.Newf("converted land needs the forest's area in every year").
				WithHint("give the inventories' area_ha")
		}
		return nil, nil
	}

	var lands []*Land
	byPlace := make(map[transitions.Place]*Land, len(stock.Labels("region").Names))
	areas := annual.ColumnWithin(stock, "area_ha", years)
	for i, stratum := range stage.Strata(stock) {
		at := transitions.PlaceOf(stratum)
		l := byPlace[at]
		if l == nil {
			l = &Land{Region: at.Region, SoilType: at.SoilType}
			byPlace[at] = l
			lands = append(lands, l)
		}
		l.Strata = append(l.Strata, areas(i))
	}
	if transition == 0 {
		return lands, nil
	}

	forests := transitions.Forests(c, years)
	for at, l := range byPlace {
		if forest := forests[at]; forest != nil {
			l.addConversions(forest, table.Span{First: 1 - transition, Last: years.Len() - 1})
		}
		l.Uses = append(l.Uses, UnspecifiedUse)
	}
	return lands, nil
}

// addConversions adds those of some years, which count from the run's first. Where the losses are known
// too, the land takes its area from the same table, so that the three always agree.
func (l *Land) addConversions(forest *transitions.Forest, years table.Span) {
	if forest.Stayed != nil {
		l.Strata = forest.AreaParts()
	}
	for use, gain := range forest.Gains {
		l.Uses = append(l.Uses, gain.Use)
		area := gain.Column(transitions.Area)
		soilCarbon := gain.Column(transitions.SoilCarbon)
		growth := gain.Column(transitions.BiomassGrowth)
		for y := years.First; y <= years.Last; y++ {
			l.Conversions = append(l.Conversions, Conversion{
				Use:           use,
				Year:          y,
				Area:          area.At(y),
				SoilCarbon:    soilCarbon.At(y),
				BiomassGrowth: growth.At(y),
			})
		}
	}
}
