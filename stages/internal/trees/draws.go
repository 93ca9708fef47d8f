package trees

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/internal/numeric/formula"
	"github.com/forestcarbon/forestcarbon/models/trees"
)

// This file has the errors of the Monte Carlo of Lehtonen et al. 2007. The caller draws the
// standard normal deviates z, so that it can apply the same ones under several assumptions.

// mostRelativeError keeps an age or volume with a normal error positive.
const mostRelativeError = 0.9

// clamp limits an error on both sides, which keeps its mean.
func clamp(e, limit float64) float64 {
	switch {
	case e > limit:
		return limit
	case e < -limit:
		return -limit
	}
	return e
}

// drawDiameter adds an error of measurement, of at most half the diameter.
func drawDiameter(diameter, sd, z float64) float64 { return diameter + clamp(sd*z, diameter/2) }

// drawHeight adds an error of measurement, of at most half the height above breast height.
func drawHeight(height, sd, z float64) float64 {
	return height + clamp(sd*z, (height-trees.BreastHeight)/2)
}

// drawAgeMultiplier returns what a relative error multiplies the ages of a stand by.
func drawAgeMultiplier(relativeSD, z float64) float64 {
	return 1 + clamp(relativeSD*z, mostRelativeError)
}

// drawLevel returns what a lognormal error of mean 1 multiplies a whole equation by.
func drawLevel(logSD, z float64) float64 { return math.Exp(logSD*z) / trees.LogBias(logSD*logSD) }

// drawHeights sets dst to the modelled heights of some trees of a plot. They have the error of the
// plot's curve, by a deviate for each coefficient, and each tree has its own about that curve.
// Their mean is what the model predicts.
func drawHeights(
	dst []float64, m *trees.HeightModel, plot int, diameter []float64, zCurve [2]float64, zTrees []float64,
	correctBias bool,
) {
	curve := m.Plots[plot]
	r := curve.Correlation
	curve.A += curve.SDA * zCurve[0]
	curve.B += curve.SDB * (r*zCurve[0] + math.Sqrt(1-r*r)*zCurve[1])

	sd := m.ResidualSD
	for i, d := range diameter {
		dst[i] = curve.LogHeight(d) + sd*zTrees[i]
		if !correctBias {
			dst[i] -= (sd*sd + curve.Variance(d)) / 2
		}
	}
	formula.Exp(dst, dst)
	floats.AddConst(trees.BreastHeight, dst)
}

// deviates are the standard normal deviates of a plot, and of some of its trees.
type deviates struct {
	Plot  float64
	Trees []float64
}

// correlate sets z to √c·shared + √(1−c)·z. Any two sets of deviates that are mixed so
// with the same shared ones have the correlation c.
func (z *deviates) correlate(shared deviates, c float64) {
	z.Plot = math.Sqrt(c)*shared.Plot + math.Sqrt(1-c)*z.Plot
	floats.Scale(math.Sqrt(1-c), z.Trees)
	floats.AddScaled(z.Trees, math.Sqrt(c), shared.Trees)
}

// residual is the scatter of trees about an equation: lognormal with LogSD, or else
// normal with RelativeSD.
type residual struct{ LogSD, RelativeSD float64 }

// draw gives each tree a multiplier of mean 1 for the equation's value: that of tree i is
// common·dst[i]. Its deviate is √share·(the plot's) + √(1−share)·(its own), where share is the
// part of the variance that lies between plots (equation 6).
func (r residual) draw(dst []float64, z deviates, share float64) (common float64) {
	sd := r.LogSD + r.RelativeSD
	plotError := sd * math.Sqrt(share) * z.Plot
	treeSD := sd * math.Sqrt(1-share)
	if r.LogSD == 0 {
		for i, own := range z.Trees {
			dst[i] = 1 + clamp(plotError+treeSD*own, mostRelativeError)
		}
		return 1
	}

	floats.ScaleTo(dst, treeSD, z.Trees)
	if treeSD > 0 {
		formula.Exp(dst, dst)
	} else {
		floats.AddConst(1, dst) // exp(0), at less cost
	}
	return math.Exp(plotError) / trees.LogBias(sd*sd)
}
