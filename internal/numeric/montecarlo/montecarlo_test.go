package montecarlo

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.8g, want %.8g ± %.2g", what, got, want, tolerance)
	}
}

func normals(key string, n int) []float64 {
	values := make([]float64, n)
	s := NewStream(1, key)
	for i := range values {
		values[i] = s.Normal(uint64(i))
	}
	return values
}

func TestStreamsAreNormalAndIndependent(t *testing.T) {
	const n = 100_000
	a := normals("a", n)
	b := normals("b", n)
	near(t, "mean", stat.Mean(a, nil), 0, 0.013)
	near(t, "sd", stat.StdDev(a, nil), 1, 0.01)
	near(t, "kurtosis", stat.ExKurtosis(a, nil), 0, 0.07)
	near(t, "correlation of two keys", stat.Correlation(a, b, nil), 0, 0.013)
	near(t, "correlation of neighbours", stat.Correlation(a[1:], a[:n-1], nil), 0, 0.013)
	if NewStream(1, "a") == NewStream(2, "a") {
		t.Error("the seed does not change the stream")
	}
}

var amount, fraction = Limits{0, math.Inf(1)}, Limits{0, 1}

func TestMarginalsKeepTheirMeanAndLimits(t *testing.T) {
	for _, c := range []struct {
		shape    Shape
		mean, sd float64
		limits   Limits
		narrowed bool
	}{
		{Normal, -3, 2, Unlimited, false}, {Normal, 10, 1, amount, false}, {Normal, 10, 8, amount, true},
		{Normal, 0.91, 0.1, fraction, true},
		{Lognormal, 10, 8, amount, false}, {Lognormal, -2, 0.5, Unlimited, false},
		{Lognormal, 0.5, 0.01, fraction, false},
		{Uniform, 5, 2, amount, false}, {Triangular, 5, 2, amount, false},
		{Beta, 0.91, 0.1, fraction, false}, {Beta, 0.5, 0.01, fraction, false}, {Beta, 0.05, 0.05, fraction, false},
		{Beta, 0.5, 1e-5, fraction, false},
	} {
		t.Run(fmt.Sprint(c.shape, c.mean, c.sd), func(t *testing.T) {
			m, err := NewMarginal(c.shape, c.mean, c.sd, c.limits)
			if err != nil || m.Narrowed != c.narrowed {
				t.Fatalf("error %v, narrowed %v", err, m.Narrowed)
			}
			if !c.narrowed {
				near(t, "stated sd", m.SD, c.sd, 1e-3*c.sd)
			}
			checkMoments(t, m, c.limits)
		})
	}
	skewed, err := NewSpan(Triangular, 0.012, Limits{0.002, 0.02}, amount)
	if err != nil {
		t.Fatal(err)
	}
	checkMoments(t, skewed, Limits{0.002, 0.02})
}

// checkMoments integrates over the deviate.
func checkMoments(t *testing.T, m Marginal, limits Limits) {
	t.Helper()
	var deviations, weights []float64
	for z := -8.0; z <= 8; z += 0.01 {
		deviations = append(deviations, m.deviation(z))
		weights = append(weights, distuv.UnitNormal.Prob(z))
	}
	mean, sd := stat.PopMeanStdDev(deviations, weights)
	near(t, "shift of the mean", mean, 0, 1e-4*m.SD)
	near(t, "sd", sd, m.SD, 1e-3*m.SD)
	for _, d := range []float64{slices.Min(deviations), slices.Max(deviations)} {
		near(t, "extreme draw", m.Mean+d, limits.Clamp(m.Mean+d), 1e-9)
	}
	if m.deviation(1) <= m.deviation(-1) {
		t.Error("the draw falls as the deviate rises")
	}
}

func TestUnphysicalMarginalsAreRefused(t *testing.T) {
	refused := func(_ Marginal, err error) bool { return err != nil }
	for name, ok := range map[string]bool{
		"uniform below zero":    refused(NewMarginal(Uniform, 1, 1, amount)),
		"lognormal above one":   refused(NewMarginal(Lognormal, 0.91, 0.05, fraction)),
		"lognormal of zero":     refused(NewMarginal(Lognormal, 0, 1, Unlimited)),
		"at the limit":          refused(NewMarginal(Normal, 1, 0.1, fraction)),
		"beta too wide":         refused(NewMarginal(Beta, 0.9, 0.4, fraction)),
		"beta without limits":   refused(NewMarginal(Beta, 2, 0.4, amount)),
		"uniform off centre":    refused(NewSpan(Uniform, 1, Limits{0.5, 2}, amount)),
		"triangle far off mean": refused(NewSpan(Triangular, 1, Limits{0.9, 2}, amount)),
	} {
		if !ok {
			t.Errorf("%s was accepted", name)
		}
	}
}

func TestRootGivesTheCovariance(t *testing.T) {
	for _, values := range [][]float64{{4, -5.4, -5.4, 9}, {4, 6, 6, 9}, {4, 0, 0, 0}} {
		sd, root, err := Root(mat.NewSymDense(2, values))
		if err != nil {
			t.Fatal(err)
		}
		for i, want := range values {
			near(t, "covariance", sd[i/2]*sd[i%2]*mat.Dot(root.RowView(i/2), root.RowView(i%2)), want, 1e-12)
		}
	}
	for _, values := range [][]float64{{4, 7, 7, 9}, {-1, 0, 0, 1}, {0, 1, 1, 1}} {
		if _, _, err := Root(mat.NewSymDense(2, values)); err == nil {
			t.Errorf("%v was accepted", values)
		}
	}
}

func summarise(draws []float64, block int) (*Summary, int) {
	s := NewSummary(len(draws), draws[0])
	most := 0
	for part := range slices.Chunk(draws, block) {
		s.Add(part)
		most = max(most, cap(s.windows[0].inside)+cap(s.windows[1].inside)+cap(s.windows[2].inside))
	}
	return s, most
}

func TestSummaryEqualsSortingAllDraws(t *testing.T) {
	for name, shape := range map[string]func(float64) float64{
		"normal": func(z float64) float64 { return 1e9 + z },
		"skewed": func(z float64) float64 { return math.Exp(3 * z) },
		"ties":   math.Round, "half zero": func(z float64) float64 { return max(0, z) },
		"constant": func(float64) float64 { return 0.1 },
	} {
		for _, n := range []int{2, 3, 41, 1000, 100_000} {
			draws := normals(fmt.Sprint(name, n), n)
			for i, z := range draws {
				draws[i] = shape(z)
			}
			s, kept := summarise(draws, 100)
			other, _ := summarise(draws, 7)
			got := s.Interval()
			if got != other.Interval() {
				t.Errorf("%s, %d draws: the size of a block changes the result", name, n)
			}
			if kept > 5000 {
				t.Errorf("%s, %d draws: %d were kept", name, n, kept)
			}
			mean, sd := stat.MeanStdDev(draws, nil)
			near(t, name+" mean", got.Mean, mean, 1e-11*math.Abs(mean)+1e-12)
			near(t, name+" sd", got.SD, sd, 1e-6*sd+1e-12)
			slices.Sort(draws)
			for p, q := range map[float64]float64{0.025: got.P025, 0.5: got.P50, 0.975: got.P975} {
				whole, part := math.Modf(p * float64(n-1))
				want := (1-part)*draws[int(whole)] + part*draws[int(whole)+1]
				near(t, fmt.Sprint(name, " quantile ", p, " of ", n), q, want, 1e-14*math.Abs(want))
			}
		}
	}
}

func TestMonteCarloErrorIsTheScatterOfRepeats(t *testing.T) {
	var limits, stated []float64
	for repeat := range 400 {
		s, _ := summarise(normals(fmt.Sprint(repeat), 2000), 100)
		limits = append(limits, s.Interval().P975)
		stated = append(stated, s.Interval().P975Error)
	}
	near(t, "stated error over scatter", stat.Mean(stated, nil)/stat.StdDev(limits, nil), 1, 0.12)
}

// The function of Ishigami and Homma (1990) has indices in closed form.
func TestSobolFindsIshigamisIndices(t *testing.T) {
	const n, p, q = 40_000, 7, 0.1
	f := func(z [3]float64) float64 {
		for i := range z {
			z[i] = math.Pi * (2*distuv.UnitNormal.CDF(z[i]) - 1)
		}
		return math.Sin(z[0])*(1+q*math.Pow(z[2], 4)) + p*math.Pow(math.Sin(z[1]), 2)
	}
	v1 := math.Pow(1+q*math.Pow(math.Pi, 4)/5, 2) / 2
	v2 := p * p / 8.0
	v13 := q * q * math.Pow(math.Pi, 8) * 8 / 225
	variance := v1 + v2 + v13
	z := normals("ishigami", 6*n)
	for group, want := range [3][2]float64{{v1, v1 + v13}, {v2, v2}, {0, v13}} {
		a := make([]float64, n)
		b := make([]float64, n)
		mixed := make([]float64, n)
		for i := range n {
			za := [3]float64(z[6*i:])
			zb := [3]float64(z[6*i+3:])
			a[i] = f(za)
			b[i] = f(zb)
			za[group] = zb[group]
			mixed[i] = f(za)
		}
		got := Sobol(a, b, mixed, make([]float64, n))
		near(t, "first-order index", got.First, want[0]/variance, min(0.02, 3.5*got.FirstError))
		near(t, "total index", got.Total, want[1]/variance, min(0.02, 3.5*got.TotalError))
	}
}

func TestApproach1GivesTheWorkedCase(t *testing.T) {
	total := Approach1([]Category{
		{Base: -100, Value: -150, Activity: 5, Factor: 10}, {Base: 20, Value: 10, Activity: 10, Factor: 50},
	})
	near(t, "level uncertainty", total.Level, 12.5204, 5e-5)
	near(t, "trend", total.Trend, 75, 1e-12)
	near(t, "trend uncertainty", total.TrendUncertainty, 20.8278, 5e-5)
}
