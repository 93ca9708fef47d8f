package plots

import (
	"cmp"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

// conditionRow is a part of a plot: a row of plot_conditions, or a plot that has none.
type conditionRow struct {
	Name       string  `col:"condition"`
	Share      float64 `col:"area_share"`
	Subplot    string  `col:"subplot"`
	SoilType   string  `col:"soil_type"`
	StandAge   float64 `col:"stand_age"`
	ForestType string  `col:"forest_type"`
	Owner      string  `col:"owner"`

	landUse treelist.LandUse
}

// readConditions fills what the conditions leave empty from their plots.
func (in *inputs) readConditions() {
	t := in.conditionTable
	in.conditions = table.Structs[conditionRow](t)
	uses, faults := treelist.LandUses(t)
	in.faults.Add(faults...)
	given := t.Texts("land_use")
	in.joinToPlots(t, func(p *plotRow, rows span) {
		p.conditions = rows
		for row := rows.from; row < rows.to; row++ {
			part := &in.conditions[row]
			part.SoilType = cmp.Or(part.SoilType, p.SoilType)
			part.StandAge = treelist.OrElse(part.StandAge, p.StandAge)
			part.ForestType = cmp.Or(part.ForestType, p.ForestType)
			part.Owner = cmp.Or(part.Owner, p.Owner)
			part.landUse = uses[row]
			if given.At(row) == "" {
				part.landUse = p.landUse
			}
		}
		if rows.to-rows.from == 1 {
			only := &in.conditions[rows.from]
			only.Share = treelist.OrElse(only.Share, p.ForestShare, 1)
		}
	})
}

// partsOf returns the conditions of a plot. What their shares leave is not forest.
func (in *inputs) partsOf(row int) []conditionRow {
	p := &in.plots[row]
	if p.conditions.to > p.conditions.from {
		return in.conditions[p.conditions.from:p.conditions.to]
	}
	return []conditionRow{{
		Share:      treelist.OrElse(p.ForestShare, 1),
		SoilType:   p.SoilType,
		StandAge:   p.StandAge,
		ForestType: p.ForestType,
		Owner:      p.Owner,
		landUse:    p.landUse,
	}}
}

// checkParts refuses a plot of the sample whose conditions do not say how much of it is forest.
func (in *inputs) checkParts(row int) {
	const rounding = 0.02
	p := &in.plots[row]
	if p.conditions.to == p.conditions.from {
		isSaid := in.plotTable.Texts("land_use").At(row) != "" || !table.IsNull(p.ForestShare)
		if in.conditionTable != nil && !isSaid {
			in.faults.Add(stage.FaultAt(in.plotTable, row, "plot", "the plot %s has no condition", p.Name).
				WithHint("check that inputs.plot_conditions is whole, or give the plot its land_use"))
		}
		return
	}
	sum := 0.0
	for _, part := range in.partsOf(row) {
		if part.landUse != treelist.Nonforest || !table.IsNull(part.Share) {
			sum += part.Share
		}
	}
	at := p.conditions.from
	switch {
	case table.IsNull(sum):
		in.faults.Add(stage.FaultAt(in.conditionTable, at, "area_share",
			"is missing for a condition of the plot %s", p.Name).WithHint("give each its share of the plot"))
	case sum > 1+rounding:
		in.faults.Add(stage.FaultAt(in.conditionTable, at, "area_share",
			"the shares of the plot %s add up to %.3g", p.Name, sum).WithHint("make them add up to 1"))
	}
}

// sampledShare returns the share of a plot that could be measured.
func (in *inputs) sampledShare(row int) float64 {
	const rounding = 1e-4
	share := 1.0
	for _, part := range in.partsOf(row) {
		if part.landUse != treelist.Nonsampled {
			continue
		}
		if part.Name == "" { // the plot as a whole
			return 0
		}
		share -= part.Share
	}
	if share < rounding {
		return 0
	}
	return share
}
