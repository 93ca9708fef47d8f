package trees

import (
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// write makes a table of structs and gives it in the order of its key.
func write[T any](c *stage.Context, name string, rows []T) {
	t := table.FromStructs(name, rows)
	t.Sort()
	c.Write(t)
}

// placed puts the faults of err that name no file at a cell of an input.
func placed(err error, t *table.Table, row int, column string) fault.List {
	faults := fault.Of(err)
	if faults == nil && err != nil {
		faults = fault.List{{Problem: err.Error()}}
	}
	for i, f := range faults {
		if f.File == "" {
			faults[i] = stage.FaultAt(t, row, column, "%s", f.Problem).WithHint("%s", f.Hint)
		}
	}
	return faults
}

// groupBy lists the numbers from 0 to n−1 by their key, and the keys in order of
// first appearance.
func groupBy[K comparable](n int, key func(int) K) ([]K, map[K][]int) {
	var keys []K
	groups := map[K][]int{}
	for i := range n {
		k := key(i)
		if groups[k] == nil {
			keys = append(keys, k)
		}
		groups[k] = append(groups[k], i)
	}
	return keys, groups
}
