package litter

import (
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/series"
)

// The rules for the years beyond those of litter_per_ha.
const (
	beyondComputed = "computed"
	beyondHeld     = "held"
	beyondScaled   = "scaled"
)

// given is the litter of one origin on one land that is given by the hectare, in place of the computed.
type given struct {
	*land
	origin int
	// years are those that the rates are given for. A constant has none.
	years []int
	rates []givenRates
	// replaced lists the computed series of litter.
	replaced []int
	// adjustment is the series in litter_adjustment. Ground vegetation has none, as it loses no stock.
	adjustment int
}

// givenRates is one class or fraction: its series of litter, and its tonnes a hectare in each of the given years.
type givenRates struct {
	series     int
	perHectare []*float64
}

// adjustments is the table litter_adjustment.
type adjustments struct {
	panel                      *table.Panel
	computed, used, difference table.Series
}

// nearest returns the year itself if it is within the given years, and else the nearer end of them.
func (g *given) nearest(year int) int {
	if g.years == nil {
		return year
	}
	return min(max(year, g.years[0]), g.years[len(g.years)-1])
}

func (g *given) perHectare(r givenRates, year int) float64 {
	if g.years == nil {
		return *r.perHectare[0]
	}
	before, after, fraction := series.Between(g.years, year)
	from := *r.perHectare[before]
	to := *r.perHectare[after]
	return from + fraction*(to-from)
}

// isGiven reports whether a year takes the given litter.
func (k *kernel) isGiven(g *given, year int) bool {
	return k.Beyond != beyondComputed || g.nearest(year) == year
}

// isScaled reports whether it takes that of the nearest given year, scaled as the computed litter changes.
func (k *kernel) isScaled(g *given, year int) bool {
	return k.Beyond == beyondScaled && g.nearest(year) != year
}

// replace puts given litter in the place of the computed, and books the difference.
func (k *kernel) replace(g *given) error {
	if g.origin == groundVegetation {
		return k.fillGiven(g)
	}
	computed := k.adjustments.computed.Of(g.adjustment)
	for y := range computed {
		computed[y] = k.sumOf(g.replaced, y)
	}
	if err := k.fillGiven(g); err != nil {
		return err
	}

	used := k.adjustments.used.Of(g.adjustment)
	difference := k.adjustments.difference.Of(g.adjustment)
	for y := range used {
		used[y] = k.sumOf(g.replaced, y)
		for _, r := range g.rates {
			used[y] += k.litterCarbon.Of(r.series)[y]
		}
		difference[y] = used[y] - computed[y]
	}
	return nil
}

// sumOf adds up some series of litter in a year.
func (k *kernel) sumOf(litter []int, y int) (carbon float64) {
	for _, i := range litter {
		carbon += k.litterCarbon.Of(i)[y]
	}
	return carbon
}

func (k *kernel) fillGiven(g *given) error {
	years := k.litter.Years
	for y := range years.Len() {
		year := years.First + y
		if !k.isGiven(g, year) {
			continue
		}
		hectares := g.area(y)
		if k.isScaled(g, year) {
			computed := k.adjustments.computed.Of(g.adjustment)
			nearest := g.nearest(year) - years.First
			if !(computed[nearest] > 0) {
				return cannotScale(g, g.nearest(year))
			}
			hectares = g.area(nearest) * computed[y] / computed[nearest]
		}

		for _, i := range g.replaced {
			k.litterCarbon.Of(i)[y] = 0
		}
		for _, r := range g.rates {
			k.litterCarbon.Of(r.series)[y] = g.perHectare(r, year) * hectares
		}
	}
	return nil
}

func cannotScale(g *given, year int) fault.Fault {
	f := fault.Newf("the %s litter given for %s cannot be scaled from %d, in which the run computes none",
		origins[g.origin], g.Place, year)
	f.Column = "stages.litter.beyond_given"
	return f.WithHint("include that year in years and in the drain, or choose held or computed")
}

// farthestGiven is the factor by which given litter may differ from the computed without a warning.
const farthestGiven = 2

// reviewGiven says how given litter compares with the computed, and which years lie beyond it.
func (k *kernel) reviewGiven(c *stage.Context, g *given) {
	years := k.litter.Years
	var computed, used float64
	var beyond []int
	for y, carbon := range k.adjustments.computed.Of(g.adjustment) {
		year := years.First + y
		if g.nearest(year) != year {
			beyond = append(beyond, year)
		} else if !table.IsNull(carbon) {
			computed += carbon
			used += k.adjustments.used.Of(g.adjustment)[y]
		}
	}

	origin := origins[g.origin]
	ratio := used / computed
	if computed > 0 && (ratio > farthestGiven || ratio < 1.0/farthestGiven) {
		f := c.Warn("given_litter_far",
			"The %s litter given for %s is %.2g times what the run's trees leave. See litter_adjustment.",
			origin, g.Place, ratio)
		f.Region = g.Region
		f.Value = &ratio
	}
	if beyond != nil {
		c.Note("beyond_given_litter", "No %s litter is given for %s in %s, so it is %s there.",
			origin, g.Place, fault.Years(beyond), k.Beyond).Region = g.Region
	}
	if k.Beyond == beyondHeld && g.nearest(years.Last) < years.Last && years.Last > k.LastData {
		c.Warn("litter_held_in_projection",
			"The given litter is held in the projected years, so the soil does not follow their drain. "+
				"Set stages.litter.beyond_given to scaled or computed.")
	}
}
