package plots

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

type plotKey struct{ inventory, name string }

// span is consecutive rows of a table.
type span struct{ from, to int }

// plotRow is a row of plots.
type plotRow struct {
	Inventory      string  `col:"inventory"`
	Name           string  `col:"plot"`
	Previous       string  `col:"previous_plot"`
	FirstYear      int     `col:"first_year"`
	LastYear       int     `col:"last_year"`
	EstimationUnit string  `col:"estimation_unit"`
	Stratum        string  `col:"stratum"`
	Cluster        string  `col:"cluster"`
	Area           float64 `col:"area_ha"`
	StratumArea    float64 `col:"stratum_area_ha"`
	TreesPerHa     float64 `col:"trees_per_ha"`
	PlotArea       float64 `col:"plot_area_m2"`
	LargeFrom      float64 `col:"large_from_cm"`
	ForestShare    float64 `col:"forest_share"`
	Region         string  `col:"region"`
	SoilType       string  `col:"soil_type"`
	StandAge       float64 `col:"stand_age"`
	ForestType     string  `col:"forest_type"`
	Owner          string  `col:"owner"`

	landUse           treelist.LandUse
	trees, conditions span
}

// inputs joins the trees and the conditions to their plots.
type inputs struct {
	settings
	c      *stage.Context
	faults fault.List

	plotTable *table.Table
	plots     []plotRow
	plotAt    map[plotKey]int

	conditionTable *table.Table
	conditions     []conditionRow

	trees  *table.Table
	states []treelist.State
}

func readInputs(s settings, c *stage.Context) (*inputs, error) {
	in := &inputs{settings: s, c: c, trees: c.Table("trees"), plotTable: c.Table("plots"), plotAt: map[plotKey]int{}}
	in.plots = table.Structs[plotRow](in.plotTable)
	uses, faults := treelist.LandUses(in.plotTable)
	in.faults.Add(faults...)
	for i := range in.plots {
		p := &in.plots[i]
		p.landUse = uses[i]
		in.plotAt[plotKey{p.Inventory, p.Name}] = i
	}

	in.states, faults = treelist.States(in.trees)
	in.faults.Add(faults...)
	in.joinToPlots(in.trees, func(p *plotRow, rows span) { p.trees = rows })
	in.refusePlotColumnsOnTrees()

	in.conditionTable = c.Table("plot_conditions")
	if in.conditionTable != nil {
		in.readConditions()
	}

	if c.Table("tree_biomass") == nil { // else that stage has said it
		treelist.WarnOfOutliers(c, in.trees, "diameter_cm")
		treelist.WarnOfOutliers(c, in.plotTable, "stand_age")
	}
	treelist.WarnOfOutliers(c, in.conditionTable, "stand_age")
	return in, in.faults.Err()
}

// joinToPlots hands each plot its rows of a table, which is sorted by inventory and plot.
func (in *inputs) joinToPlots(t *table.Table, give func(p *plotRow, rows span)) {
	inventory := t.Texts("inventory")
	name := t.Texts("plot")
	var unlisted []int
	for from := 0; from < t.Len(); {
		to := from + 1
		for to < t.Len() && name.Codes[to] == name.Codes[from] && inventory.Codes[to] == inventory.Codes[from] {
			to++
		}
		if i, listed := in.plotAt[plotKey{inventory.At(from), name.At(from)}]; listed {
			give(&in.plots[i], span{from, to})
		} else {
			unlisted = append(unlisted, from)
		}
		from = to
	}
	in.refuseUnlisted(t, unlisted)
}

// refuseUnlisted takes a row of each plot that a table names and the plot list lacks.
func (in *inputs) refuseUnlisted(t *table.Table, rows []int) {
	if rows == nil {
		return
	}
	var names []string
	for _, row := range rows {
		names = append(names, t.Texts("plot").At(row))
	}
	in.faults.Add(stage.FaultAt(t, rows[0], "plot", "these plots are not in the plot list: %s", fault.Names(names)).
		WithHint("add them to inputs.plots, under the same inventory if any, or leave their rows out"))
}

// refusePlotColumnsOnTrees finds what the trees' rows say of their plots, which would go unread.
func (in *inputs) refusePlotColumnsOnTrees() {
	for _, column := range []string{
		"first_year", "last_year", "region", "soil_type", "stand_age", "stratum", "cluster", "area_ha",
		"stratum_area_ha", "land_use",
	} {
		givesIt := func(name string) bool {
			t := in.c.Table(name)
			return t != nil && t.Has(column) && t.Filled(column)
		}
		elsewhere := []string{"plots", "plot_conditions", "plot_assignments"}
		if in.trees.Filled(column) && !slices.ContainsFunc(elsewhere, givesIt) {
			in.faults.Add(stage.FaultIn(in.trees, column, "plot_estimates reads this from the plots, not the trees").
				WithHint("give it in inputs.plots, or list it under ignore"))
		}
	}
}

// firstVisit returns the name that a plot had when it was first measured.
func (in *inputs) firstVisit(row int, previous map[string]string) string {
	const mostVisits = 100 // ends a chain that leads back to itself
	name := in.plots[row].Name
	for range mostVisits {
		if previous[name] == "" {
			break
		}
		name = previous[name]
	}
	return name
}
