package budget

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

const (
	deforestation     = "deforestation"
	drainWithClearing = "drain with the cleared trees"
)

// Clearing says how the forest that is cleared stands in the other tables. Its methods may be called on nil.
type Clearing struct {
	// InDrain says that the given drain includes the cleared trees. The fellings of growing_stock never do.
	InDrain bool
	// SoilGiven says that the soil is an input, so that no soil stage tells what carbon left with the land.
	SoilGiven bool
}

// clearedStocks gives, for each change of a living stock, the column of deforestation that left it.
var clearedStocks = map[string]struct{ name, column string }{
	"change of volume":            {"cleared volume", "volume_m3"},
	"change of trees":             {"cleared trees", "tree_carbon_t"},
	"change of ground vegetation": {"cleared ground vegetation", "ground_vegetation_carbon_t"},
}

// amend gives back to each change of stock what clearing took, since that is a loss of the land's new
// use. All that follows from those changes, by either method, is then of the forest alone.
func (c *Clearing) amend(columns []column) []column {
	if c == nil {
		return columns
	}
	var amended []column
	for _, declared := range columns {
		if declared.name == "land_use_transfer_t" && c.SoilGiven {
			declared.sources = []source{{table: deforestation, column: declared.name}}
		}
		cleared, isLiving := clearedStocks[declared.name]
		if !isLiving {
			amended = append(amended, declared)
			continue
		}
		whole := column{name: declared.name + " with clearing", changeOf: declared.changeOf}
		from := source{name: cleared.name, table: deforestation, column: cleared.column, coversAll: true}
		amended = append(amended, whole, column{name: cleared.name, sources: []source{from}}, column{
			name:         declared.name,
			plus:         []string{whole.name, cleared.name},
			operandNotes: map[string]string{cleared.name: "The loss of " + cleared.name + " belongs to the new use."},
		})
	}
	return append(amended, column{name: drainWithClearing, plus: []string{drain, "cleared volume"}})
}

// givenDrain names the column that sums to the drain as it was given.
func (c *Clearing) givenDrain() string {
	if c != nil && c.InDrain {
		return drainWithClearing
	}
	return drain
}

// warnOfClearing warns where a region's area falls and nothing says what became of the land. The message
// names no region, so that it comes once.
func (k *kernel) warnOfClearing(c *stage.Context) {
	if k.Clearing != nil {
		return
	}
	area := make([]float64, k.Years.Len())
	hasChange := false
	for i, l := range k.lands {
		addKnown(area, k.column("area_ha").stored.Of(i))
		hasChange = hasChange || slices.ContainsFunc(k.column("biomass_change_t").stored.Of(i), isFigure)
		if i+1 < len(k.lands) && k.lands[i+1].Region == l.Region {
			continue
		}
		if hasChange && falls(area) {
			c.Warn("clearing_not_estimated", "The area of forest falls in some years, in the country or a region. "+
				"The trees of that cleared land count as a loss of the forest, and deforestation is not estimated "+
				"apart: that takes inputs.land_transitions.")
			return
		}
		clear(area)
		hasChange = false
	}
}

func isFigure(v float64) bool { return !table.IsNull(v) }

// falls reports whether a series ever falls by more than its rounding.
func falls(values []float64) bool {
	for t := 1; t < len(values); t++ {
		if values[t] < values[t-1]*(1-balanceTolerance) {
			return true
		}
	}
	return false
}
