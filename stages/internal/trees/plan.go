// Package trees holds the stages that work on measured trees. They compute while
// they bind and have no kernel: to Monte Carlo over the budget, their tables
// inventory and factor_set are inputs with errors.
package trees

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/sets/equation"
)

// Plan adds the stages that the config lists.
func Plan(p *stage.Planner) {
	plan := &planner{Planner: p}
	stages := p.Config.Stages
	if stages.TreeBiomass != nil {
		plan.treeBiomass(*stages.TreeBiomass)
	}
	if stages.PlotTotals != nil {
		plan.plotTotals(*stages.PlotTotals)
	}
	if stages.PlotFactors != nil {
		plan.plotFactors(*stages.PlotFactors)
	}
	if stages.FactorFit != nil {
		plan.factorFit(*stages.FactorFit)
	}
	if stages.FactorUncertainty != nil {
		plan.factorUncertainty(*stages.FactorUncertainty)
	}
	if stages.MethodComparison != nil {
		plan.methodComparison(*stages.MethodComparison)
	}
	if stages.AllometryFit != nil {
		plan.allometryFit(*stages.AllometryFit)
	}
}

// planner keeps what tree_biomass has read for the stages after it.
type planner struct {
	*stage.Planner
	equations    equations
	coefficients coefficient.Rows
	// sound is set if the equations were read without a fault.
	sound bool
}

// equations is all that turns a tree into volume and biomass, but for the coefficients.
type equations struct {
	Chain    equation.Chain
	LogBias  string
	Measures string
	TreatAs  []config.TreatAs `json:",omitempty"`
}

func (e equations) bind(c *stage.Context, species string) (*equation.Model, error) {
	like := stage.NewSubjects(e.TreatAs, c).Of(stage.Stratum{Species: species}).Like["species"]
	return e.Chain.Bind(c.Coefficients, species, like, e.LogBias)
}

// opener returns a function that reads a file and adds it to a stage's list.
func (p *planner) opener(files *[]string) func(string) ([]byte, error) {
	return func(path string) ([]byte, error) {
		data, err := p.Files.Read(path)
		if err == nil && !slices.Contains(*files, path) {
			*files = append(*files, path)
		}
		return data, err
	}
}

// needVolumes records a fault unless tree_biomass runs and gives volumes.
func (p *planner) needVolumes(key string) {
	hasTrees := p.Need(key, "tree_biomass", "add the stage tree_biomass")
	if hasTrees && p.sound && p.equations.Measures == "" {
		p.Fault("stages.tree_biomass.equations", "add a set of volume equations, such as laasasenaho1982",
			"%s needs the trees' volumes", key)
	}
}

// once makes a Bind of a stage that does all its work at once.
func once[S any](compute func(S, *stage.Context) error) func(S, *stage.Context) (stage.Kernel, error) {
	return func(s S, c *stage.Context) (stage.Kernel, error) { return stage.Kernel{}, compute(s, c) }
}

// sortedSet returns the distinct values in order.
func sortedSet[T cmp.Ordered](values []T) []T {
	return slices.Compact(slices.Sorted(slices.Values(values)))
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
