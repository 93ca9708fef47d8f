// Package vector holds the loops that the budget's kernels and the Monte Carlo spend most
// of their time in. With AVX2 they are faster than gonum's, which use SSE2. Every product is
// rounded before it is added, so each processor gives the same bits.
package vector

import (
	"math"
	"slices"
)

// AddScaled adds scale times from to to, which must be as long.
func AddScaled(to []float64, scale float64, from []float64) {
	checkLengths(to, from)
	addScaled(to, scale, from)
}

// ScaleTo sets to to scale times from, which must be as long.
func ScaleTo(to []float64, scale float64, from []float64) {
	checkLengths(to, from)
	scaleTo(to, scale, from)
}

// Fill sets all of to to one value.
func Fill(to []float64, value float64) {
	for i := fillVectors(to, value); i < len(to); i++ {
		to[i] = value
	}
}

// MultiplyTo sets to to the products of a and b, which must be as long.
func MultiplyTo(to, a, b []float64) {
	checkLengths(to, a)
	checkLengths(to, b)
	for i := multiplyVectors(to, a, b); i < len(to); i++ {
		to[i] = a[i] * b[i]
	}
}

// AddKnown adds from to to, which must be as long. A NaN is left out of a sum, as a NULL is in SQL.
func AddKnown(to, from []float64) {
	checkLengths(to, from)
	for i := addKnownVectors(to, from); i < len(to); i++ {
		if math.IsNaN(to[i]) {
			to[i] = from[i]
		} else if !math.IsNaN(from[i]) {
			to[i] += from[i]
		}
	}
}

// AddWeighted adds each row in turn, times its weight, to to. The rows are as long as to, and lie
// one after another.
func AddWeighted(to, weights, rows []float64) {
	if len(rows) != len(to)*len(weights) {
		panic("vector: the rows do not match the weights")
	}
	if len(rows) > 0 {
		addWeighted(to, weights, rows)
	}
}

var ones = slices.Repeat([]float64{1}, 16)

// AddRows is AddWeighted with every weight 1.
func AddRows(to, rows []float64) {
	for len(rows) > 0 {
		count := len(ones)
		if len(rows) < count*len(to) {
			count = max(1, len(rows)/len(to))
		}
		AddWeighted(to, ones[:count], rows[:count*len(to)])
		rows = rows[count*len(to):]
	}
}

// Counts says where values lie in a range. A value that equals both ends is at the low one.
type Counts struct{ Below, AtLow, Inside, AtHigh int }

// Sift copies the values that lie strictly between low and high, in order, to the start of inside,
// and may overwrite the rest of it. inside must be as long as values, and may be the same slice.
func Sift(inside, values []float64, low, high float64) Counts {
	checkLengths(inside, values)
	var c Counts
	for _, v := range values[siftVectors(&c, inside, values, low, high):] {
		inside[c.Inside] = v
		c.Below += count(v < low)
		c.AtLow += count(v == low)
		c.Inside += count(v > low) & count(v < high)
		c.AtHigh += count(v == high)
	}
	if low == high {
		c.AtHigh = 0
	}
	return c
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

func checkLengths(to, from []float64) {
	if len(to) != len(from) {
		panic("vector: the lengths differ")
	}
}

func addScaledPortable(to []float64, scale float64, from []float64) {
	for i, v := range from[:len(to)] {
		to[i] += float64(scale * v)
	}
}

func scaleToPortable(to []float64, scale float64, from []float64) {
	for i, v := range from[:len(to)] {
		to[i] = scale * v
	}
}

func addWeightedPortable(to, weights, rows []float64) {
	for i, weight := range weights {
		addScaledPortable(to, weight, rows[i*len(to):])
	}
}
