package trees

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/fit"
	"github.com/forestcarbon/forestcarbon/internal/sets/equation"
)

type triedTree struct {
	Species        string  `col:"species"`
	Compartment    string  `col:"compartment"`
	Model          string  `col:"model"`
	Predictors     string  `col:"predictors"`
	Line           int     `col:"line"`
	Tree           string  `col:"tree"`
	Diameter       float64 `col:"diameter_cm"`
	Height         float64 `col:"height_m"`
	Unit           string  `col:"unit"`
	Observed       float64 `col:"observed"`
	Predicted      float64 `col:"predicted"`
	Residual       float64 `col:"residual"`
	CrossValidated float64 `col:"cross_validated"`
	Status         string  `col:"status"`
}

func (f *trialRunner) writeTrees() {
	var rows []triedTree
	line := f.trees.Ints("line")
	name := f.trees.Texts("tree")
	diameter := f.trees.Floats("diameter_cm")
	height := f.trees.Floats("height_m")
	for _, t := range f.trials {
		for i, row := range t.rows {
			heldOut := table.Null()
			if t.crossValidated != nil {
				heldOut = t.crossValidated[i]
			}
			rows = append(rows, triedTree{
				Species:        t.species,
				Compartment:    t.compartment,
				Model:          t.model,
				Predictors:     t.predictors,
				Line:           int(line[row]),
				Tree:           name.At(row),
				Diameter:       diameter[row],
				Height:         height[row],
				Unit:           t.unit(),
				Observed:       t.observed[i],
				Predicted:      t.predicted[i],
				Residual:       t.observed[i] - t.predicted[i],
				CrossValidated: heldOut,
				Status:         t.status,
			})
		}
	}
	write(f.c, "allometry_trees", rows)
}

type routesRow struct {
	Species      string  `col:"species"`
	Compartment  string  `col:"compartment"`
	Predictors   string  `col:"predictors"`
	Direct       string  `col:"direct"`
	Indirect     string  `col:"indirect"`
	Trees        int     `col:"trees"`
	Observed     float64 `col:"observed_mean_kg"`
	DirectMean   float64 `col:"direct_mean_kg"`
	IndirectMean float64 `col:"indirect_mean_kg"`
	DirectRMSE   float64 `col:"direct_rmse_kg"`
	IndirectRMSE float64 `col:"indirect_rmse_kg"`
	Difference   float64 `col:"difference_percent"`
	P            float64 `col:"p_value"`
	Slope        float64 `col:"slope"`
	SlopeSE      float64 `col:"slope_se"`
	Status       string  `col:"status"`
}

// writeRoutes sets each indirect model beside each direct one of the same kind.
func (f *trialRunner) writeRoutes() {
	var rows []routesRow
	for _, b := range f.trials {
		if b.route != indirect {
			continue
		}
		for _, a := range f.trials {
			sameMeasurement := a.species == b.species && a.compartment == b.compartment
			sameKind := a.basis == b.basis && a.predictors == b.predictors
			if a.route != direct || !sameMeasurement || !sameKind {
				continue
			}
			if row, ok := compareRoutes(a, b); ok {
				rows = append(rows, row)
			}
		}
	}
	write(f.c, "allometry_routes", rows)
}

// compareRoutes compares a direct and an indirect trial on the trees that both have.
func compareRoutes(a, b *trial) (routesRow, bool) {
	var observed, byDirect, byIndirect []float64
	for j, row := range b.rows {
		if i, shared := slices.BinarySearch(a.rows, row); shared {
			observed = append(observed, b.observed[j])
			byDirect = append(byDirect, a.predicted[i])
			byIndirect = append(byIndirect, b.predicted[j])
		}
	}
	if observed == nil {
		return routesRow{}, false
	}

	agreement := fit.AgreementOf(byDirect, byIndirect)
	directScore := fit.ScoreOf(observed, byDirect)
	directMean := stat.Mean(byDirect, nil)
	return routesRow{
		Species:      a.species,
		Compartment:  a.compartment,
		Predictors:   a.predictors,
		Direct:       a.model,
		Indirect:     b.model,
		Trees:        len(observed),
		Observed:     directScore.Mean,
		DirectMean:   directMean,
		IndirectMean: stat.Mean(byIndirect, nil),
		DirectRMSE:   directScore.RMSE,
		IndirectRMSE: fit.ScoreOf(observed, byIndirect).RMSE,
		Difference:   100 * table.Ratio(agreement.Difference, directMean),
		P:            agreement.P,
		Slope:        agreement.Slope,
		SlopeSE:      agreement.SlopeSE,
		Status:       coefficient.Weakest(a.status, b.status),
	}, true
}

func (f *trialRunner) writeFits() {
	out := table.New(table.SchemaOf("allometry_fit"), len(f.trials))
	for row, t := range f.trials {
		score := fit.ScoreOf(t.observed, t.predicted)
		texts := map[string]string{
			"species":     t.species,
			"compartment": t.compartment,
			"model":       t.model,
			"predictors":  t.predictors,
			"basis":       t.basis,
			"route":       t.route,
			"unit":        t.unit(),
			"source":      t.source,
			"status":      t.status,
		}
		diameter := table.Gather(f.trees.Floats("diameter_cm"), t.rows)
		height := table.Gather(f.trees.Floats("height_m"), t.rows)
		numbers := map[string]float64{
			"ratio":        table.Ratio(floats.Sum(t.predicted), floats.Sum(t.observed)),
			"bias":         score.Bias,
			"rmse":         score.RMSE,
			"r2":           score.R2,
			"diameter_min": slices.Min(diameter),
			"diameter_max": slices.Max(diameter),
		}
		if t.withHeight() {
			numbers["height_min"] = slices.Min(height)
			numbers["height_max"] = slices.Max(height)
		}
		if t.compartment == equation.Volume {
			texts["measures"] = f.Measures
		}
		if t.crossValidated != nil {
			score := fit.ScoreOf(t.observed, t.crossValidated)
			numbers["cv_bias"] = score.Bias
			numbers["cv_rmse"] = score.RMSE
		}
		if t.equation != nil {
			t.describeEquation(texts, numbers)
		}
		for column, text := range texts {
			out.Texts(column).Set(row, text)
		}
		for column, number := range numbers {
			out.Floats(column)[row] = number
		}
		out.Ints("trees")[row] = int32(score.N)
	}
	out.Sort()
	f.c.Write(out)
}

// describeEquation adds the columns that make a fitted row an equation file's.
func (t *trial) describeEquation(texts map[string]string, numbers map[string]float64) {
	texts["formula"] = t.equation.Formula
	if t.equation.LogSD > 0 {
		numbers["log_sd"] = t.equation.LogSD
		texts["log_bias"] = "apply"
	} else {
		numbers["relative_sd"] = t.equation.RelativeSD
	}
	e := t.equation
	for i, b := range e.Coefficients {
		numbers[fmt.Sprintf("b%d", i)] = b
		numbers[fmt.Sprintf("sd_b%d", i)] = e.SE(i)
		for j := range i {
			numbers[fmt.Sprintf("cor_b%d_b%d", j, i)] = e.Correlation(j, i)
		}
	}
}
