package read

import (
	"fmt"
	"math"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// Join makes one sorted table of those read from several files, taking over the
// first. A key that two of them share is a fault, unless it is of a reported figure on which they agree.
func Join(parts []*table.Table) (*table.Table, error) {
	whole := parts[0]
	if len(parts) == 1 {
		return whole, nil
	}
	for _, part := range parts[1:] {
		whole.Append(part)
	}
	whole.Sort()
	if whole.Schema().Name == "reported" {
		whole = withoutRepeatedFigures(whole)
	}
	place := func(row int32) fault.Fault {
		if !whole.Has("line") {
			return fault.Fault{File: whole.Schema().Name}
		}
		return fault.Fault{File: whole.Texts("file").At(int(row)), Line: max(0, int(whole.Ints("line")[row]))}
	}
	var faults fault.List
	b := builder{schema: whole.Schema(), table: whole}
	for rows := range b.groups(b.schema.Key) {
		if len(rows) > 1 && len(faults) < maxFaults {
			f := place(rows[1])
			f.Problem = fmt.Sprintf("duplicate key: %s is also in %v", b.describe(rows[0]), place(rows[0]))
			faults.Add(f.WithHint("leave it out of one of the files, with select"))
		}
	}
	return whole, faults.Err()
}

// withoutRepeatedFigures keeps once a figure that several files give alike, as each official workbook of a
// submission does for the earlier years.
func withoutRepeatedFigures(reported *table.Table) *table.Table {
	const rounding = 1e-9
	values := reported.Floats("value")
	b := builder{schema: reported.Schema(), table: reported}
	var kept []int32
	for rows := range b.groups(b.schema.Key) {
		first := values[rows[0]]
		kept = append(kept, rows[0])
		for _, row := range rows[1:] {
			if !(math.Abs(values[row]-first) <= rounding*math.Abs(first)) {
				kept = append(kept, row)
			}
		}
	}
	return reported.Take(kept)
}
