package table

import "iter"

// Runs yields the first row and the end of each run of rows that agree in the
// named columns. In a sorted table, the leading columns of the key give its groups.
func (t *Table) Runs(names ...string) iter.Seq2[int, int] {
	return func(yield func(first, end int) bool) {
		compare := t.Comparer(names...)
		first := 0
		for end := 1; end <= t.n; end++ {
			if end == t.n || compare(int32(first), int32(end)) != 0 {
				if !yield(first, end) {
					return
				}
				first = end
			}
		}
	}
}
