package fit

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestEstimatesAreComparedInPairs(t *testing.T) {
	a := AgreementOf([]float64{10, 20, 30}, []float64{11, 22, 33})
	got := []float64{a.Difference, a.Slope, a.P}
	// With two degrees of freedom p = 1 − t/√(2 + t²), and here t² = 12.
	want := []float64{2, 1.1, 1 - math.Sqrt(12.0/14)}
	if !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("the difference, the slope and p are %v, want %v", got, want)
	}
}
