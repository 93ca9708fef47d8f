package biomass

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/factorset"
)

// The codes of factor_checks and its findings.
const (
	codeOutside     = "outside_range"
	codeAssumedAge  = "assumed_age"
	codeBorrowed    = "borrowed_shares"
	codeOtherVolume = "other_volume"
	codeTreatedAs   = "treated_as"
	codeMissing     = "missing_compartments"
	codeHeldClass   = "held_class"
	codeChange      = "factor_change"
	codeBreak       = "series_break"
	codeUnusedRow   = "unused_factor_row"

	// These two are in the subtotals only.
	codeWhole   = "whole"
	codeUsedRow = "used_factor_row"
)

// The details of a factor_change.
const (
	byClasses         = "stands passing between classes of the factors"
	byScales          = "factors scaled to the inventories' biomass"
	byDatesAndClasses = "dated factors, and stands passing between their classes"
)

var byDates = map[string]string{
	factorset.Interpolate: "dated factors, interpolated",
	factorset.Overlap:     "dated factors, spliced by overlap",
	factorset.NoSplice:    "dated factors, not spliced",
}

// The parts of the stock by which a change of factors must move it: in one year
// to be a break, and in all to be a warning. A forest's sink is seldom over 2 %
// of its stock.
const (
	breakShare = 0.002
	driftShare = 0.01
)

// factorCheck is a row of factor_subtotals or factor_checks.
type factorCheck struct {
	Year   int     `col:"year"`
	Code   string  `col:"code"`
	Detail string  `col:"detail"`
	Volume float64 `col:"volume_m3"`
	Carbon float64 `col:"carbon_t"`
}

type factorTopic struct{ Code, Detail string }

// factorSum has a value for each year.
type factorSum struct{ volume, carbon []float64 }

type factorSums struct {
	years table.Span
	sums  map[factorTopic]*factorSum
}

func newFactorSums(years table.Span) *factorSums {
	return &factorSums{years: years, sums: map[factorTopic]*factorSum{}}
}

func (s *factorSums) of(t factorTopic) *factorSum {
	if s.sums[t] == nil {
		s.sums[t] = &factorSum{volume: make([]float64, s.years.Len()), carbon: make([]float64, s.years.Len())}
	}
	return s.sums[t]
}

func (s *factorSums) topics() []factorTopic {
	return slices.SortedFunc(maps.Keys(s.sums), func(a, b factorTopic) int {
		return cmp.Or(cmp.Compare(a.Code, b.Code), cmp.Compare(a.Detail, b.Detail))
	})
}

// rows lists the years in which a topic touches any volume.
func (s *factorSums) rows() []factorCheck {
	var rows []factorCheck
	for _, t := range s.topics() {
		for y, volume := range s.sums[t].volume {
			if volume > 0 {
				rows = append(rows, factorCheck{
					Year:   s.years.First + y,
					Code:   t.Code,
					Detail: t.Detail,
					Volume: volume,
					Carbon: s.sums[t].carbon[y],
				})
			}
		}
	}
	return rows
}

type factorCheckSettings struct{ GainLoss bool }

var factorChecksMethod = stage.Method{
	Text: "Sums, for each check and year, the volume of the strata whose factors are out of range, assumed, " +
		"borrowed or changed. share is that over the year's growing stock, and carbon_t is the change of tree " +
		"carbon that comes from the factors alone.",
	Page: "methods/factors",
}

// PlanFactorChecks adds the stage that reports, for the whole country, how much of the
// volume the biomass factors do not fit, and where they break the series.
func PlanFactorChecks(p *stage.Planner) {
	if p.Has("factor_subtotals") {
		stage.Add(p, stage.Definition[factorCheckSettings]{
			Name:     "factor_checks",
			Role:     stage.Check,
			Method:   factorChecksMethod,
			Settings: factorCheckSettings{GainLoss: p.Config.Stages.Budget.Method == "gain_loss"},
			Reads:    []string{"factor_subtotals"},
			Writes:   []string{"factor_checks"},
			Bind:     bindFactorChecks,
		})
	}
}

func bindFactorChecks(s factorCheckSettings, c *stage.Context) (stage.Kernel, error) {
	subtotals := table.Structs[factorCheck](c.Table("factor_subtotals"))
	years := table.Span{First: 0, Last: -1}
	if all := c.Table("factor_subtotals").Ints("year"); len(all) > 0 {
		years = table.Span{First: int(slices.Min(all)), Last: int(slices.Max(all))}
	}
	sums := newFactorSums(years)
	for _, row := range subtotals {
		sum := sums.of(factorTopic{row.Code, row.Detail})
		sum.volume[row.Year-years.First] += row.Volume
		sum.carbon[row.Year-years.First] += row.Carbon
	}
	whole := sums.of(factorTopic{Code: codeWhole})
	delete(sums.sums, factorTopic{Code: codeWhole})

	var unused []string
	for _, t := range sums.topics() {
		switch {
		case t.Code == codeUnusedRow && sums.sums[factorTopic{codeUsedRow, t.Detail}] == nil:
			unused = append(unused, t.Detail)
		case t.Code == codeChange:
			s.reportFactorChange(c, t.Detail, years, sums.sums[t], whole)
		case t.Code != codeUnusedRow && t.Code != codeUsedRow:
			reportFactorShare(c, t, years, sums.sums[t], whole)
		}
	}
	if unused != nil {
		c.Warn(codeUnusedRow, "these rows apply to no stratum, so more general ones were used; check their names: %s",
			fault.Names(unused))
	}

	rows := sums.rows()
	out := table.FromStructs("factor_checks", rows)
	for i, row := range rows {
		out.Floats("share")[i] = row.Volume / whole.volume[row.Year-years.First]
		if row.Code != codeChange {
			out.Floats("carbon_t")[i] = table.Null()
		}
	}
	c.Write(out)
	return stage.Kernel{}, nil
}

// reportFactorShare raises a finding whose value is the share of the volume of
// all years that it touches.
func reportFactorShare(c *stage.Context, t factorTopic, years table.Span, sum, whole *factorSum) {
	share := floats.Sum(sum.volume) / floats.Sum(whole.volume)
	touched := render.Percent(share) + " of the volume"
	most := 0.0
	when := 0
	for y, volume := range sum.volume {
		if volume/whole.volume[y] > most {
			most = volume / whole.volume[y]
			when = years.First + y
		}
	}
	if most > 1.2*share {
		touched += fmt.Sprintf(" (%s in %d)", render.Percent(most), when)
	}
	var f *manifest.Finding
	switch t.Code {
	case codeOutside:
		f = c.Warn(t.Code, "%s is used outside its range for %s", t.Detail, touched)
	case codeAssumedAge:
		f = c.Warn(t.Code, "the age of stages.biomass.stand_age is assumed for %s", touched)
	case codeBorrowed:
		f = c.Warn(t.Code, "the factors give only totals for %s; its compartments are in the proportions of %s",
			touched, t.Detail)
	case codeOtherVolume:
		f = c.Warn(t.Code, "%s, for %s", t.Detail, touched)
	case codeHeldClass:
		f = c.Warn(t.Code, "each stratum keeps one class of the factors in all years, so that they do not jump, but "+
			"%s lies in another; stages.biomass.classes: interpolate follows the stands", touched)
	case codeTreatedAs:
		f = c.Note(t.Code, "%s has another name, and takes the factors of the %s", touched, t.Detail)
	case codeMissing:
		raise := c.Warn
		if lacksOnlyRareCompartments(t.Detail) {
			raise = c.Note
		}
		f = raise(t.Code, "the factors leave out %s for %s", t.Detail, touched)
	}
	f.Value = &share
}

// lacksOnlyRareCompartments reports whether a list of missing compartments names only the two that few sets have.
func lacksOnlyRareCompartments(missing string) bool {
	for name := range strings.SplitSeq(missing, ", ") {
		if name != "branches_dead" && name != "fine_roots" {
			return false
		}
	}
	return true
}

// reportFactorChange reports the false sink or source that a change of factors
// makes. Its value is the largest in any year, in tonnes of carbon.
func (s factorCheckSettings) reportFactorChange(
	c *stage.Context, cause string, years table.Span, sum, whole *factorSum,
) {
	var breaks []int
	largest := 0
	for y, change := range sum.carbon {
		if math.Abs(change) > math.Abs(sum.carbon[largest]) {
			largest = y
		}
		if math.Abs(change) > breakShare*whole.carbon[y] || change != 0 && cause == byDates[factorset.NoSplice] {
			breaks = append(breaks, years.First+y)
		}
	}
	change := sum.carbon[largest]
	direction := "raises"
	if change < 0 {
		direction = "lowers"
	}
	countsIn := "the sink"
	if s.GainLoss {
		countsIn = "the gain-loss residual"
	}
	effect := fmt.Sprintf("the change of factors alone (%s) %s tree carbon by as much as %s t in %d, which is %s of "+
		"the stock and counts in %s",
		cause, direction, render.Grouped(math.Abs(change), 0), years.First+largest,
		render.Percent(math.Abs(change)/whole.carbon[largest]), countsIn)
	if breaks == nil {
		raise := c.Note
		total := floats.Sum(sum.carbon)
		if math.Abs(total) > driftShare*whole.carbon[largest] {
			raise = c.Warn
		}
		raise(codeChange, "%s; over all years it adds up to %s t", effect, render.Grouped(total, 0)).Value = &change
		return
	}
	hint := "use one set for all years, or overlap two with stages.biomass.splice"
	switch cause {
	case byClasses:
		hint = "set stages.biomass.classes to hold or interpolate"
	case byScales:
		hint = "check that the inventories, and the set at its base_year, measure biomass alike, or set " +
			"stages.biomass.derive.base_year to null"
	}
	c.Warn(codeBreak, "the series breaks in %s: %s; %s", fault.Years(breaks), effect, hint).Value = &change
}
