//go:build !purego

package vector

import "golang.org/x/sys/cpu"

var addScaled, scaleTo, addWeighted = addScaledPortable, scaleToPortable, addWeightedPortable

const lanes = 4

// packings holds, for each choice of lanes, the halves of numbers in the order that puts the chosen first.
var packings [1 << lanes][2 * lanes]uint32

func init() {
	if cpu.X86.HasAVX2 {
		addScaled = addScaledAVX2
		scaleTo = scaleToAVX2
		addWeighted = addWeightedAVX2
	}
	for chosen := range packings {
		halves := packings[chosen][:0]
		for lane := range uint32(lanes) {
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
	return len(values) &^ (lanes - 1)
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
func splitAVX2(planes []byte, values []float64, stride int)

func addScaledAVX2(to []float64, scale float64, from []float64)

func scaleToAVX2(to []float64, scale float64, from []float64)

func addWeightedAVX2(to, weights, rows []float64)

//go:noescape
func fillAVX2(to []float64, value float64)

//go:noescape
func multiplyAVX2(to, a, b []float64)

//go:noescape
func addKnownAVX2(to, from []float64)

//go:noescape
func siftAVX2(inside, values []float64, low, high float64, order *[16][8]uint32) (below, atLow, kept, atHigh int)
