package trees

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

// inOrderOfTime names the inventories, the oldest first.
func inOrderOfTime(rows []treelist.InventoryRow) (names []string) {
	byTime := func(a, b treelist.InventoryRow) int {
		return cmp.Or(cmp.Compare(a.LastYear, b.LastYear), cmp.Compare(a.Inventory, b.Inventory))
	}
	for _, row := range slices.SortedFunc(slices.Values(rows), byTime) {
		names = append(names, row.Inventory)
	}
	return slices.Compact(names)
}

// warnOfTreelessJumps catches a tree list that lacks some of its plots, by a change
// of the treeless share of the nation or a region that sampling does not explain.
func warnOfTreelessJumps(c *stage.Context, inventories []string, totals []totalRow) {
	const (
		leastJump   = 0.03
		leastErrors = 3
	)
	areas := map[[3]string]totalRow{}
	regions := map[string]bool{}
	for _, row := range totals {
		if row.Quantity == "area_ha" && row.AgeClass == "" && row.Region != stage.All {
			areas[[3]string{row.Inventory, row.Region, row.Species}] = row
			regions[row.Region] = true
		}
	}
	treeless := func(inventory, region string) (share, se float64) {
		bare := areas[[3]string{inventory, region, stage.Treeless}]
		land := areas[[3]string{inventory, region}].Estimate
		return table.Ratio(bare.Estimate, land), treelist.OrElse(table.Ratio(bare.SE, land), 0)
	}
	for i := 1; i < len(inventories); i++ {
		var jumps []string
		for _, region := range sortedKeys(regions) {
			before, seBefore := treeless(inventories[i-1], region)
			after, seAfter := treeless(inventories[i], region)
			if math.Abs(after-before) > max(leastJump, leastErrors*math.Hypot(seBefore, seAfter)) {
				place := cmp.Or(region, "all the land")
				jumps = append(jumps, fmt.Sprintf("%s (%.0f %% to %.0f %%)", place, 100*before, 100*after))
			}
		}
		if jumps != nil {
			c.Warn("treeless_share_jumps",
				"The share without trees jumps from the inventory %s to %s in %s. A listed plot that inputs.trees "+
					"lacks counts as treeless: check that the file is complete.",
				inventories[i-1], inventories[i], fault.Names(jumps))
		}
	}
}
