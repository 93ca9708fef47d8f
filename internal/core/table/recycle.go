package table

import (
	"cmp"
	"slices"
	"sync"
)

// spare holds the number columns of recycled panels, in order of capacity. It is no sync.Pool, which
// every collection empties: the system then has to map the memory again.
var spare struct {
	sync.Mutex
	columns [][]float64
}

// leastRecycled is the length below which a column is cheap to collect.
const leastRecycled = 1 << 12

// recycled returns n numbers of any value, or nil if no spare memory fits.
func recycled(n int) []float64 {
	if n < leastRecycled {
		return nil
	}
	const mostLarger = 3 // a batch may be twice as large as another
	spare.Lock()
	defer spare.Unlock()
	i := placeAmongSpare(n)
	if i < len(spare.columns) && cap(spare.columns[i]) <= mostLarger*n {
		numbers := spare.columns[i][:n]
		spare.columns = slices.Delete(spare.columns, i, i+1)
		return numbers
	}
	if i > 0 { // the new column takes the place of one that was too short, so that their number is bounded
		spare.columns = slices.Delete(spare.columns, i-1, i)
	}
	return nil
}

func placeAmongSpare(capacity int) int {
	i, _ := slices.BinarySearchFunc(spare.columns, capacity, func(column []float64, capacity int) int {
		return cmp.Compare(cap(column), capacity)
	})
	return i
}

// fresh returns n zeros in new memory. A batch's column gets room for a somewhat larger batch.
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
	for _, c := range p.columns {
		if cap(c.Floats) >= leastRecycled {
			spare.columns = slices.Insert(spare.columns, placeAmongSpare(cap(c.Floats)), c.Floats)
		}
	}
	p.columns = nil
}

// DropRecycled leaves the memory of recycled panels to the garbage collector.
func DropRecycled() {
	spare.Lock()
	defer spare.Unlock()
	spare.columns = nil
}
