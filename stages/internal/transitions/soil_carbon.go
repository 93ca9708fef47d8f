package transitions

import (
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/poolmethod"
)

// firstWithSoilCarbon returns the first row of a kind that gives the carbon of its soil, or -1.
func (in *input) firstWithSoilCarbon(isOfKind func(row int) bool) int {
	for row, carbon := range in.Floats(SoilCarbon) {
		if !table.IsNull(carbon) && isOfKind(row) {
			return row
		}
	}
	return -1
}

func (in *input) isOrganic(row int) bool { return in.place(row).SoilType == stage.Organic }

func (in *input) isMineralGain(row int) bool {
	return in.uses(row).to == forestUse && !in.isOrganic(row)
}

// checkSoilCarbon refuses the soil that new forest brings where the measurements already include that land.
func (k *kernel) checkSoilCarbon() fault.List {
	row := k.in.firstWithSoilCarbon(k.in.isMineralGain)
	if row < 0 || k.SoilMethod != poolmethod.Measured {
		return nil
	}
	return fault.List{stage.FaultAt(k.in.Table, row, SoilCarbon,
		"cannot be used for new forest, since the mineral soil is measured, and its figures include converted land").
		WithHint("leave it empty there, or list the column under ignore; Yasso and ipcc_tier1 do use it")}
}

// reviewSoilCarbon warns of the soil carbon that no method takes.
func (k *kernel) reviewSoilCarbon(c *stage.Context) {
	warn := func(row int, why string) {
		at := stage.FaultAt(k.in.Table, row, SoilCarbon, "")
		c.Warn("unused_input", "%s:%d: %s is in no result %s", at.File, at.Line, SoilCarbon, why)
	}
	if row := k.in.firstWithSoilCarbon(k.in.isMineralGain); row >= 0 && !k.TakesSoil {
		warn(row, "for new forest; it takes ipcc_tier1, or Yasso with land_use_transfers")
	}
	if row := k.in.firstWithSoilCarbon(k.in.isOrganic); row >= 0 {
		warn(row, "on organic soil, whose change does not rest on its stock")
	}
}
