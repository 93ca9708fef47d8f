package montecarlo

import (
	"fmt"
	"testing"
)

func TestABatchGivesEachMarginalsDeviation(t *testing.T) {
	var batch Batch
	var marginals []Marginal
	for _, c := range []struct {
		shape    Shape
		mean, sd float64
	}{
		{Lognormal, 0.01, 0.002}, {Normal, 0.5, 0.2}, {Beta, 0.91, 0.02}, {Beta, 0.1, 0.25}, {Beta, 0.5, 0.49},
		{Triangular, 0.5, 0.1}, {Lognormal, 0.1, 0.01},
	} {
		m, err := NewMarginal(c.shape, c.mean, c.sd, Limits{0, 1})
		if err != nil {
			t.Fatal(err)
		}
		batch.Add(len(marginals), &m)
		marginals = append(marginals, m)
	}
	deviations := make([]float64, len(marginals))
	for draw := range 1000 {
		z := normals(fmt.Sprint(draw/2), len(marginals)) // each twice
		batch.Deviations(deviations, z)
		for i, m := range marginals {
			near(t, fmt.Sprintf("marginal %d at %g", i, z[i]), deviations[i], m.deviation(z[i]), 1e-11*m.SD)
		}
	}
}
