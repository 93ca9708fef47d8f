package trees

import (
	"math"
	"testing"
)

// felledTrees returns trees of 6 to 45 cm on four sites, whose Y is the given function of them.
func felledTrees(y func(FelledTree) float64) []FelledTree {
	var sample []FelledTree
	for i := range 40 {
		t := FelledTree{Diameter: float64(6 + i), Height: float64(8 + i/2 + i%5), Site: string(rune('a' + i%4))}
		t.Volume = 0.05 * t.Diameter * t.Diameter * t.Height
		t.Stem = t.Volume * (0.4 + 1e-5*t.Volume)
		t.Y = y(t)
		sample = append(sample, t)
	}
	return sample
}

func powerLaw(t FelledTree) float64 { return 0.1 * math.Pow(t.Diameter, 2.1) * math.Pow(t.Height, 0.4) }

func TestEachFormRecoversAnEquationOfItsKind(t *testing.T) {
	for form, truth := range map[Form]func(FelledTree) float64{
		"power":      powerLaw,
		"log_linear": powerLaw,
		"marklund": func(t FelledTree) float64 {
			return math.Exp(-2 + 7*t.Diameter/(t.Diameter+13) + 0.02*t.Height + 0.6*math.Log(t.Height))
		},
		"indirect": func(t FelledTree) float64 { return 1.3 * t.Stem },
	} {
		sample := felledTrees(truth)
		a, err := form.Fit(sample, true)
		if err != nil {
			t.Fatal(form, err)
		}
		for _, tree := range sample {
			near(t, string(form), a.Predict(tree), tree.Y, 1e-6)
		}
	}
	if _, err := Form("cubic").Fit(felledTrees(powerLaw), true); err == nil {
		t.Error("an unknown form is fitted")
	}
}

func TestAFitToLogarithmsPredictsTheMean(t *testing.T) {
	var sample []FelledTree
	for _, tree := range felledTrees(powerLaw) {
		for _, residual := range []float64{-0.3, 0.3} {
			twin := tree
			twin.Y *= math.Exp(residual)
			sample = append(sample, twin)
		}
	}
	a, err := Form("log_linear").Fit(sample, true)
	if err != nil {
		t.Fatal(err)
	}
	variance := 0.09 * 80 / 77
	near(t, "the SD", a.LogSD, math.Sqrt(variance), 1e-9)
	near(t, "the exponent of D", a.Coefficients[1], 2.1, 1e-9)
	near(t, "the prediction", a.Predict(sample[0]), powerLaw(sample[0])*math.Exp(variance/2), 1e-9)
}

func TestCrossValidationHoldsOutWholeSites(t *testing.T) {
	sample := felledTrees(func(t FelledTree) float64 {
		if t.Site == "a" {
			return 2 * powerLaw(t)
		}
		return powerLaw(t)
	})
	predicted, err := Form("log_linear").CrossValidate(sample, true, 10)
	if err != nil {
		t.Fatal(err)
	}
	for i, tree := range sample {
		if tree.Site == "a" {
			near(t, "a tree of the heavy site", predicted[i], tree.Y/2, 1e-9)
		}
	}
}

func fitCurve(t *testing.T, age, factor []float64) FactorCurve {
	t.Helper()
	var plots [][]int
	for i := range age {
		plots = append(plots, []int{i})
	}
	c, err := FitFactorCurve(age, factor, plots)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestTheFactorCurveIsRecoveredAndLevelBeyondItsAges(t *testing.T) {
	truth := func(age float64) float64 { return 0.5 + 0.2*math.Exp(-age/100) }
	c := fitCurve(t, []float64{20.5, 50, 80, 120}, []float64{truth(20.5), truth(50), truth(80), truth(120)})
	near(t, "A", c.A, 0.5, 1e-9)
	near(t, "B", c.B, 0.2, 1e-9)
	near(t, "a young stand", c.At(5), truth(20), 1e-9)
	near(t, "an old stand", c.At(300), truth(120), 1e-9)
}

func TestStandsOfOneAgeGiveTheirMeanFactor(t *testing.T) {
	c := fitCurve(t, []float64{50, 50, 50}, []float64{0.5, 0.6, 0.7})
	if !c.Constant || c.B != 0 {
		t.Errorf("got %+v", c)
	}
	near(t, "A", c.A, 0.6, 1e-9)
	near(t, "its error", c.SDA, 0.1/math.Sqrt(3), 1e-9)
}

func TestAFactorCurveThatPlungesIsCutAtTheLeastPlot(t *testing.T) {
	c := fitCurve(t, []float64{10, 12, 40, 42, 44, 150}, []float64{3, 3, 0.2, 0.2, 0.2, 0.2})
	beyond := c.A + c.B*math.Exp(-(c.AgeMax+1)/100)
	if !c.Cut || c.At(150) < 0.2 || beyond >= 0.2 {
		t.Errorf("%+v gives %g at its end and %g a year on", c, c.At(150), beyond)
	}
}
