package mineralsoil

import (
	"fmt"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// startFactor names the coefficient that scales the starting stock.
const startFactor = "start_stock_factor"

// firstForested returns the first year, counted from 0, in which the site has
// any area; 0 if it never has.
func (k *kernel) firstForested() int {
	for y, area := range k.area {
		if area > 0 {
			return y
		}
	}
	return 0
}

// startYears counts from 0 the calendar years whose mean litter sets the start.
// A region that has no forest at first takes them from when it does.
func (k *kernel) startYears(years table.Span, firstKnown int) table.Span {
	first := years.First - k.Years.First
	last := years.Last - k.Years.First
	late := k.firstForested() - first
	if late > 0 {
		first += late
		last = min(last+late, k.Years.Len()-1)
	}
	return table.Span{First: max(first, firstKnown), Last: last}
}

// setStart sets the starting pools of each stream.
func (k *kernel) setStart(s *site, firstKnown int) error {
	for j, st := range s.streams {
		k.averageLitter(s, j, firstKnown)
		if err := k.equilibrate(j, st.decay); err != nil {
			return fault.Fault{
				File: "climate",
				Problem: fmt.Sprintf("nothing decays in the starting climate of %s, so its soil has no steady state",
					s.station),
				Hint: "check its temperature and precipitation",
			}
		}
	}
	if s.measured != nil {
		steady := k.startingStock(s)
		for _, m := range s.measured {
			m.apply(k.start)
		}
		s.measuredRatio = k.startingStock(s) / steady
	}
	for j := range s.streams {
		k.start[j].scale(*k.startFactor)
	}
	return nil
}

// equilibrate sets a stream's starting pools to what meanLitter leads to, by a spin-up or as the steady state.
func (k *kernel) equilibrate(j int, d *decay) error {
	d.setConditions(&k.conditions, &k.climate.Starting)

	k.start[j] = pools{}
	x := k.start[j][:d.pools]
	b := k.meanLitter[:d.pools]
	if k.SpinUp > 0 {
		d.model.Step(x, b, &k.conditions, float64(k.SpinUp))
		return nil
	}
	return d.model.SteadyState(x, b, &k.conditions)
}

func (k *kernel) startingStock(s *site) (carbon float64) {
	for j := range s.streams {
		carbon += k.start[j].sum()
	}
	return carbon
}

// takeDensity returns the carbon a hectare of starting pools, and empties them if
// the forest is not there yet.
func (k *kernel) takeDensity(start *pools) (density pools) {
	forested := k.firstForested()
	if area := k.area[forested]; area > 0 {
		density.add(start, 1/area)
	}
	if forested > 0 {
		*start = pools{}
	}
	return density
}
