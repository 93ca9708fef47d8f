package fit

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Agreement says how a second estimate of some things agrees with a first. What is unknown is NaN.
type Agreement struct {
	// Difference is the mean of second less first, and P its two-sided p-value by the paired t-test.
	Difference, P float64
	// Slope is that of the regression of second on first, and SlopeSE its standard error.
	Slope, SlopeSE float64
}

// AgreementOf compares two estimates of each of one or more things.
func AgreementOf(first, second []float64) Agreement {
	n := len(first)
	differences := floats.SubTo(make([]float64, n), second, first)
	mean, sd := stat.MeanStdDev(differences, nil)
	a := Agreement{Difference: mean, P: math.NaN(), Slope: math.NaN(), SlopeSE: math.NaN()}
	if sd > 0 {
		t := math.Abs(mean) / stat.StdErr(sd, float64(n))
		a.P = 2 * distuv.StudentsT{Sigma: 1, Nu: float64(n - 1)}.Survival(t)
	}

	x := mat.NewDense(n, 2, nil)
	for i, v := range first {
		x.SetRow(i, []float64{1, v})
	}
	if line, err := Linear(x, second, nil); err == nil {
		a.Slope = line.Coefficients[1]
		a.SlopeSE = line.SE(1)
	}
	return a
}
