package trees

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/factorset"
	"github.com/forestcarbon/forestcarbon/models/trees"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

// The two methods that use factors.
const (
	byAge = iota
	byConstant
)

type comparisonSettings struct {
	config.MethodComparison
	Methods [2]factorset.Method
	TreatAs []config.TreatAs `json:",omitempty"`
	Listed  bool
}

var methodComparisonMethod = stage.Method{
	Text: "Estimates aboveground biomass from the same plots three ways: by tree equations, by volume × an " +
		"age-dependent factor, and by volume × a constant factor (Jalkanen et al. 2005).",
	Page: "methods/trees",
}

func (p *planner) methodComparison(c config.MethodComparison) {
	const key = "stages.method_comparison"
	p.needVolumes(key)
	p.refuseDesignInputs(key)
	treelist.NeedAscending(p.Planner, key+".age_classes", c.AgeClasses)
	if len(c.AgeClasses) == 0 {
		p.Fault(key+".age_classes", "give at least the age up to which stands are too young, such as [10]", "is empty")
		return
	}
	var classes, files []string
	for class := range c.AgeClasses {
		classes = append(classes, treelist.AgeClasses(c.AgeClasses).Name(class+1))
	}
	for i, e := range c.FactorErrors {
		if e.AgeClass != "" && !slices.Contains(classes, e.AgeClass) {
			p.Fault(fmt.Sprintf("%s.factor_errors[%d].age_class", key, i), "use one of "+fault.Names(classes),
				"%q is not a class that is compared", e.AgeClass)
		}
	}
	s := comparisonSettings{MethodComparison: c, TreatAs: p.Config.TreatAs, Listed: p.Has("plots")}
	loader := factorset.Loader{Open: p.opener(&files)}
	reads := []string{"tree_biomass", "plot_summary", "regions"}
	for m, setting := range [...]struct{ key, text string }{
		{key + ".age_factors", c.AgeFactors}, {key + ".constant_factors", c.ConstantFactors},
	} {
		chain, err := loader.Chain(setting.text)
		s.Methods[m] = factorset.Method{
			Volume:  factorset.Volume(p.equations.Measures),
			Periods: []factorset.Period{{Chain: chain}},
		}
		if slices.Contains(factorset.Names(setting.text), factorset.Fitted) {
			p.Need(setting.key, "factor_set", "add the stage factor_fit")
			reads = append(reads, "factor_set")
		}
		p.Collect(setting.key, err)
	}
	p.AddFindings("method_comparison", loader.Notes...)
	stage.Add(p.Planner, stage.Definition[comparisonSettings]{
		Name:         "method_comparison",
		Role:         stage.Check,
		Method:       methodComparisonMethod,
		Settings:     s,
		Coefficients: loader.Rows,
		Files:        files,
		Reads:        reads,
		Writes:       []string{"method_comparison"},
		Bind:         once(computeComparison),
	})
}

// cell is a stratum of the comparison. An empty name or a class of allAges is a margin.
type cell struct {
	inventory, region, species string
	class                      int
}

const allAges = -1

// factor is the aboveground biomass per cubic metre, and its relative error or NULL.
type factor struct{ value, relativeSD float64 }

type comparison struct {
	comparisonSettings
	*sample
	c       *stage.Context
	survey  *trees.Survey
	binders [2]*factorset.Binder
	// cells and factors hold those of each plot. A plot that is not compared has NULL factors.
	cells   []cell
	factors [][2]factor
}

func computeComparison(settings comparisonSettings, c *stage.Context) error {
	k := &comparison{comparisonSettings: settings, sample: readSample(c), c: c}
	var err error
	k.survey, err = k.sample.survey(c)
	if err != nil {
		return err
	}
	warnOfUnlistedPlots(c, k.Listed)
	for _, step := range []func() error{k.bindFactors, k.classify, k.findFactors} {
		if err := step(); err != nil {
			return err
		}
	}
	var rows []comparisonRow
	for at, plots := range k.domains() {
		rows = append(rows, k.row(at, plots))
	}
	write(c, "method_comparison", rows)
	return nil
}

// domains lists the plots of each cell and margin, by region and for the nation.
func (k *comparison) domains() map[cell][]int {
	domains := map[cell][]int{}
	for i, at := range k.cells {
		for _, regional := range at.countsIn() {
			national := regional
			national.region = ""
			domains[regional] = append(domains[regional], i)
			domains[national] = append(domains[national], i)
		}
	}
	return domains
}

// countsIn returns the cells and margins of its region that a plot of this cell counts in.
func (at cell) countsIn() []cell {
	ofSpecies := cell{inventory: at.inventory, region: at.region, species: at.species, class: allAges}
	ofClass := cell{inventory: at.inventory, region: at.region, class: at.class}
	ofRegion := cell{inventory: at.inventory, region: at.region, class: allAges}
	switch {
	case at.species == stage.Treeless:
		return nil
	case at.species == mixed:
		return []cell{ofSpecies}
	case at.class == 0:
		return []cell{at}
	}
	return []cell{at, ofSpecies, ofClass, ofRegion}
}

// classify places each plot in its cell.
func (k *comparison) classify() error {
	var faults fault.List
	left := map[string]int{}
	summary := k.c.Table("plot_summary")
	for i, p := range k.plots {
		at := cell{
			inventory: p.Inventory,
			region:    cmp.Or(p.Region, stage.All),
			species:   p.dominant(k.Dominance),
			class:     treelist.AgeClasses(k.AgeClasses).Of(p.StandAge),
		}
		k.cells = append(k.cells, at)
		switch {
		case table.IsNull(p.Aboveground):
			faults.Add(stage.FaultAt(summary, i, "plot",
				"the equations do not give the aboveground biomass of every tree on the plot %s", p.Name).
				WithHint("add a set that does to stages.tree_biomass.equations"))
		case at.species == stage.Treeless || at.species == mixed:
			left[at.species]++
		case table.IsNull(p.StandAge):
			faults.Add(stage.FaultAt(summary, i, "stand_age", "is missing for the plot %s", p.Name).
				WithHint("give it, or the ages of its trees"))
		case at.class == 0:
			left["too young"]++
		}
	}
	if len(left) > 0 {
		k.c.Note("plots_not_compared", "Plots outside the comparison and its totals, of %d: %s.",
			len(k.plots), counted(left))
	}
	return faults.Err()
}
