package vector

import (
	"encoding/binary"
	"math"
	"math/bits"
	"unsafe"
)

// FirstNaN returns the position of the first NaN, or else the number of values.
func FirstNaN(values []float64) int {
	i := finiteRun(values)
	for i < len(values) && !math.IsNaN(values[i]) {
		i++
		i += finiteRun(values[i:])
	}
	return i
}

// finiteRun returns the number of values before the first that is NaN or infinite.
func finiteRun(values []float64) int {
	i := finiteVectors(values)
	for i < len(values) && math.Abs(values[i]) <= math.MaxFloat64 {
		i++
	}
	return i
}

// FiniteOr reports whether each value is finite, or else has just the bits of one NaN.
func FiniteOr(nan float64, values []float64) bool {
	checked, holds := finiteOrVectors(nan, values)
	for _, v := range values[checked:] {
		if !(math.Abs(v) <= math.MaxFloat64) && math.Float64bits(v) != math.Float64bits(nan) {
			return false
		}
	}
	return holds
}

// RunLength returns how many of the first values, of which there must be one, have the same bits.
func RunLength[T byte | int32 | float64](values []T) int {
	if len(values) == 1 || values[0] < values[1] || values[0] > values[1] {
		return 1
	}
	size := int(unsafe.Sizeof(values[0]))
	all := unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), size*len(values))
	return 1 + commonPrefix(all[size:], all)/size
}

// commonPrefix returns how many of the first bytes of a are those of b, which must not be shorter.
func commonPrefix(a, b []byte) int {
	const word = 8
	n := equalVectors(a, b)
	for ; n+word <= len(a); n += word {
		if differing := binary.LittleEndian.Uint64(a[n:]) ^ binary.LittleEndian.Uint64(b[n:]); differing != 0 {
			return n + bits.TrailingZeros64(differing)/8
		}
	}
	for n < len(a) && a[n] == b[n] {
		n++
	}
	return n
}
