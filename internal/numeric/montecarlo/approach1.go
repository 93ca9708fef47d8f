package montecarlo

import "math"

// z95 is half of a normal distribution's 95 % interval, in standard deviations.
const z95 = 1.959963984540054

// Category is a row of table 3.2 in the 2006 IPCC Guidelines, volume 1. An
// uncertainty is half the 95 % interval, in per cent of the figure.
type Category struct {
	Base, Value      float64 // C and D: the base year and year t
	Activity, Factor float64 // E and F

	Combined, LevelVariance  float64 // G and H
	TypeA, TypeB             float64 // I and J
	FromFactor, FromActivity float64 // K and L
	TrendVariance            float64 // M
}

// Total is the last line of that table.
type Total struct {
	Base, Value float64
	// Level is the uncertainty of Value, Trend the change from Base in per cent, and
	// TrendUncertainty is in percentage points.
	Level, Trend, TrendUncertainty float64
}

// Approach1 fills in columns G to M from C to F. It takes the IPCC's defaults: the
// categories are independent, a factor errs alike in both years, and activity data
// err independently. A percentage of a total of 0 is NaN.
func Approach1(categories []Category) Total {
	var t Total
	for _, c := range categories {
		t.Base += c.Base
		t.Value += c.Value
	}
	t.Trend = TrendPercent(t.Base, t.Value)
	for i := range categories {
		c := &categories[i]
		c.Combined = math.Hypot(c.Activity, c.Factor)
		c.LevelVariance = math.Pow(quotient(c.Combined*c.Value, t.Value), 2)
		c.TypeA = math.Abs(TrendPercent(t.Base+c.Base/100, t.Value+c.Value/100) - t.Trend)
		c.TypeB = math.Abs(quotient(c.Value, t.Base))
		c.FromFactor = c.TypeA * c.Factor
		c.FromActivity = c.TypeB * c.Activity * math.Sqrt2
		c.TrendVariance = c.FromFactor*c.FromFactor + c.FromActivity*c.FromActivity
		t.Level += c.LevelVariance
		t.TrendUncertainty += c.TrendVariance
	}
	t.Level = math.Sqrt(t.Level)
	t.TrendUncertainty = math.Sqrt(t.TrendUncertainty)
	return t
}

// TrendPercent is a change in per cent of the signed base, so that a growing sink
// has a positive trend. It is NaN for a base of 0.
func TrendPercent(base, value float64) float64 { return 100 * quotient(value-base, base) }

// Percent is the uncertainty of a value with a standard deviation: 0 for an exact
// value, and NaN for an uncertain 0.
func Percent(sd, value float64) float64 {
	if sd == 0 {
		return 0
	}
	return 100 * z95 * quotient(sd, math.Abs(value))
}

func quotient(a, b float64) float64 {
	if b == 0 {
		return math.NaN()
	}
	return a / b
}
