package budget

import (
	"fmt"
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// national sums the subtotals of every batch.
type national struct {
	in, out  *table.Panel
	pairs    []pair
	soil     []int // of each series of in, as a position in soilTypes
	coverage *table.Texts
	codes    map[[len(poolNames)]reach]int32
	drain    *table.Table
	given    []float64 // the drain of the years that are not projected
}

// bindNational reads budget_subtotals and writes national_budget. It checks the
// drain of all strata together against allocated_drain.
func bindNational(s Settings, c *stage.Context) (stage.Kernel, error) {
	in := c.Panel("budget_subtotals")
	n := &national{
		in:    in,
		out:   table.NewPanel("national_budget", in.Years),
		codes: map[[len(poolNames)]reach]int32{},
		drain: c.Table("allocated_drain"),
		given: make([]float64, max(0, s.LastData-in.Years.First+1)),
	}
	n.out.Add()
	n.pairs = summed(in, n.out)
	n.coverage = n.out.MakeNotes("coverage")
	for i := range in.Count() {
		n.soil = append(n.soil, slices.Index(soilTypes[:], in.Labels("soil_type").At(i)))
	}
	markBasis(n.out, in, make([]int, in.Count()))
	c.Write(n.out)
	review := func() {
		n.reviewResiduals(c, s.GainLoss)
		n.reviewDrain(c)
		n.reviewCoverage(c)
	}
	return stage.Kernel{Compute: n.compute, Review: review}, nil
}

func (n *national) reviewCoverage(c *stage.Context) {
	for t := 1; t < n.in.Years.Len(); t++ {
		before := n.coverage.At(t - 1)
		now := n.coverage.At(t)
		if before != now {
			c.Warn("coverage_changes", "the totals cover other pools from %d (%s) than before (%s)",
				n.in.Years.First+t, now, before)
		}
	}
}

// reviewDrain tells of a drain out of all proportion to the stock, which is how a
// slip of units shows. Since the increment follows from the drain, the volumes and
// the trees' sink look right all the same.
func (n *national) reviewDrain(c *stage.Context) {
	const least, most = 0.0002, 0.5 // of the stock in a year
	lost := 0.0
	stock := 0.0
	stocks := n.out.Values("tree_carbon_t").Of(0)
	for t, losses := range n.out.Values("biomass_losses_t").Of(0) {
		if !table.IsNull(losses + stocks[t]) {
			lost += losses
			stock += stocks[t]
		}
	}
	share := lost / stock
	if lost > 0 && stock > 0 && (share < least || share > most) {
		c.Warn("implausible_drain",
			"the drain takes %s %% of the trees' carbon a year, where a few per cent is usual: check that it is in "+
				"m3, as the volumes are",
			render.Grouped(100*share, render.Decimals(100*share, 2))).Value = &share
	} else if years := outlying(n.given, n.in.Years.First); years != nil {
		c.Warn("implausible_drain",
			"the drain of %s differs from that of most years by a factor of over %d: check that all years are in m3",
			fault.Years(years), farthestDrain)
	}
}

const farthestDrain = 50

// outlying returns the years whose positive value is far from the median of those.
func outlying(values []float64, first int) (years []int) {
	positive := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !(v > 0) })
	slices.Sort(positive)
	for t, v := range values {
		if v > 0 && math.Abs(math.Log(v/positive[len(positive)/2])) > math.Log(farthestDrain) {
			years = append(years, first+t)
		}
	}
	return years
}

func (n *national) compute() error {
	for _, pair := range n.pairs {
		pair.reset()
		for i := range n.in.Count() {
			pair.add(0, i)
		}
	}
	n.cover()
	return n.checkDrain()
}

// cover words the pools that the totals of each year include.
func (n *national) cover() {
	regions := n.in.Values("regions").All
	years := n.in.Years.Len()
	var counts [len(poolNames)][]float64
	for p, column := range countColumns {
		counts[p] = n.in.Values(column).All
	}
	var previous [len(poolNames)]reach
	for t := range years {
		var all [len(soilTypes)]float64
		var with [len(poolNames)][len(soilTypes)]float64
		for i, soil := range n.soil {
			all[soil] += regions[i*years+t]
			for p := range counts {
				if counts[p] != nil {
					with[p][soil] += counts[p][i*years+t]
				}
			}
		}
		var reaches [len(poolNames)]reach
		for p := range reaches {
			reaches[p] = reach{extentOf(with[p][0], all[0]), extentOf(with[p][1], all[1])}
		}
		if t > 0 && reaches == previous {
			n.coverage.Codes[t] = n.coverage.Codes[t-1]
			continue
		}
		if _, ok := n.codes[reaches]; !ok {
			n.codes[reaches] = n.coverage.Code(describe(reaches))
		}
		n.coverage.Codes[t] = n.codes[reaches]
		previous = reaches
	}
}

// checkDrain checks the drain of all strata together against the one that was given.
func (n *national) checkDrain() error {
	if n.drain == nil {
		return nil
	}
	span := n.in.Years
	felled := n.drain.Floats("fellings_m3")
	dead := n.drain.Floats("mortality_m3")
	table.FillNull(n.given)
	for row, year := range n.drain.Ints("year") {
		t := int(year) - span.First
		if t >= 0 && t < len(n.given) {
			n.given[t] = table.Add(n.given[t], felled[row]+dead[row])
		}
	}
	drained := n.in.Values("drain_m3")
	for t := 1; t < len(n.given); t++ {
		strata := table.Null()
		for i := range n.in.Count() {
			strata = table.Add(strata, drained.Of(i)[t])
		}
		if !table.IsNull(n.given[t]) && differ(strata, n.given[t], 0) {
			return leak(fmt.Sprint("in ", span.First+t), "the drain of all strata", strata, "the drain that was given",
				n.given[t])
		}
	}
	return nil
}
