package trees

import (
	"cmp"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/schemas"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

const squareMetresPerHectare = 10_000

type plotKey struct{ inventory, name string }

func plotKeyAt(t *table.Table) func(int) plotKey {
	inventory := t.Texts("inventory")
	name := t.Texts("plot")
	return func(row int) plotKey { return plotKey{inventory.At(row), name.At(row)} }
}

// treeList joins the inputs trees and plots.
type treeList struct {
	// trees is the input in an order that the file's does not affect.
	trees *table.Table
	// plots has the schema of the input plots, with what the trees' rows say merged in.
	plots  *table.Table
	plotOf []int
	// estimated is set if plot_estimates reads the results.
	estimated bool
	faults    fault.List
}

// readTreeList returns the sample with the trees' measurements, and no results yet.
func readTreeList(c *stage.Context, estimated bool) (*sample, fault.List) {
	given := c.Table("trees")
	order := given.Order(
		"inventory", "plot", "species", "diameter_cm", "height_m", "age", "trees_per_ha", "plot_area_m2", "tree")
	l := &treeList{trees: given.Take(order), estimated: estimated}
	l.findPlots(c.Table("plots"))
	if len(l.faults) > 0 {
		return nil, l.faults
	}
	for _, column := range []string{
		"first_year", "last_year", "region", "soil_type", "stand_age", "stratum", "cluster", "area_ha",
		"stratum_area_ha", "land_use",
	} {
		l.merge(column)
	}
	l.checkNames()
	l.shareAreas()
	l.keepLivingForest(c)

	summary := table.New(table.SchemaOf("plot_summary"), 0)
	out := table.New(table.SchemaOf("tree_biomass"), 0)
	summary.Append(l.plots)
	out.Append(l.trees)
	for _, compartment := range measurables { // the equations alone fill them
		table.FillNull(out.Floats(columnOf(compartment)))
	}
	plots := table.Structs[plot](summary)
	for i := range plots {
		plots[i].Trees = 0
		plots[i].Status = coefficient.Weakest(plots[i].Status, "")
	}
	number := out.Ints("number")
	age := out.Floats("age")
	for row, p := range l.plotOf {
		plots[p].Trees++
		number[row] = int32(plots[p].Trees)
		age[row] = treelist.OrElse(age[row], plots[p].StandAge)
	}
	l.weigh(out.Floats("trees_per_ha"))
	return newSample(plots, out), l.faults
}

func (l *treeList) findPlots(listed *table.Table) {
	treeKey := plotKeyAt(l.trees)
	keys, rows := groupBy(l.trees.Len(), treeKey)
	if listed != nil {
		l.plots = listed.Take(listed.Order("inventory", "plot"))
	} else {
		first := make([]int32, len(keys))
		for i, key := range keys {
			first[i] = int32(rows[key][0])
		}
		l.plots = table.New(table.SchemaOf("plots"), 0)
		l.plots.Append(l.trees.Take(first))
		for _, column := range []string{"trees_per_ha", "plot_area_m2"} { // one tree's says nothing of another's
			table.FillNull(l.plots.Floats(column))
		}
	}
	_, index := groupBy(l.plots.Len(), plotKeyAt(l.plots))
	l.plotOf = make([]int, l.trees.Len())
	for _, key := range keys {
		if index[key] == nil {
			l.faults.Add(stage.FaultAt(l.trees, rows[key][0], "plot", "the plot %q is not in the plot list", key.name).
				WithHint("add it there, under the same inventory if any, or leave its trees out"))
			continue
		}
		for _, row := range rows[key] {
			l.plotOf[row] = index[key][0]
		}
	}
}

// merge gives each plot the value that its trees' rows agree on.
func (l *treeList) merge(column string) {
	i := l.trees.Schema().Index(column)
	from := l.trees.Column(i)
	to := l.plots.Column(l.plots.Schema().Index(column))
	faulty := -1
	for row, p := range l.plotOf {
		agrees := true
		switch l.trees.Schema().Columns[i].Type {
		case schemas.Text:
			value := from.Texts.At(row)
			to.Texts.Set(p, cmp.Or(to.Texts.At(p), value))
			agrees = value == "" || value == to.Texts.At(p)
		case schemas.Integer:
			if to.Ints[p] == table.NoInt {
				to.Ints[p] = from.Ints[row]
			}
			agrees = from.Ints[row] == table.NoInt || from.Ints[row] == to.Ints[p]
		case schemas.Number:
			to.Floats[p] = treelist.OrElse(to.Floats[p], from.Floats[row])
			agrees = table.IsNull(from.Floats[row]) || from.Floats[row] == to.Floats[p]
		}
		if !agrees && p != faulty {
			faulty = p
			l.faults.Add(stage.FaultAt(l.trees, row, column, "differs from another row of the plot %q",
				l.plots.Texts("plot").At(p)).
				WithHint("give a plot one value, and name its parts or repeated measurements apart"))
		}
	}
}

func (l *treeList) checkNames() {
	type treeKey struct {
		plot int
		name int32
	}
	names := l.trees.Texts("tree")
	species := l.trees.Texts("species")
	lines := l.trees.Ints("line")
	seen := map[treeKey]int{}
	refused := map[string]bool{}
	for row, p := range l.plotOf {
		name := species.At(row)
		isReserved := name == mixed || name == stage.Treeless || name == stage.All
		if isReserved && !refused[name] {
			refused[name] = true
			l.faults.Add(stage.FaultAt(l.trees, row, "species", "%q has a meaning of its own in the results", name).
				WithHint("give the species another name"))
		}
		if names.At(row) == "" {
			continue
		}
		key := treeKey{p, names.Codes[row]}
		if other, repeated := seen[key]; repeated {
			l.faults.Add(stage.FaultAt(l.trees, row, "tree", "the tree %q is also on line %d of the same plot",
				names.At(row), lines[other]).
				WithHint("keep one, or name them apart"))
		}
		seen[key] = row
	}
}

// shareAreas gives each plot an equal share of its stratum's area.
func (l *treeList) shareAreas() {
	inventory := l.plots.Texts("inventory")
	stratum := l.plots.Texts("stratum")
	own := l.plots.Floats("area_ha")
	whole := l.plots.Floats("stratum_area_ha")
	keys, strata := groupBy(l.plots.Len(), func(p int) plotKey { return plotKey{inventory.At(p), stratum.At(p)} })
	for _, key := range keys {
		plots := strata[key]
		isNamedSibling := func(k plotKey) bool { return k.inventory == key.inventory && k.name != "" }
		if key.name == "" && slices.ContainsFunc(keys, isNamedSibling) {
			l.faults.Add(stage.FaultAt(l.plots, plots[0], "stratum", "is empty, while other plots have one").
				WithHint("give every plot its stratum"))
		}
		area := treelist.OrElse(table.Gather(whole, plots)...)
		if table.IsNull(area) {
			continue
		}
		for _, p := range plots {
			if !table.IsNull(own[p]) || treelist.OrElse(whole[p], area) != area {
				l.faults.Add(stage.FaultAt(l.plots, p, "stratum_area_ha",
					"the plots of one stratum give its area in different ways").
					WithHint("give them all the same stratum_area_ha, or each its own area_ha; the column stratum " +
						"tells strata apart"))
				break
			}
			own[p] = area / float64(len(plots))
		}
	}
}

// weigh sets the trees per hectare that each tree stands for.
func (l *treeList) weigh(weight []float64) {
	area := l.trees.Floats("plot_area_m2")
	plotWeight := l.plots.Floats("trees_per_ha")
	plotArea := l.plots.Floats("plot_area_m2")
	var lacking []int
	for row, p := range l.plotOf {
		weight[row] = treelist.OrElse(weight[row], squareMetresPerHectare/area[row], plotWeight[p],
			squareMetresPerHectare/plotArea[p])
		if table.IsNull(weight[row]) {
			lacking = append(lacking, row)
		}
	}
	if lacking != nil {
		l.faults.Add(stage.FaultAt(l.trees, lacking[0], "trees_per_ha", "is missing for %d of %d trees",
			len(lacking), len(weight)).
			WithHint("give trees_per_ha or plot_area_m2, for each tree or in the plot list"))
	}
}
