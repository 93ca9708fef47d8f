package vector

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestSplitBytesPutsEachByteInItsPlane(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 4))
	for n := range 110 {
		values := make([]float64, n)
		for i := range values {
			values[i] = math.Float64frombits(random.Uint64())
		}
		planes := make([]byte, 8*n+1)
		SplitBytes(planes[:8*n], values)
		for at, got := range planes[:8*n] {
			if want := byte(math.Float64bits(values[at%n]) >> (8 * (at / n))); got != want {
				t.Fatalf("of %d values, byte %d is %d, want %d", n, at, got, want)
			}
		}
		if planes[8*n] != 0 {
			t.Fatalf("splitting %d values wrote past the planes", n)
		}
	}
}
