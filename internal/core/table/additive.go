package table

import (
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/schemas"
)

// Additive reports whether a column's sum over the rows of a year means something.
// An input's does not, since totals may stand beside their parts, nor does that of
// checks or draws, which overlap.
func Additive(t *schemas.Table, column string) bool {
	if t.Hidden || !slices.Contains(t.Key, "year") {
		return false
	}
	isInput := t.Index("line") >= 0
	overlaps := t.Index("code") >= 0 || t.Index("draw") >= 0
	if isInput || overlaps || column == "base_volume_m3" {
		return false
	}
	unit := strings.TrimSuffix(t.Columns[t.Index(column)].Unit, "/yr")
	return slices.Contains([]string{"ha", "m3", "t", "t C", "t CO2", "t CO2e"}, unit)
}

// IsByGas reports whether a column is in tonnes of each row's own gas, so that only rows of one gas add up.
func IsByGas(t *schemas.Table, column string) bool {
	return slices.Contains(t.Key, "gas") && t.Columns[t.Index(column)].Unit == "t/yr"
}
