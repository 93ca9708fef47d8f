package budget

import (
	"fmt"
	"math"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// balanceTolerance allows for rounding, as a fraction of the larger figure.
const balanceTolerance = 1e-9

// checkBalance checks a land's mass balance across the stages. Each side of each
// comparison was counted by a different stage, or apart within one.
func (k *kernel) checkBalance(l *land) error {
	if k.column("removals_t").isKnown(l) {
		if err := k.checkLosses(l); err != nil {
			return err
		}
	}
	if k.column(soilLitterInput).isKnown(l) {
		return k.checkSoil(l)
	}
	return nil
}

func (k *kernel) checkLosses(l *land) error {
	losses := k.column("biomass_losses_t").values
	litter := k.column(lossesAsLitter).values
	removals := k.column("removals_t").values
	adjustment := k.column(litterAdjustment)
	isAdjusted := adjustment.isKnown(l)
	for t := 1; t < len(losses); t++ {
		found := litter[t] + removals[t]
		scale := 0.0
		if isAdjusted {
			found -= adjustment.values[t]
			scale = litter[t]
		}
		if !isClose(losses[t], found, scale) && differ(losses[t], found, scale) {
			return leak(k.where(l, t), "felled and dead trees", losses[t], "their litter and the removals", found)
		}
	}
	return nil
}

func (k *kernel) checkSoil(l *land) error {
	model := k.model()
	stock := k.column(model.stock).values
	change := k.column("change of soil").values
	reported := k.column("soil_change_t").values
	poolsGain := k.column(soilPoolsGain).values
	litter := k.column("litter_input_t").values
	takenIn := k.column(soilLitterInput).values
	respired := k.column(model.respired).values
	transfer := k.column(model.transfer).values
	for t := 1; t < len(stock); t++ {
		if table.IsNull(change[t]) {
			continue
		}
		if !isClose(litter[t], takenIn[t], 0) && differ(litter[t], takenIn[t], 0) {
			return leak(k.where(l, t), "the litter", litter[t], "what the soil took in", takenIn[t])
		}
		net := takenIn[t] - respired[t] + transfer[t]
		if !isClose(change[t], net, stock[t]) && differ(change[t], net, stock[t]) {
			return leak(k.where(l, t),
				"the soil's change", change[t], "its litter and transfer less its respiration", net)
		}
		if k.ByPool {
			if err := k.checkModelledPools(l, t); err != nil {
				return err
			}
			continue
		}
		gain := reported[t] - transfer[t]
		if !isClose(gain, poolsGain[t], stock[t]) && differ(gain, poolsGain[t], stock[t]) {
			return leak(k.where(l, t), "the soil's reported gain", gain, "that of its three pools", poolsGain[t])
		}
	}
	return nil
}

// differ reports whether two figures differ by more than their rounding, or that
// of a larger figure they came from. NULL equals only NULL.
func differ(a, b, scale float64) bool {
	return math.Abs(a-b) > balanceTolerance*(math.Abs(a)+math.Abs(b)+scale) || math.IsNaN(a) != math.IsNaN(b)
}

// isClose is a quick test that spares most calls of differ. If it holds, the figures do not differ.
func isClose(a, b, scale float64) bool {
	bound := balanceTolerance * (a + scale)
	return a-b <= bound && b-a <= bound
}

func (k *kernel) where(l *land, t int) string {
	return fmt.Sprintf("on %s in %d", l.Place, k.Years.First+t)
}

func leak(where, one string, x float64, other string, y float64) error {
	return fmt.Errorf("the mass balance is broken %s: %s, %.10g, against %s, %.10g. This is a fault of the program, "+
		"and nothing was published", where, one, x, other, y)
}
