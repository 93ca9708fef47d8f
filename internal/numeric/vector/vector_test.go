package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestEveryLengthGivesThePortableBits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := range 30 {
		from := make([]float64, n)
		got := make([]float64, n+2) // with a neighbour on each side
		for i := range from {
			from[i] = random.NormFloat64()
			got[i+1] = random.NormFloat64()
		}
		want := slices.Clone(got)
		AddScaled(got[1:n+1], 0.3, from)
		addScaledPortable(want[1:n+1], 0.3, from)
		if !slices.Equal(got, want) {
			t.Errorf("AddScaled of %d: got %v, want %v", n, got, want)
		}
		ScaleTo(got[1:n+1], 0.3, from)
		scaleToPortable(want[1:n+1], 0.3, from)
		if !slices.Equal(got, want) {
			t.Errorf("ScaleTo of %d: got %v, want %v", n, got, want)
		}
	}
}

func sameBits(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

func TestEveryLengthGivesWhatOneNumberAtATimeGives(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	numbers := func(n int) []float64 {
		values := make([]float64, n)
		for i := range values {
			values[i] = random.NormFloat64()
			if random.IntN(30) == 0 {
				values[i] = math.NaN()
			}
		}
		return values
	}
	for n := range 75 {
		a := numbers(n)
		b := numbers(n)
		rows := numbers(18 * n)
		weights := []float64{0.3, -2, 7}
		column := func(i, count int) (cells []float64) {
			for row := range count {
				cells = append(cells, rows[row*n+i])
			}
			return cells
		}
		// Each routine works on the years from first.
		for name, routine := range map[string]func(to []float64, first int){
			"Fill":       func(to []float64, _ int) { Fill(to, 7) },
			"MultiplyTo": func(to []float64, first int) { MultiplyTo(to, a[first:][:len(to)], b[first:][:len(to)]) },
			"AddProducts": func(to []float64, first int) {
				AddProducts(to, Product{0.3, 1.7, a[first:][:len(to)]}, Product{-2.1, 0.9, b[first:][:len(to)]})
			},
			"AddKnown": func(to []float64, first int) { AddKnown(to, a[first:][:len(to)]) },
			"AddWeighted": func(to []float64, first int) {
				if len(to) == n {
					AddWeighted(to, weights, rows[:len(weights)*n])
				} else {
					addWeightedPortable(to, weights, column(first, len(weights)))
				}
			},
			"AddRows": func(to []float64, first int) {
				if len(to) == n {
					AddRows(to, rows)
				} else {
					addWeightedPortable(to, slices.Repeat([]float64{1}, 18), column(first, 18))
				}
			},
		} {
			got := numbers(n + 2) // with a neighbour on each side
			want := slices.Clone(got)
			routine(got[1:n+1], 0)
			for i := range n {
				routine(want[i+1:i+2], i)
			}
			if !slices.EqualFunc(got, want, sameBits) {
				t.Errorf("%s of %d: got %v, want %v", name, n, got, want)
			}
		}
	}
}

func TestSiftingKeepsWhatIsInsideAndCountsTheRest(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	for n := range 200 {
		low := float64(random.IntN(4))
		high := low + float64(random.IntN(5))
		values := make([]float64, n%40)
		var want Counts
		var inside []float64
		for i := range values {
			v := float64(random.IntN(9))
			values[i] = v
			switch {
			case v < low:
				want.Below++
			case v == low:
				want.AtLow++
			case v < high:
				want.Inside++
				inside = append(inside, v)
			case v == high:
				want.AtHigh++
			}
		}
		if got := Sift(values, values, low, high); got != want || !slices.Equal(values[:got.Inside], inside) {
			t.Errorf("from %g to %g: got %+v and %v, want %+v and %v", low, high, got, values, want, inside)
		}
	}
}

// BenchmarkCentury sums 1000 series of 103 years.
func BenchmarkCentury(b *testing.B) {
	for name, add := range map[string]func([]float64, float64, []float64){
		"ours": AddScaled, "gonum": floats.AddScaled,
	} {
		b.Run(name, func(b *testing.B) {
			sum := make([]float64, 103)
			all := make([]float64, 103_000)
			for b.Loop() {
				for series := range slices.Chunk(all, len(sum)) {
					add(sum, 0.3, series)
				}
			}
		})
	}
}

func TestNaNAndInfinityAreFoundAnywhere(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 5))
	odd := []float64{math.NaN(), math.Copysign(math.NaN(), -1), math.Inf(1), math.Inf(-1), math.MaxFloat64}
	for range 3000 {
		values := make([]float64, random.IntN(40))
		for i := range values {
			if random.IntN(15) == 0 {
				values[i] = odd[random.IntN(len(odd))]
			}
		}
		first := slices.IndexFunc(append(values, math.NaN()), math.IsNaN)
		if got := FirstNaN(values); got != first {
			t.Fatalf("FirstNaN(%v) = %d, want %d", values, got, first)
		}
		isOdd := func(v float64) bool { return math.IsInf(v, 0) || math.IsNaN(v) && math.Signbit(v) }
		if got := FiniteOr(math.NaN(), values); got == slices.ContainsFunc(values, isOdd) {
			t.Fatalf("FiniteOr(NaN, %v) = %v", values, got)
		}
	}
}

func TestARunEndsAtTheFirstOtherValue(t *testing.T) {
	for n := 1; n < 80; n++ {
		for length := 1; length <= n; length++ {
			bytes := slices.Repeat([]byte{7}, n+1)
			codes := slices.Repeat([]int32{7}, n+1)
			nulls := slices.Repeat([]float64{math.NaN()}, n+1)
			if length < n {
				bytes[length] = 6
				codes[length] += 1 << 24
				nulls[length] = 1
			}
			got := [...]int{RunLength(bytes[:n]), RunLength(codes[:n]), RunLength(nulls[:n])}
			if got != [...]int{length, length, length} {
				t.Fatalf("a run of %d among %d values has the lengths %v", length, n, got)
			}
		}
	}
}

func TestInterleavingPutsAYearsValuesSideBySide(t *testing.T) {
	for n := range 14 {
		var series, again [Lanes][]float64
		for lane := range Lanes {
			again[lane] = make([]float64, n)
			for i := range n {
				series[lane] = append(series[lane], float64(i*Lanes+lane))
			}
		}
		all := make([]float64, n*Lanes)
		Interleave(all, &series)
		for i, v := range all {
			if v != float64(i) {
				t.Fatalf("series of %d values became %v", n, all)
			}
		}
		Deinterleave(&again, all)
		if !slices.EqualFunc(again[:], series[:], slices.Equal) {
			t.Errorf("%v came back as %v", series, again)
		}
	}
}
