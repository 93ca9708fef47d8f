package budget

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// The residuals set the measured increment against the change of stock plus the drain. A sum of
// them is NULL unless every land has one.
const (
	volumeResidual = "increment_residual_m3"
	carbonResidual = "gain_loss_residual_t"
)

// checkGainLoss returns a fault if the gain-loss method lacks a land's residual in some year.
func (k *kernel) checkGainLoss(l *land) error {
	if !k.GainLoss {
		return nil
	}
	var years []int
	for t, residual := range k.column(carbonResidual).values {
		if t > 0 && table.IsNull(residual) {
			years = append(years, k.Years.First+t)
		}
	}
	if years == nil {
		return nil
	}
	lacking := "measured increment"
	input := "inputs.increment"
	if table.IsNull(k.column("biomass_losses_t").values[years[0]-k.Years.First]) {
		lacking = "drain"
		input = "inputs.drain"
	}
	f := fault.Newf("gain_loss needs the %s of every year, and %s has none in %s", lacking, l.Place, fault.Years(years))
	f.Column = "stages.budget.method"
	return f.WithHint("give it in %s, narrow years, or use stock_difference", input)
}

// reviewResiduals tells how far the two methods are apart. Single years differ
// by the weather too, so the worst is sought among decades.
func (n *national) reviewResiduals(c *stage.Context, gainLoss bool) {
	volume := n.out.Values(volumeResidual).All
	carbon := n.out.Values(carbonResidual).All
	var years []int
	var volumes, carbons []float64
	for t := range volume {
		if !table.IsNull(volume[t]) && !table.IsNull(carbon[t]) {
			years = append(years, n.out.Years.First+t)
			volumes = append(volumes, volume[t])
			carbons = append(carbons, carbon[t])
		}
	}
	if years == nil {
		return
	}

	const decade = 10
	overall := mean(volumes)
	message := "the measured increment less stock change and drain is " + render.Grouped(overall, 0) +
		" m3 a year in " + fault.Years(years)
	if len(years) > decade {
		worst := worstSpan(volumes, decade)
		message += ", and " + render.Grouped(mean(volumes[worst:worst+decade]), 0) +
			" in " + fault.Years(years[worst:worst+decade])
	}

	report := c.Note
	if gainLoss { // the stocks then do not add up to the changes
		report = c.Warn
	}
	report("gain_loss_residual", "%s; gain-loss less stock difference is %s t C a year (%s)",
		message, render.Grouped(mean(carbons), 0), carbonResidual).Value = &overall
}

// worstSpan returns the start of the span of values whose mean is farthest from 0.
func worstSpan(values []float64, span int) (worst int) {
	for i := range len(values) - span + 1 {
		if math.Abs(mean(values[i:i+span])) > math.Abs(mean(values[worst:worst+span])) {
			worst = i
		}
	}
	return worst
}

func mean(values []float64) float64 { return floats.Sum(values) / float64(len(values)) }
