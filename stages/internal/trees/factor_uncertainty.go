package trees

import (
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

type uncertaintySettings struct {
	config.FactorUncertainty
	Equations equations
	Heights   heightSettings
	Dominance float64
}

var factorUncertaintyMethod = stage.Method{
	Text: "Repeats the calculation of the plots' factors with random errors of diameter, height, age, the " +
		"equations' coefficients and their residuals, and gives the distribution over all plots and rounds.",
	Page: "methods/trees",
}

func (p *planner) factorUncertainty(c config.FactorUncertainty) {
	const key = "stages.factor_uncertainty"
	stages := p.Config.Stages
	if stages.TreeBiomass == nil || stages.PlotFactors == nil {
		p.Fault(key, "add them", "needs the stages tree_biomass and plot_factors")
		return
	}
	treelist.NeedAscending(p.Planner, key+".age_classes", c.AgeClasses)
	var from []float64
	for _, class := range c.HeightSD {
		from = append(from, class.From)
	}
	treelist.NeedAscending(p.Planner, key+".height_sd", from)
	if c.Sensitivity {
		c.PlotShares = append(slices.Clone(c.PlotShares), c.SensitivityShare)
	}
	c.PlotShares = sortedSet(c.PlotShares)
	if len(c.PlotShares) == 0 {
		p.Fault(key+".plot_shares", "give at least one, such as [0.6]", "is empty")
	}

	var given []string
	for _, e := range p.equations.Chain {
		given = append(given, e.Compartment)
	}
	given = sortedSet(given)
	for i, e := range c.EquationErrors {
		at := fmt.Sprintf("%s.equation_errors[%d].compartment", key, i)
		if p.sound && !slices.Contains(given, e.Compartment) {
			p.Fault(at, "use one of "+fault.Names(given), "no equation gives %q", e.Compartment)
		}
		isSame := func(other config.EquationError) bool { return other.Compartment == e.Compartment }
		if slices.ContainsFunc(c.EquationErrors[:i], isSame) {
			p.Fault(at, "keep one", "%s is listed twice", e.Compartment)
		}
	}

	settings := uncertaintySettings{
		FactorUncertainty: c,
		Equations:         p.equations,
		Heights:           heightsOf(*stages.TreeBiomass),
		Dominance:         stages.PlotFactors.Dominance,
	}
	stage.Add(p.Planner, stage.Definition[uncertaintySettings]{
		Name:         "factor_uncertainty",
		Role:         stage.Fit,
		Method:       factorUncertaintyMethod,
		Settings:     settings,
		Coefficients: p.coefficients,
		Reads:        []string{"tree_biomass", "plot_summary"},
		Writes:       []string{"factor_uncertainty"},
		Bind:         bindFactorUncertainty,
	})
}

// bindFactorUncertainty makes blocks of the rounds. They are tallied in order, so the result
// does not depend on who computes them, and memory not on their number.
func bindFactorUncertainty(settings uncertaintySettings, c *stage.Context) (stage.Kernel, error) {
	s, err := newSimulation(settings, c)
	if err != nil {
		return stage.Kernel{}, err
	}
	tally := newTally(s)
	blocks := &stage.Blocks{
		Name:   "rounds of plot factors",
		Count:  (s.Rounds + roundsPerBlock - 1) / roundsPerBlock,
		Units:  s.Rounds,
		Worker: func() (stage.BlockFunc, error) { return s.newSimulator().computeBlock, nil },
		Merge:  tally.mergeBlock,
	}
	return stage.Kernel{
		Blocks: blocks,
		Compute: func() error {
			write(c, "factor_uncertainty", tally.rows())
			return nil
		},
		Review: func() { tally.review(c) },
	}, nil
}
