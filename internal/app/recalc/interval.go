package recalc

import (
	"context"
	"fmt"
	"math"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/montecarlo"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
	"github.com/forestcarbon/forestcarbon/internal/uncertainty"
)

// Intervals holds the 95 % intervals of a recalculation's differences.
type Intervals struct {
	Draws   int
	Caveats []string

	// of has the interval of each row that both runs have, and under the year 0 that
	// of each summary's mean.
	of map[place]montecarlo.Interval
}

// AddIntervals adds the intervals of the differences, from paired draws of both runs.
func (a *Recalculation) AddIntervals(ctx context.Context, draws int, progress stage.Progress) error {
	if err := a.refuseReruns(); err != nil {
		return err
	}
	a.Intervals = &Intervals{Draws: draws, of: map[place]montecarlo.Interval{}}
	pairing := uncertainty.Pairing{
		Table:    a.Quantity.Table,
		Column:   a.Quantity.Name,
		By:       a.Quantity.By,
		Draws:    draws,
		Progress: progress,
	}
	var rows []Row
	for _, r := range a.Rows {
		if r.Both() {
			rows = append(rows, r)
			pairing.Means = append(pairing.Means, uncertainty.Mean{Labels: r.Labels, Years: []int{r.Year}})
		}
	}
	for _, s := range a.Summaries() {
		rows = append(rows, s.Mean)
		pairing.Means = append(pairing.Means, uncertainty.Mean{Labels: s.Labels, Years: s.Years})
	}
	if rows == nil {
		return nil
	}
	for i, stored := range a.Pair.runs() {
		p, err := history.Project(a.Pair.Store, stored, nil)
		if err != nil {
			return err
		}
		plan := p.Plan()
		plan.Stages = uncertainty.Needed(plan.Stages)
		outcome, err := engine.Run(ctx, plan, &engine.Memory{}, engine.Options{})
		if err != nil {
			return err
		}
		pairing.Runs[i] = uncertainty.Run{Config: plan.Config, Stages: plan.Stages, Files: plan, Table: outcome.Table}
	}
	d, err := pairing.Draw(ctx)
	if err != nil {
		return err
	}
	reproduced := true
	for i, r := range rows {
		x := d.Intervals[i]
		offset := r.Difference - d.Estimates[i]
		x.P025 += offset
		x.P975 += offset
		a.Intervals.of[r.place()] = x
		reproduced = reproduced && math.Abs(offset) <= 1e-6*(math.Abs(r.Previous)+math.Abs(r.Latest))
	}
	a.Intervals.Caveats = append(d.Caveats, "the intervals hold exact "+d.HeldExact)
	if !reproduced {
		a.Intervals.Caveats = append(a.Intervals.Caveats,
			"this version of the program does not reproduce both runs; the intervals have the widths that it gives, "+
				"around the stored differences")
	}
	return nil
}

// columns names what limits returns. There are none unless intervals were asked for.
func (x *Intervals) columns() []string {
	if x == nil {
		return nil
	}
	return []string{"p025", "p975"}
}

// limits returns the limits of a row's difference, which may be NULL.
func (x *Intervals) limits(r Row) []float64 {
	if x == nil {
		return nil
	}
	if interval, ok := x.of[r.place()]; ok {
		return []float64{interval.P025, interval.P975}
	}
	return []float64{table.Null(), table.Null()}
}

// notes says what the limits are, and what to know of them.
func (x *Intervals) notes() []string {
	if x == nil {
		return nil
	}
	return append([]string{
		fmt.Sprintf("p025 and p975 are the 95 %% interval of the difference, from %s",
			render.Count(x.Draws, "paired draw")),
	}, x.Caveats...)
}

// interval describes the intervals of the last year and of the mean.
func (p paragraph) interval() string {
	if p.Intervals == nil {
		return ""
	}
	span := func(r Row) string {
		return p.change(p.Intervals.limits(r)[0]) + " to " + p.change(p.Intervals.limits(r)[1])
	}
	last := p.Rows[p.summary.Last]
	text := fmt.Sprintf("From %s, the 95 %% interval of the difference is %s in %d",
		render.Count(p.Intervals.Draws, "paired Monte Carlo draw"), span(last), last.Year)
	if len(p.summary.Years) > 1 {
		text += " and " + span(p.summary.Mean) + " for the mean"
	}
	for _, caveat := range p.Intervals.Caveats {
		text += "; " + render.EscapeMarkdown(caveat)
	}
	return text + "."
}
