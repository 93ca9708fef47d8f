package trees

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/forestcarbon/forestcarbon/internal/dev/soiltest"
	"github.com/forestcarbon/forestcarbon/models/trees"
)

func TestErrorsOfMeasurementLeaveATreeItsSize(t *testing.T) {
	soiltest.Near(t, "a diameter", drawDiameter(20, 0.4, 1), 20.4, 1e-12)
	soiltest.Near(t, "the least diameter", drawDiameter(2, 0.4, -5), 1, 1e-12)
	soiltest.Near(t, "the least height", drawHeight(2.3, 1, -5), 1.8, 1e-12)
	soiltest.Near(t, "the least age", drawAgeMultiplier(0.5, -5), 0.1, 1e-12)
}

func TestResidualsHaveAMeanOfOneAndTheirShareBetweenPlots(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, r := range []residual{{LogSD: 0.1}, {RelativeSD: 0.1}} {
		var first, second []float64
		for range 20_000 {
			z := deviates{Plot: random.NormFloat64(), Trees: []float64{random.NormFloat64(), random.NormFloat64()}}
			own := make([]float64, 2)
			common := r.draw(own, z, 0.6)
			first = append(first, common*own[0])
			second = append(second, common*own[1])
		}
		soiltest.Near(t, "the mean", stat.Mean(first, nil), 1, 0.002)
		soiltest.Near(t, "the SD", stat.StdDev(first, nil), 0.1, 0.02)
		soiltest.Near(t, "the correlation of two trees", stat.Correlation(first, second, nil), 0.6, 0.03)
	}
}

func TestDrawnHeightsHaveTheMeanThatIsPredicted(t *testing.T) {
	curve := trees.HeightCurve{A: 3.5, B: -11, SDA: 0.2, SDB: 3, Correlation: -0.5}
	m := &trees.HeightModel{ResidualSD: 0.2, Plots: []trees.HeightCurve{curve}}
	random := rand.New(rand.NewPCG(3, 4))
	for _, correctBias := range []bool{false, true} {
		heights := make([]float64, 20_000)
		for i := range heights {
			zCurve := [2]float64{random.NormFloat64(), random.NormFloat64()}
			drawHeights(heights[i:i+1], m, 0, []float64{20}, zCurve, []float64{random.NormFloat64()}, correctBias)
		}
		soiltest.Near(t, "the mean height", stat.Mean(heights, nil), m.Predict(0, 20, correctBias), 0.005)
	}
}
