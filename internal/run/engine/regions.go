package engine

import (
	"cmp"
	"hash/fnv"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// noBatch marks a region without land.
const noBatch = -1

// regions holds the size and the batch of each region, by its code among the names.
type regions struct {
	names        table.Texts
	sizes, batch []int32
	// firsts names the first region of each batch.
	firsts []string
}

// find returns the code of a name, or -1. It is quick if that is the code that the name has in its own table.
func (r *regions) find(name string, own int) int32 {
	if own < len(r.names.Names) && r.names.Names[own] == name {
		return int32(own)
	}
	return r.names.Find(name)
}

// countSeries counts each region's strata, or the like, in a sorted table whose
// key ends in a year.
func (r *regions) countSeries(t *table.Table) {
	key := t.Schema().Key
	regions := t.Texts("region")
	counts := make([]int32, len(regions.Names))
	var labels [][]int32
	for _, column := range key[:len(key)-1] {
		labels = append(labels, t.Texts(column).Codes)
	}
	startsSeries := func(row int) bool {
		return row == 0 || slices.ContainsFunc(labels, func(codes []int32) bool { return codes[row] != codes[row-1] })
	}
	for row, region := range regions.Codes {
		if region >= 0 && startsSeries(row) { // a row without a region is for every batch
			counts[region]++
		}
	}

	if r.sizes == nil {
		r.names.Names = slices.Clip(regions.Names)
		r.sizes = counts
		return
	}
	for own, name := range regions.Names {
		if code := r.find(name, own); code >= 0 {
			r.sizes[code] += counts[own]
		} else if counts[own] > 0 {
			r.names.Code(name)
			r.sizes = append(r.sizes, counts[own])
		}
	}
}

// assign cuts the regions, in order of name, into batches, and returns their number. Whether a
// batch ends at a region depends on that region's name and size, so that adding, removing
// or editing a region leaves nearly all other batches as they were.
func (r *regions) assign() (count int) {
	// Other bounds would keep a stored run's batches from being compared with a new run's.
	const (
		least = batchStrata / 2
		most  = 2 * batchStrata
	)
	names := r.names.Names
	order := make([]int32, 0, len(names))
	for code, size := range r.sizes {
		if size > 0 {
			order = append(order, int32(code))
		}
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(names[a], names[b]) })

	r.batch = slices.Repeat([]int32{noBatch}, len(names))
	filled := 0
	for _, code := range order {
		if filled == 0 {
			r.firsts = append(r.firsts, names[code])
		}
		r.batch[code] = int32(len(r.firsts) - 1)
		size := int(r.sizes[code])
		filled += size
		mayEndBatch := int(hashName(names[code])%least) < size
		if filled >= least && mayEndBatch || filled >= most {
			filled = 0
		}
	}
	return max(1, len(r.firsts))
}

// batchOf returns the batch of a name with a code in its own table. A region without land goes where its
// name falls, so that a stage can refuse a misspelt one as it does in a run of one batch.
func (r *regions) batchOf(name string, own int) int32 {
	if code := r.find(name, own); code >= 0 && r.batch[code] != noBatch {
		return r.batch[code]
	}
	next, _ := slices.BinarySearch(r.firsts, name)
	return int32(max(0, next-1))
}

// hashName returns 32 bits that are evenly spread even for names that differ in one letter.
func hashName(name string) uint64 {
	const goldenRatio = 0x9e3779b97f4a7c15 // of 2^64, as in Fibonacci hashing
	hash := fnv.New64a()
	hash.Write([]byte(name))
	return (hash.Sum64() * goldenRatio) >> 32
}
