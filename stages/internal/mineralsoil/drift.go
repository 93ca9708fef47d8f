package mineralsoil

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
)

// A measured pool is far from the model's if it differs by this factor, or drifts by this many tonnes of
// carbon a hectare in the first year, which is the size of many a reported soil sink.
const (
	farRatio     = 1.25
	farDriftRate = 0.1
)

// drift sets a pool of the IPCC beside the stock that the model would start from.
type drift struct {
	measured, steady float64
	// firstYear is the change that the difference alone causes in the first year.
	firstYear float64
}

// drifts returns that of each pool of the IPCC. The model is linear, so the difference from the steady state
// decays as if it had no litter. It overwrites the kernel's scratch.
func (k *kernel) drifts(s *site) (all [len(ipccPools)]drift) {
	k.loadClimate(s.station)
	s.land.SumArea(k.area)
	firstKnown := k.sumLitter(s)
	for j := range s.streams {
		k.averageLitter(s, j, firstKnown)
		_ = k.equilibrate(j, s.streams[j].decay) // it has succeeded in Compute
	}
	steady := slices.Clone(k.start)
	for _, m := range s.measured {
		m.apply(k.start)
	}

	for j, st := range s.streams {
		d := st.decay
		var noLitter pools
		difference := k.start[j]
		difference.add(&steady[j], -1)
		after := difference
		d.setConditions(&k.conditions, &k.climate.Starting)
		d.model.Step(after[:d.pools], noLitter[:d.pools], &k.conditions, 1)
		for p := range d.pools {
			to := &all[k.series[d.series[p]].ipcc]
			to.measured += k.start[j][p]
			to.steady += steady[j][p]
			to.firstYear += after[p] - difference[p]
		}
	}
	return all
}

// reviewDrift warns of the sink or source that a measured start causes by itself.
func (k *kernel) reviewDrift(c *stage.Context, s *site) {
	drifts := k.drifts(s)
	area := k.area[k.firstForested()]
	var pools []string
	total := 0.0
	isFar := false
	for i, d := range drifts {
		total += d.firstYear
		ratio := d.measured / d.steady
		isFar = isFar || ratio > farRatio || ratio < 1/farRatio
		if math.Abs(ratio-1) > 1e-9 {
			pools = append(pools, fmt.Sprintf("%s at %.3g times", strings.ReplaceAll(ipccPools[i], "_", " "), ratio))
		}
	}
	if !isFar && (area <= 0 || math.Abs(total) <= farDriftRate*area) {
		return
	}

	effect := "sink"
	if total < 0 {
		effect = "source"
	}
	size := render.Grouped(math.Abs(total), render.Decimals(math.Abs(total), 2)) + " t C"
	if area > 0 {
		size += fmt.Sprintf(" (%.2f t C/ha)", math.Abs(total)/area)
	}
	f := c.Warn("starting_soil_drift",
		"%s starts with %s the model's steady state. The drift towards that is by itself a %s of %s in the model's "+
			"first year. Check that the measurement has the model's depth and pools, or start "+
			"from the steady state, or report the measured pools with stages.pools",
		s.region, strings.Join(pools, ", "), effect, size)
	f.Region = s.region
	f.Value = &total
}
