package transitions

import (
	"fmt"
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

const (
	// rounding is the share of an area that arithmetic may add to it.
	rounding = 1e-9
	// noticeable is the share of an area from which a gap that is tolerated is warned of.
	noticeable = 1e-4
)

func hectares(area float64) string { return render.Grouped(area, 0) + " ha" }

// checkBalance returns the first thing that is wrong with a balance whose areas are filled in.
func (k *kernel) checkBalance(b *balance) fault.List {
	for _, check := range []func(*balance) fault.List{k.checkClosing, k.checkLosses, k.checkHistory} {
		if faults := check(b); faults != nil {
			return faults
		}
	}
	return nil
}

// gap returns how far a balance is from an area that is given, as a share of the larger of that and its start.
func (k *kernel) gap(b *balance, at knownYear) float64 {
	known := k.knownArea(b, at)
	scale := max(known, k.knownArea(b, b.known[0]))
	if scale == 0 {
		scale = 1
	}
	return math.Abs(*b.areaIn(at.year)-known) / scale
}

// checkClosing refuses changes that do not lead from one known area to another.
func (k *kernel) checkClosing(b *balance) fault.List {
	for _, at := range b.known[1:] {
		if k.gap(b, at) <= max(k.Tolerance, rounding) {
			continue
		}
		start := b.known[0].year
		between := table.Span{First: min(start, at.year) + 1, Last: max(start, at.year)}
		rows := rowsIn(slices.Concat(b.gains, b.losses), between)
		changes := "there is no row of a change between them"
		if rows != nil {
			changes = "the changes between them are on " + k.lines(rows)
		}
		if at.byRows {
			rows = rowsIn(b.stayed, table.Span{First: at.year, Last: at.year})
		}
		hint := "correct the rows or the areas, or raise " + configKey + ".tolerance"
		if k.stockIsGiven {
			hint = "correct the rows, or the areas of inputs.growing_stock"
		}
		problem := fmt.Sprintf("the matrix does not close: %s; %s", k.describeGap(b, at), changes)
		return fault.List{k.faultAt(rows, problem).WithHint("%s", hint)}
	}
	return nil
}

func (k *kernel) describeGap(b *balance, at knownYear) string {
	start := b.known[0]
	return fmt.Sprintf("from %s in %d (%s), the transitions give %s %s in %d, against %s (%s)",
		hectares(k.knownArea(b, start)), start.year, k.sourceOf(b, start), b.name,
		hectares(*b.areaIn(at.year)), at.year, hectares(k.knownArea(b, at)), k.sourceOf(b, at))
}

// sourceOf says what gives the area of a known year.
func (k *kernel) sourceOf(b *balance, at knownYear) string {
	switch {
	case at.byRows:
		return k.lines(rowsIn(slices.Concat(b.stayed, b.gains), table.Span{First: at.year, Last: at.year}))
	case k.stockIsGiven:
		return "the growing stock"
	}
	for _, l := range b.lands {
		if i := slices.Index(l.strata[0].Years, at.year); i >= 0 {
			return "inventory area: " + l.strata[0].Inventory(i)
		}
	}
	return "the inventories"
}

// checkLosses refuses a year in which a use loses more land than it had.
func (k *kernel) checkLosses(b *balance) fault.List {
	slack := rounding * slices.Max(b.area)
	for year := k.Years.First; year <= k.LastRows && k.in.isMatrix; year++ {
		opening := *b.areaIn(year - 1)
		loss := k.sum(b.losses, year)
		if opening-loss >= -slack {
			continue
		}
		rows := rowsIn(slices.Concat(b.losses, b.gains), table.Span{First: year, Last: year})
		problem := fmt.Sprintf("the matrix does not close: the transitions leave %s %s at the start of %d, "+
			"and it loses %s in that year", b.name, hectares(opening), year, hectares(loss))
		if rows != nil {
			problem += " (" + k.lines(rows) + ")"
		}
		return fault.List{k.faultAt(rows, problem).WithHint("give each year's own change, in hectares")}
	}
	return nil
}

// checkHistory refuses more converted land in the first year than there is forest.
func (k *kernel) checkHistory(b *balance) fault.List {
	converted := 0.0
	for year := k.span.First; year <= k.Years.First; year++ {
		converted += k.sum(b.gains, year)
	}
	if b.use != forestUse || converted <= *b.areaIn(k.Years.First)*(1+rounding) {
		return nil
	}
	problem := fmt.Sprintf("by %d more land is converted to %s than it has", k.Years.First, b.name)
	rows := rowsIn(b.gains, table.Span{First: k.span.First, Last: k.Years.First})
	return fault.List{k.faultAt(rows, problem).
		WithHint("give the hectares converted in each year, not their running sum")}
}

// rowsIn returns the rows that some flows have in some years, in order.
func rowsIn(flows []*flow, years table.Span) (rows []int) {
	for _, f := range flows {
		for year, row := range f.rows {
			if years.Has(year) {
				rows = append(rows, row)
			}
		}
	}
	slices.Sort(rows)
	return rows
}

// lines words where some rows are in their file.
func (k *kernel) lines(rows []int) string {
	lines := make([]int, len(rows))
	for i, row := range rows {
		lines[i] = int(k.in.Ints("line")[row])
	}
	slices.Sort(lines)
	if len(lines) == 1 {
		return fmt.Sprint("line ", lines[0])
	}
	return "lines " + fault.Years(lines)
}

// faultAt returns a fault at the first of some rows, or in the file if there is none.
func (k *kernel) faultAt(rows []int, problem string) fault.Fault {
	if rows == nil {
		return stage.FaultIn(k.in.Table, Area, "%s", problem)
	}
	return stage.FaultAt(k.in.Table, rows[0], Area, "%s", problem)
}

func (k *kernel) review(c *stage.Context) {
	k.reviewHistory(c)
	k.reviewSoilCarbon(c)

	// Of the gaps that are tolerated, the widest stands for all.
	widest := noticeable
	message := ""
	for _, b := range k.balances {
		for _, at := range b.known[1:] {
			if gap := k.gap(b, at); gap > widest {
				widest = gap
				message = k.describeGap(b, at)
			}
		}
	}
	if message != "" {
		c.Warn("transitions_depart", "The area follows the transitions, and so misses a given one by %.2g %%: %s.",
			100*widest, message).Value = &widest
	}
}

// reviewHistory tells of the years of the first transition period that the rows do not reach.
func (k *kernel) reviewHistory(c *stage.Context) {
	first := k.in.span.First
	switch {
	case first <= k.span.First:
	case k.CarryBack > 0:
		c.Warn("conversions_carried_back",
			"The %s start in %d. Each year from %d to %d is assumed to have had the mean of their first %s.",
			k.Input, first, k.span.First, first-1, render.Count(k.CarryBack, "year"))
	default:
		c.Warn("conversions_start_late",
			"The %s start in %d, but land converted since %d still counts as converted in %d, so such land is too "+
				"small until %d. Add the earlier years, with 0 for none, or set %s.carry_back_years.",
			k.Input, first, k.span.First, k.Years.First, first+k.Transition-2, configKey)
	}
}
