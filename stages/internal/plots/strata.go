package plots

import (
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

// givenStrata returns an inventory's rows of plot_strata with their areas, or nil without that input.
func (in *inputs) givenStrata(inventory string, plots map[stratumKey][]member) map[stratumKey]stratumRow {
	t := in.c.Table("plot_strata")
	if t == nil {
		if units := in.c.Table("estimation_units"); units != nil {
			in.faults.Add(stage.FaultIn(units, "area_ha", "no strata divide these areas").
				WithHint("add inputs.plot_strata, with a weight for each stratum"))
		}
		return nil
	}
	rows := table.Structs[stratumRow](t)
	var strata []stratumRow
	for _, row := range rowsFor(t, inventory) {
		rows[row].row = row
		strata = append(strata, rows[row])
	}
	in.divideUnits(inventory, strata)

	given := map[stratumKey]stratumRow{}
	for _, h := range strata {
		key := stratumKey{h.EstimationUnit, h.Name}
		given[key] = h
		found := len(plots[key])
		switch {
		case found == 0 && h.Area > 0:
			in.faults.Add(stage.FaultAt(t, h.row, "stratum",
				"the stratum %s has no plot in the inventory %s, so its land would be left out", key, inventory).
				WithHint("merge it with a like stratum, or correct the plots' strata"))
		case h.Plots != table.NoInt && h.Plots != found:
			in.c.Warn("stratum_plot_count",
				"The stratum %s should have %d plots in the inventory %s, and has %d. Check that the files are whole.",
				key, h.Plots, inventory, found)
		}
	}
	if t.Filled("small_adjustment") && in.SmallBelow == 0 {
		in.faults.Add(stage.FaultIn(t, "small_adjustment", "nothing says which trees are on the small subplot").
			WithHint("set %s.small_below_cm", key))
	}
	return given
}

// rowsFor returns the rows that name an inventory or, if there are none, those that name none.
func rowsFor(t *table.Table, inventory string) []int {
	names := t.Texts("inventory")
	rows := map[string][]int{}
	for row := range t.Len() {
		rows[names.At(row)] = append(rows[names.At(row)], row)
	}
	if rows[inventory] != nil {
		return rows[inventory]
	}
	return rows[""]
}

// divideUnits gives the strata their shares of their estimation units' areas.
func (in *inputs) divideUnits(inventory string, strata []stratumRow) {
	weights := map[string]float64{}
	for _, h := range strata {
		weights[h.EstimationUnit] += treelist.OrElse(h.Weight, h.Area)
	}
	areas := map[string]float64{}
	if t := in.c.Table("estimation_units"); t != nil {
		for _, row := range rowsFor(t, inventory) {
			name := t.Texts("estimation_unit").At(row)
			areas[name] = t.Floats("area_ha")[row]
			if !(weights[name] > 0) {
				in.faults.Add(stage.FaultAt(t, row, "estimation_unit",
					"the estimation unit %q lacks strata, or their weights, in the inventory %s", name, inventory).
					WithHint("give each of its strata a weight in inputs.plot_strata"))
			}
		}
	}
	for i := range strata {
		h := &strata[i]
		area, isGiven := areas[h.EstimationUnit]
		switch {
		case isGiven:
			h.Area = area * treelist.OrElse(h.Weight, h.Area) / weights[h.EstimationUnit]
		case table.IsNull(h.Area) && !table.IsNull(h.Weight):
			in.faults.Add(stage.FaultAt(in.c.Table("plot_strata"), h.row, "weight",
				"the area of the estimation unit %q is not given for the inventory %s", h.EstimationUnit, inventory).
				WithHint("add it to inputs.estimation_units, or give the strata area_ha"))
		}
	}
}
