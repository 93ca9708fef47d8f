package vector

import (
	"encoding/binary"
	"math"
)

// SplitBytes writes the lowest byte of every value, then the next byte of every value, and so on. planes
// must have eight bytes for each value.
func SplitBytes(planes []byte, values []float64) {
	n := len(values)
	if len(planes) != 8*n {
		panic("vector: the lengths differ")
	}
	i := splitVectors(planes, values)
	for ; i+8 <= n; i += 8 {
		// Eight values are a square of bytes, which is transposed by swapping ever smaller corners.
		const (
			halves   = 0x00000000ffffffff
			quarters = 0x0000ffff0000ffff
			eighths  = 0x00ff00ff00ff00ff
		)
		v := (*[8]float64)(values[i:])
		a, e := swapBits(math.Float64bits(v[0]), math.Float64bits(v[4]), 32, halves)
		b, f := swapBits(math.Float64bits(v[1]), math.Float64bits(v[5]), 32, halves)
		c, g := swapBits(math.Float64bits(v[2]), math.Float64bits(v[6]), 32, halves)
		d, h := swapBits(math.Float64bits(v[3]), math.Float64bits(v[7]), 32, halves)
		a, c = swapBits(a, c, 16, quarters)
		b, d = swapBits(b, d, 16, quarters)
		e, g = swapBits(e, g, 16, quarters)
		f, h = swapBits(f, h, 16, quarters)
		a, b = swapBits(a, b, 8, eighths)
		c, d = swapBits(c, d, 8, eighths)
		e, f = swapBits(e, f, 8, eighths)
		g, h = swapBits(g, h, 8, eighths)
		for plane, word := range [8]uint64{a, b, c, d, e, f, g, h} {
			binary.LittleEndian.PutUint64(planes[plane*n+i:], word)
		}
	}
	for ; i < n; i++ {
		for plane := range 8 {
			planes[plane*n+i] = byte(math.Float64bits(values[i]) >> (8 * plane))
		}
	}
}

// swapBits swaps the bits of y that are under the mask with those of x that are so much higher.
func swapBits(x, y uint64, shift int, mask uint64) (uint64, uint64) {
	differing := (x>>shift ^ y) & mask
	return x ^ differing<<shift, y ^ differing
}
