package uncertainty

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/numeric/montecarlo"
)

// declaration is an entry of the config, or the errors that one file gives to one
// group of variables.
type declaration struct {
	group string
	// entry is the config key; empty for a file's errors.
	entry string
	// The rest of the texts go to uncertainty_sources.
	declaredIn, appliesTo, dependence, source, status string

	// sharedAcross is the entry's shared_across.
	sharedAcross []string

	terms []term
}

// term is one error on one variable.
type term struct {
	variable *variable
	// loads weighs independent deviates into the term's standard normal one.
	loads    []loading
	marginal montecarlo.Marginal
	// scales tells that the error is a proportion of the variable as other errors leave it.
	scales bool
	// sample, if set, holds the variable's values, of which the first loading's deviate
	// picks one. The loads and marginal.SD then serve first-order analysis alone.
	sample []float64
}

func (t *term) relativeSD() float64 { return t.marginal.SD / math.Abs(t.variable.value) }

// loading is the weight of an independent standard normal deviate.
type loading struct {
	// key tells the deviate from the model's others, and label names the error that it is part of.
	key, label string
	weight     float64
	// borrowed tells that the deviate is that of another variable of a joint error.
	borrowed bool
	deviate  int // its position in the model
}

const shapeHint = "give a smaller error or another distribution"

// add gives a variable an error with a standard deviation, unless that is 0. A
// relative error moves variables of either sign in proportion.
func (d *declaration) add(v *variable, shape montecarlo.Shape, sd float64, relative bool, loads []loading) error {
	if sd == 0 {
		return nil
	}
	shape = cmp.Or(shape, v.usualShape(relative))
	marginal, err := montecarlo.NewMarginal(shape, v.value, sd, v.limits)
	if relative && v.value < 0 {
		for i := range loads {
			loads[i].weight *= -1
		}
	}
	return d.addTerm(term{variable: v, loads: loads, marginal: marginal, scales: relative}, err)
}

// addTerm takes the error with which the term's marginal was made.
func (d *declaration) addTerm(t term, err error) error {
	v := t.variable
	if err != nil {
		return fault.Newf("%s cannot have this %s error: %v", v, t.marginal.Shape, err).WithHint(shapeHint)
	}
	if t.sample == nil && awenShares.MatchString(v.name) {
		return fault.Newf("an error on %s alone could make a pool hand on more carbon than it loses", v.name).
			WithHint("draw Yasso's shares as whole rows of a sample: {stage: soil, sample: FILE}")
	}
	t.scales = (t.scales || v.limits.Low == 0) && v.value != 0
	d.terms = append(d.terms, t)
	return nil
}

// jointLoads returns the loads of variable i of a joint error, from the root of its correlations.
func jointLoads(root *mat.Dense, i int, key, label string) []loading {
	loads := make([]loading, len(root.RawRowView(i)))
	for j, weight := range root.RawRowView(i) {
		loads[j] = loading{key: fmt.Sprint(key, " ", j), label: label, weight: weight, borrowed: j != i}
	}
	return loads
}

// covarianceRoot checks and factors a matrix that is written row by row.
func covarianceRoot(rows [][]float64) (sd []float64, root *mat.Dense, err error) {
	const hint = "give a square, symmetric matrix with the variances on its diagonal"
	if len(rows) == 0 {
		return nil, nil, fault.Newf("is empty").WithHint(hint)
	}
	covariance := mat.NewSymDense(len(rows), nil)
	for i, row := range rows {
		if len(row) != len(rows) {
			return nil, nil, fault.Newf("row %d has %d numbers, and there are %d rows", i+1, len(row), len(rows)).
				WithHint(hint)
		}
		for j, v := range row[:i+1] {
			if mirror := rows[j][i]; math.Abs(v-mirror) > 1e-9*math.Abs(v) {
				return nil, nil, fault.Newf("row %d, column %d is %g, but row %d, column %d is %g",
					i+1, j+1, v, j+1, i+1, mirror).WithHint(hint)
			}
			covariance.SetSym(i, j, v)
		}
	}
	sd, root, err = montecarlo.Root(covariance)
	if err != nil {
		return nil, nil, fault.Newf("%v", err).WithHint(hint)
	}
	return sd, root, nil
}
