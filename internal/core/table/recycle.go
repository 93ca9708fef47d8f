package table

import (
	"cmp"
	"runtime"
	"slices"
	"sync"
)

// spare holds the number columns of recycled panels, in order of capacity. It is no sync.Pool, which
// every collection empties: the system then has to map the memory again.
var spare struct {
	sync.Mutex
	columns []spareColumn
	// panels counts those that have been recycled.
	panels int
}

type spareColumn struct {
	numbers []float64
	// panel is the count of panels when the column became spare.
	panel int
}

// leastRecycled is the length below which a column is cheap to collect.
const leastRecycled = 1 << 12

// recycled returns n numbers of any value, or nil if no spare memory fits.
func recycled(n int) []float64 {
	if n < leastRecycled {
		return nil
	}
	const mostLarger = 5 // a batch may be four times as large as another, and fresh adds a quarter
	spare.Lock()
	defer spare.Unlock()
	i := placeAmongSpare(n)
	if i == len(spare.columns) || cap(spare.columns[i].numbers) > mostLarger*n {
		return nil
	}
	numbers := spare.columns[i].numbers[:n]
	spare.columns = slices.Delete(spare.columns, i, i+1)
	return numbers
}

func placeAmongSpare(capacity int) int {
	i, _ := slices.BinarySearchFunc(spare.columns, capacity, func(column spareColumn, capacity int) int {
		return cmp.Compare(cap(column.numbers), capacity)
	})
	return i
}

// fresh returns n zeros in new memory. A batch's column gets room for a larger batch.
func fresh(n int) []float64 {
	const leastLarge = 50_000
	if n < leastLarge {
		return make([]float64, n)
	}
	return make([]float64, n, n+n/4)
}

// zeros returns n zeros, in recycled memory if there is some that fits.
func zeros(n int) []float64 {
	numbers := recycled(n)
	if numbers == nil {
		return fresh(n)
	}
	clear(numbers)
	return numbers
}

// Recycle gives the panel's numbers to later panels, which spares a large run most of
// its garbage. Nothing may use the panel, its Series or its Rows afterwards.
func (p *Panel) Recycle() {
	spare.Lock()
	defer spare.Unlock()
	spare.panels++
	for _, c := range p.columns {
		if cap(c.Floats) >= leastRecycled {
			column := spareColumn{numbers: c.Floats, panel: spare.panels}
			spare.columns = slices.Insert(spare.columns, placeAmongSpare(cap(c.Floats)), column)
		}
	}
	p.columns = nil

	// Columns that were read from a file come back without having been taken, so the unused must go.
	oldest := spare.panels - panelsKept*runtime.GOMAXPROCS(0)
	spare.columns = slices.DeleteFunc(spare.columns, func(c spareColumn) bool { return c.panel < oldest })
}

// panelsKept is the number of panels of a few batches.
const panelsKept = 40

// DropRecycled leaves the memory of recycled panels to the garbage collector.
func DropRecycled() {
	spare.Lock()
	defer spare.Unlock()
	spare.columns = nil
}
