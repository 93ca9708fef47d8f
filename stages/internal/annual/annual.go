// Package annual reads and fills the annual series that stages hand to one another.
package annual

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// Covers reports whether a panel has all of some years.
func Covers(p *table.Panel, years table.Span) bool {
	return p.Years.Has(years.First) && p.Years.Has(years.Last)
}

// Litter returns the table litter, or a fault if it lacks some years of the run.
func Litter(c *stage.Context, years table.Span) (*table.Panel, fault.List) {
	litter := c.Panel("litter")
	if litter.Count() == 0 || Covers(litter, years) {
		return litter, nil
	}
	short := stage.FaultIn(c.Table("litter"), "year", "the litter covers %d to %d, and the run %d to %d",
		litter.Years.First, litter.Years.Last, years.First, years.Last)
	return nil, fault.List{short.WithHint("add the rows, or change years")}
}

// Within returns some years of one series of a panel. They are NULL if the column is absent.
func Within(p *table.Panel, column string, series int, years table.Span) []float64 {
	return ColumnWithin(p, column, years)(series)
}

// ColumnWithin is Within for many series of one column.
func ColumnWithin(p *table.Panel, column string, years table.Span) func(series int) []float64 {
	values := p.Values(column)
	first := years.First - p.Years.First
	return func(series int) []float64 {
		if values.All == nil {
			return slices.Repeat([]float64{table.Null()}, years.Len())
		}
		return values.Of(series)[first : first+years.Len()]
	}
}

// MakeNull adds a column of NULLs to a panel.
func MakeNull(p *table.Panel, column string) table.Series {
	series := p.Make(column)
	table.FillNull(series.All)
	return series
}

// Sum adds up one year, counted from 0, of some series.
func Sum(series [][]float64, y int) (sum float64) {
	for _, values := range series {
		sum += values[y]
	}
	return sum
}
