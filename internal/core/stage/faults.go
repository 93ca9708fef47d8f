package stage

import (
	"fmt"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// WithLines names the table in which a Check finds a row of each series, with its
// file and line, where an input stands in for a stage's table.
func WithLines(name string) string { return name + " with lines" }

// FaultAt returns a fault at a cell of an input table.
func FaultAt(t *table.Table, row int, column, format string, args ...any) fault.Fault {
	f := fault.Newf(format, args...)
	f.Column = column
	if t.Has("file") {
		f.File = t.Texts("file").At(row)
		f.Line = max(0, int(t.Ints("line")[row]))
	}
	return f
}

// FaultIn returns a fault in an input table as a whole.
func FaultIn(t *table.Table, column, format string, args ...any) fault.Fault {
	if t.Len() == 0 {
		return fault.Fault{File: t.Schema().Name, Column: column, Problem: fmt.Sprintf(format, args...)}
	}
	f := FaultAt(t, 0, column, format, args...)
	f.Line = 0
	return f
}
