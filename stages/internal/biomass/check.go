package biomass

import (
	"encoding/json"
	"iter"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/factorset"
)

// checkBiomass finds the names in the input tables that the factors do not know, and ages that they need in vain.
func checkBiomass(s biomassSettings, c *stage.Context) error {
	finder, err := newFactorFinder(s, c)
	if err != nil {
		return err
	}
	var faults fault.List
	for _, name := range []string{"inventory", "growing_stock", stage.WithLines("growing_stock")} {
		if t := c.Table(name); t != nil && t.Has("file") {
			faults.Add(finder.unknownNames(t)...)
		}
	}
	if !hasAges(c) {
		for _, e := range finder.ofInventory(c) {
			if e.ByAge {
				faults.Add(lackOfAges(e, noAges))
				break
			}
		}
	}
	return faults.Err()
}

// hasAges reports whether the config or an input gives some stand an age, or may do so once it is mended.
func hasAges(c *stage.Context) bool {
	givesAges := func(name string) bool {
		t := c.Table(name)
		isFilled := func(column string) bool { return t.Has(column) && t.Filled(column) }
		return c.Faulty[name] || t != nil && (isFilled("age_class") || isFilled("stand_age"))
	}
	isAssumed := func(row coefficient.Row) bool { return row.Parameter == "stand_age" }
	return slices.ContainsFunc(c.Coefficients, isAssumed) ||
		slices.ContainsFunc([]string{"inventory", "area", "shares"}, givesAges)
}

// ofInventory visits each stratum that the inventory names and whose factors follow from those names alone.
func (f *factorFinder) ofInventory(c *stage.Context) iter.Seq2[stage.Stratum, *factorset.Evaluator] {
	return func(yield func(stage.Stratum, *factorset.Evaluator) bool) {
		t := c.Table("inventory")
		seen := map[stage.Stratum]bool{}
		for row := 0; t != nil && row < t.Len(); row++ {
			stratum := stage.StratumAt(t, row)
			kind := f.subjects.Kind(stratum)
			if seen[kind] || stratum.Species == stage.Treeless {
				continue
			}
			seen[kind] = true
			if e, err := f.binders[ofStock].Bind(f.subject(stratum)); err == nil && !yield(stratum, e) {
				return
			}
		}
	}
}

// Compartments lets a later stage's Check see the compartments that the inventory's strata will have. It visits
// none where they cannot be foreseen.
type Compartments func(c *stage.Context, visit func(stage.Stratum, []string))

// PlannedCompartments returns the Compartments of the stage biomass, if the planner has it.
func PlannedCompartments(p *stage.Planner) Compartments {
	i := slices.IndexFunc(p.Stages, func(s *stage.Stage) bool { return s.Name == "biomass" && s.Check != nil })
	return func(c *stage.Context, visit func(stage.Stratum, []string)) {
		var s biomassSettings
		if i < 0 || json.Unmarshal(p.Stages[i].Settings, &s) != nil {
			return
		}
		own := *c
		own.Coefficients = slices.Clone(p.Stages[i].Coefficients)
		finder, err := newFactorFinder(s, &own)
		if err != nil { // the stage's own check reports it
			return
		}
		for stratum, e := range finder.ofInventory(c) {
			visit(stratum, e.Compartments)
		}
	}
}

// unknownNames gives a fault at the first row of each unknown name.
func (f *factorFinder) unknownNames(t *table.Table) fault.List {
	var faults fault.List
	lines := map[fault.Fault][]int{}
	for _, row := range t.Order("file", "line") {
		i := int(row)
		stratum := stage.StratumAt(t, i)
		if stratum.Species == stage.Treeless {
			continue
		}
		binder := f.binders[ofStock]
		_, err := binder.Bind(binder.Complete(f.subject(stratum)))
		for _, found := range fault.Of(err) {
			if !slices.Contains(stage.StratumColumns[:], found.Column) || t.Texts(found.Column).At(i) == "" {
				continue
			}
			at := stage.FaultAt(t, i, found.Column, "%s", found.Problem).WithHint("%s", found.Hint)
			line := at.Line
			at.Line = 0
			if lines[at] == nil {
				faults.Add(at)
			}
			lines[at] = append(lines[at], line)
		}
	}
	for i, found := range faults {
		all := lines[found]
		faults[i].Line = all[0]
		if len(all) > 1 {
			faults[i].Hint += " (it is also on line " + fault.Years(all[1:]) + ")"
		}
	}
	return faults
}
