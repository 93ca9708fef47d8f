package trees

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

// describe returns what the rows of an inventory share, and whether it has age classes.
func (t *estimator) describe(plots []int) (head treelist.InventoryRow, aged bool, faults fault.List) {
	head = treelist.InventoryRow{
		Inventory: cmp.Or(t.plots[plots[0]].Inventory, t.Inventory),
		Status:    t.status(plots),
		Source:    fmt.Sprintf("estimated from %d sample plots", len(plots)),
	}
	for _, i := range plots {
		if year := t.plots[i].FirstYear; year != table.NoInt {
			head.FirstYear = min(cmp.Or(head.FirstYear, year), year)
		}
		head.LastYear = max(head.LastYear, t.plots[i].LastYear)
	}
	head.FirstYear = cmp.Or(head.FirstYear, t.FirstYear)
	head.LastYear = cmp.Or(head.LastYear, t.LastYear)
	switch {
	case head.FirstYear != 0 && head.LastYear >= head.FirstYear:
	case head.FirstYear == 0 && head.LastYear == 0 && !t.AsInventory:
		head.FirstYear = table.NoInt
		head.LastYear = table.NoInt
	default:
		faults.Add(stage.FaultAt(t.summary, plots[0], "first_year",
			"the inventory %s needs a first year, and a last year that is not before it", head.Inventory).
			WithHint("give first_year and last_year for the plots, or under stages.plot_totals"))
	}
	if !slices.ContainsFunc(plots, func(i int) bool { return t.plots[i].Trees > 0 }) {
		faults.Add(stage.FaultAt(t.summary, plots[0], "inventory",
			"none of the %d plots of the inventory %s has a tree, so its forest would be gone",
			len(plots), head.Inventory).
			WithHint("add its trees to inputs.trees under the same inventory, or leave its plots out"))
	}

	allOrNone := func(column string, has func(plot) bool) bool {
		lacking := slices.IndexFunc(plots, func(i int) bool {
			return t.plots[i].isForest() && !has(t.plots[i]) && (column != "stand_age" || t.plots[i].Trees > 0)
		})
		some := slices.ContainsFunc(plots, func(i int) bool { return has(t.plots[i]) })
		if some && lacking >= 0 {
			faults.Add(stage.FaultAt(t.summary, plots[lacking], column,
				"is missing for the plot %s, while other plots have it", t.plots[plots[lacking]].Name).
				WithHint("give it for every plot"))
		}
		return some
	}
	allOrNone("region", func(p plot) bool { return p.Region != "" })
	allOrNone("soil_type", func(p plot) bool { return p.SoilType != "" })
	if len(t.AgeClasses) > 0 {
		aged = allOrNone("stand_age", func(p plot) bool { return !table.IsNull(p.StandAge) })
	}
	return head, aged, faults
}
