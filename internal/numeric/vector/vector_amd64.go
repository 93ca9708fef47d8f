//go:build !purego

package vector

import "golang.org/x/sys/cpu"

var addScaled, scaleTo, addWeighted = addScaledPortable, scaleToPortable, addWeightedPortable

// packings holds, for each choice of lanes, the halves of numbers in the order that puts the chosen first.
var packings [1 << Lanes][2 * Lanes]uint32

func init() {
	if cpu.X86.HasAVX2 {
		addScaled = addScaledAVX2
		scaleTo = scaleToAVX2
		addWeighted = addWeightedAVX2
	}
	for chosen := range packings {
		halves := packings[chosen][:0]
		for lane := range uint32(Lanes) {
			if chosen>>lane&1 == 1 {
				halves = append(halves, 2*lane, 2*lane+1)
			}
		}
	}
}

// leading returns how many of the values fill whole vectors. The functions named after vectors do
// those, and return their number.
func leading(values []float64) int {
	if !cpu.X86.HasAVX2 {
		return 0
	}
	return len(values) &^ (Lanes - 1)
}

func fillVectors(to []float64, value float64) int {
	n := leading(to)
	if n > 0 {
		fillAVX2(to[:n], value)
	}
	return n
}

func multiplyVectors(to, a, b []float64) int {
	n := leading(to)
	if n > 0 {
		multiplyAVX2(to[:n], a, b)
	}
	return n
}

func addProductsVectors(to []float64, products []Product) int {
	n := leading(to)
	if n > 0 && len(products) > 0 {
		addProductsAVX2(to[:n], products)
	}
	return n
}

func interleaveVectors(to []float64, series *[Lanes][]float64) int {
	n := leading(series[0])
	if n > 0 {
		interleaveAVX2(to[:Lanes*n], series)
	}
	return n
}

func deinterleaveVectors(series *[Lanes][]float64, from []float64) int {
	n := leading(series[0])
	if n > 0 {
		deinterleaveAVX2(series, from[:Lanes*n])
	}
	return n
}

func addKnownVectors(to, from []float64) int {
	n := leading(to)
	if n > 0 {
		addKnownAVX2(to[:n], from)
	}
	return n
}

func siftVectors(c *Counts, inside, values []float64, low, high float64) int {
	n := leading(values)
	if n > 0 {
		c.Below, c.AtLow, c.Inside, c.AtHigh = siftAVX2(inside, values[:n], low, high, &packings)
	}
	return n
}

// finiteVectors returns how many of the first values are finite, in whole eights.
func finiteVectors(values []float64) int {
	if !cpu.X86.HasAVX2 {
		return 0
	}
	return finiteAVX2(values)
}

// finiteOrVectors is FiniteOr for so many of the first values.
func finiteOrVectors(nan float64, values []float64) (checked int, holds bool) {
	n := leading(values)
	return n, n == 0 || finiteOrAVX2(nan, values[:n])
}

// equalVectors returns how many of the first bytes are equal, as far as they fill whole vectors.
func equalVectors(a, b []byte) int {
	if !cpu.X86.HasAVX2 {
		return 0
	}
	return equalAVX2(a, b[:len(a)])
}

func splitVectors(planes []byte, values []float64) int {
	const atOnce = 32
	n := leading(values) &^ (atOnce - 1)
	if n > 0 {
		splitAVX2(planes, values[:n], len(values))
	}
	return n
}

//go:noescape
func finiteAVX2(values []float64) int

//go:noescape
func finiteOrAVX2(nan float64, values []float64) bool

//go:noescape
func equalAVX2(a, b []byte) int

//go:noescape
func splitAVX2(planes []byte, values []float64, stride int)

func addScaledAVX2(to []float64, scale float64, from []float64)

func scaleToAVX2(to []float64, scale float64, from []float64)

func addWeightedAVX2(to, weights, rows []float64)

//go:noescape
func fillAVX2(to []float64, value float64)

//go:noescape
func multiplyAVX2(to, a, b []float64)

//go:noescape
func addProductsAVX2(to []float64, products []Product)

//go:noescape
func interleaveAVX2(to []float64, series *[Lanes][]float64)

//go:noescape
func deinterleaveAVX2(series *[Lanes][]float64, from []float64)

//go:noescape
func addKnownAVX2(to, from []float64)

//go:noescape
func siftAVX2(inside, values []float64, low, high float64, order *[16][8]uint32) (below, atLow, kept, atHigh int)
