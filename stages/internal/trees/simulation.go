package trees

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/equation"
)

// simulation is what every round of the Monte Carlo of Lehtonen et al. 2007 shares.
type simulation struct {
	uncertaintySettings
	*sample
	diameter, height, age []float64
	measured              []bool
	species               []*speciesErrors
	// groups lists the height models that any tree's height comes from.
	groups    []*heightGroup
	drawn     []drawnPlot
	scenarios []scenario
}

// speciesErrors is the equations of a species with their errors.
type speciesErrors struct {
	model *equation.Model
	terms []errorTerm
	// group indexes simulation.groups, or is −1.
	group               int
	readsAge, uncertain bool
}

// errorTerm is one equation in the numerator or denominator of the factor.
type errorTerm struct {
	equation.Output
	side     int
	residual residual
	levelSD  float64
}

func (t errorTerm) lacksResidual() bool { return t.residual == residual{} }

// The sides of a factor.
const (
	ofMass = iota
	ofVolume
)

// drawnPlot is a plot whose factor is drawn.
type drawnPlot struct {
	plot   int
	chunks []chunk
}

// chunk is as many trees of one stand as are computed at a time.
type chunk struct {
	span
	species int
}

func newSimulation(settings uncertaintySettings, c *stage.Context) (*simulation, error) {
	s := &simulation{uncertaintySettings: settings, sample: readSample(c)}
	s.diameter = s.trees.Floats("diameter_cm")
	s.height = s.trees.Floats("height_m")
	s.age = s.trees.Floats("age")
	basis := s.trees.Texts("height_basis")
	for row := range s.height {
		s.measured = append(s.measured, basis.At(row) == measured)
	}
	groupOf, _ := s.Heights.fitHeights(s.sample)
	index := map[string]int{}
	for p := range s.plots {
		if s.plots[p].Volume == 0 || table.IsNull(s.perHectare(s.Compartment, s.spans[p])) {
			continue
		}
		drawn := drawnPlot{plot: p}
		for _, stand := range s.stands(p) {
			i, known := index[stand.species]
			if !known {
				model, err := s.Equations.bind(c, stand.species)
				if err != nil {
					return nil, err
				}
				i = len(s.species)
				index[stand.species] = i
				s.species = append(s.species, s.errorsOf(model))
			}
			g := groupOf[stand.species]
			hasModelledHeights := slices.Contains(s.measured[stand.from:stand.to], false)
			if g != nil && g.err == nil && hasModelledHeights {
				if !slices.Contains(s.groups, g) {
					s.groups = append(s.groups, g)
				}
				s.species[i].group = slices.Index(s.groups, g)
			}
			for from := stand.from; from < stand.to; from += chunkSize {
				rows := span{from: from, to: min(from+chunkSize, stand.to)}
				drawn.chunks = append(drawn.chunks, chunk{span: rows, species: i})
			}
		}
		s.drawn = append(s.drawn, drawn)
	}
	if s.drawn == nil {
		return nil, fault.Fault{
			Column:  "stages.factor_uncertainty.compartment",
			Problem: "the equations give no plot's " + s.Compartment,
			Hint:    "name a compartment that plot_factors has",
		}
	}
	s.listScenarios()
	s.warnOfExactness(c)
	return s, nil
}

func (s *simulation) errorsOf(model *equation.Model) *speciesErrors {
	e := &speciesErrors{model: model, group: -1}
	for side, compartment := range [...]string{ofMass: s.Compartment, ofVolume: equation.Volume} {
		for _, o := range model.Parts(compartment) {
			t := errorTerm{Output: o, side: side, residual: residual{LogSD: o.LogSD, RelativeSD: o.RelativeSD}}
			for _, given := range s.EquationErrors {
				if given.Compartment == o.Compartment && o.LogSD+o.RelativeSD == 0 {
					t.residual.LogSD = given.LogSD
				}
				if given.Compartment == o.Compartment && o.Errors == nil {
					t.levelSD = given.LevelSD
				}
			}
			if side == ofVolume && t.lacksResidual() {
				t.residual.RelativeSD = s.VolumeSD
			}
			e.terms = append(e.terms, t)
			e.readsAge = e.readsAge || model.Reads(o, equation.Age)
		}
	}
	e.uncertain = slices.ContainsFunc(model.Outputs, func(o equation.Output) bool { return o.Errors != nil })
	return e
}

func (s *simulation) warnOfExactness(c *stage.Context) {
	residual := map[string]bool{}
	level := map[string]bool{}
	for _, species := range s.species {
		for _, t := range species.terms {
			if t.lacksResidual() {
				residual[t.Set+" "+t.Compartment] = true
			}
			if t.Errors == nil && t.levelSD == 0 {
				level[t.Set+" "+t.Compartment] = true
			}
		}
	}
	if len(residual) > 0 {
		c.Warn("exact_residuals",
			"These equations declare no residual error, so the intervals are too narrow: %s. Give one in "+
				"equation_errors.", fault.Names(sortedKeys(residual)))
	}
	if len(level) > 0 {
		c.Warn("exact_coefficients",
			"The coefficients of these equations are held exact, so the intervals are too narrow: %s. Give their "+
				"errors in an equation file, or level_sd in equation_errors.", fault.Names(sortedKeys(level)))
	}
}
