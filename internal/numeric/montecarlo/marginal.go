package montecarlo

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// Shape names a family of distributions.
type Shape string

// The shapes.
const (
	Normal     Shape = "normal"
	Lognormal  Shape = "lognormal"
	Triangular Shape = "triangular"
	Uniform    Shape = "uniform"
	Beta       Shape = "beta"
)

// Limits are the least and greatest values that have physical meaning. An open
// end is infinite.
type Limits struct{ Low, High float64 }

// Unlimited is the limits of a variable of either sign.
var Unlimited = Limits{math.Inf(-1), math.Inf(1)}

// Clamp returns the value within the limits that is nearest to v.
func (l Limits) Clamp(v float64) float64 { return min(max(v, l.Low), l.High) }

// Marginal is the distribution of one variable. Its mean is the variable.
type Marginal struct {
	Shape    Shape
	Mean, SD float64
	// Narrowed tells that a normal was cut so much that SD is below what was asked.
	Narrowed bool

	// deviation maps a standard normal deviate to value less mean, and rises with it.
	deviation func(z float64) float64
	// logarithmic is nil unless deviation is that of a lognormal.
	logarithmic *lognormal
	// isSlow tells that deviation solves an equation.
	isSlow bool
}

// lognormal splits a deviation at its exponential, which a Batch takes of many at once.
type lognormal struct{ mean, sigma, variance float64 }

func (l *lognormal) exponent(z float64) float64 { return float64(l.sigma*z) - l.variance/2 }

func (l *lognormal) deviation(power float64) float64 { return l.mean * (power - 1) }

// remote is the deviate beyond which a limit is too rarely met to matter.
const remote = 5

// NewMarginal returns the distribution of a mean and a positive standard deviation
// that stays within the limits, or an error in words if the shape has none.
func NewMarginal(shape Shape, mean, sd float64, limits Limits) (Marginal, error) {
	m := Marginal{Shape: shape, Mean: mean, SD: sd}
	if mean <= limits.Low || mean >= limits.High {
		return m, fmt.Errorf("%g is at its physical limit, so any error would shift its mean", mean)
	}
	switch shape {
	case Uniform:
		return NewSpan(shape, mean, Limits{mean - math.Sqrt(3)*sd, mean + math.Sqrt(3)*sd}, limits)
	case Triangular:
		return NewSpan(shape, mean, Limits{mean - math.Sqrt(6)*sd, mean + math.Sqrt(6)*sd}, limits)
	case Lognormal:
		return m, m.lognormal(limits)
	case Beta:
		return m, m.beta(limits)
	}
	m.normal(limits)
	return m, nil
}

// normal cuts both tails as far as the nearer limit needs, which keeps the mean.
func (m *Marginal) normal(limits Limits) {
	sd := m.SD
	cut := min(m.Mean-limits.Low, limits.High-m.Mean) / sd
	if cut > 2*remote {
		m.deviation = func(z float64) float64 { return sd * z }
		return
	}
	tail := distuv.UnitNormal.CDF(-cut)
	m.deviation = func(z float64) float64 {
		return math.Copysign(sd*mathext.NormalQuantile(tail+(1-2*tail)*distuv.UnitNormal.CDF(-math.Abs(z))), z)
	}
	m.SD *= math.Sqrt(1 - 2*cut*distuv.UnitNormal.Prob(cut)/(1-2*tail))
	m.Narrowed = m.SD < 0.99*sd
}

// lognormal keeps the variable's sign.
func (m *Marginal) lognormal(limits Limits) error {
	mean := m.Mean
	if mean == 0 {
		return errors.New("a lognormal error needs a figure other than 0")
	}
	variance := math.Log1p(m.SD * m.SD / (mean * mean))
	l := &lognormal{mean: mean, sigma: math.Copysign(math.Sqrt(variance), mean), variance: variance}
	m.logarithmic = l
	m.deviation = func(z float64) float64 { return l.deviation(math.Exp(l.exponent(z))) }
	return within(Limits{mean + m.deviation(-remote), mean + m.deviation(remote)}, limits)
}

func (m *Marginal) beta(limits Limits) error {
	width := limits.High - limits.Low
	if math.IsInf(width, 1) {
		return errors.New("a beta distribution is for a figure with two limits, such as a fraction")
	}
	mean := (m.Mean - limits.Low) / width
	sd := m.SD / width
	size := mean*(1-mean)/(sd*sd) - 1
	if size <= 0 {
		return fmt.Errorf("no figure between %g and %g has the mean %g and so large a standard deviation as %.3g",
			limits.Low, limits.High, m.Mean, m.SD)
	}
	const normalFrom = 1e5 // where the inverse grows slow, and the shapes are alike
	if size*min(mean, 1-mean) > normalFrom {
		m.normal(limits)
		return nil
	}
	m.isSlow = true
	m.deviation = func(z float64) float64 {
		return width * (mathext.InvRegIncBeta(mean*size, (1-mean)*size, distuv.UnitNormal.CDF(z)) - mean)
	}
	return nil
}

// NewLogarithm returns the distribution of a variable that is the logarithm of an
// amount. It keeps the mean of the amount, not of the variable.
func NewLogarithm(value, sd float64) Marginal {
	sigma := math.Sqrt(math.Log1p(sd * sd))
	return Marginal{
		Shape:     Lognormal,
		Mean:      value,
		SD:        sd,
		deviation: func(z float64) float64 { return sigma * (z - sigma/2) },
	}
}

// NewSpan returns the uniform or triangular distribution over a span. The peak of
// a triangle stands where it gives the mean.
func NewSpan(shape Shape, mean float64, span, limits Limits) (Marginal, error) {
	m := Marginal{Shape: shape, Mean: mean}
	if err := within(span, limits); err != nil {
		return m, err
	}
	slack := 1e-6 * (span.High - span.Low)
	if shape == Uniform {
		if middle := (span.Low + span.High) / 2; math.Abs(middle-mean) > slack {
			return m, fmt.Errorf("a uniform distribution from %g to %g would shift the mean from %g to %.6g",
				span.Low, span.High, mean, middle)
		}
		m.SD = (span.High - span.Low) / math.Sqrt(12)
		m.deviation = func(z float64) float64 { return (span.High - span.Low) * (distuv.UnitNormal.CDF(z) - 0.5) }
		return m, nil
	}
	peak := 3*mean - span.Low - span.High
	if peak < span.Low-slack || peak > span.High+slack {
		return m, fmt.Errorf("no triangular distribution from %g to %g has the mean %g", span.Low, span.High, mean)
	}
	triangle := distuv.NewTriangle(span.Low-mean, span.High-mean, span.Clamp(peak)-mean, nil)
	m.SD = triangle.StdDev()
	m.deviation = func(z float64) float64 { return triangle.Quantile(distuv.UnitNormal.CDF(z)) }
	return m, nil
}

func within(span, limits Limits) error {
	for _, end := range []float64{span.Low, span.High} {
		if clamped := limits.Clamp(end); clamped != end {
			return fmt.Errorf("its draws would reach %.3g, beyond the physical limit of %g", end, clamped)
		}
	}
	return nil
}
