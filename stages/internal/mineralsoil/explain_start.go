package mineralsoil

import (
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/stages/internal/climate"
)

const (
	steadyNote = "The stock at which decay equals litter. " +
		"years(X) is how long, on average, litter that enters X spends in this pool."
	spinUpNote = "The stock after stages.soil.spin_up_years from nothing. " +
		"years(X) is the stock that a yearly tonne into X leaves in this pool."
)

// equilibrium is a pool that the mean litter of the starting years leads to.
func (s streamExplainer) equilibrium(p int) *derivation.Term {
	return s.whole().step("steady pool", "t C", p, noYear, func() *derivation.Term {
		s.site.land.SumArea(s.area)
		firstKnown := s.sumLitter(s.site)
		litter := func(q int) *derivation.Term { return s.meanLitterOf(q, firstKnown) }

		m := s.matricesOf(climate.StartYear)
		if s.SpinUp > 0 {
			return derivation.Say(spinUpNote, s.multiply("years", m.rates, &m.spunUp[p], litter))
		}
		return derivation.Say(steadyNote, s.multiply("years", m.rates, &m.steady[p], litter))
	})
}

// meanLitterOf is the mean litter into a pool over the starting years, or nil if none enters it.
func (s streamExplainer) meanLitterOf(p, firstKnown int) *derivation.Term {
	return s.whole().step("mean litter into pool", "t C/yr", p, noYear, func() *derivation.Term {
		if s.startsByOrigin() {
			return s.meanLitterByOrigin(p, firstKnown)
		}
		var all []*derivation.Term
		years := s.startYears(s.StartLitter, firstKnown)
		for y := years.First; y <= years.Last; y++ {
			if litter := s.litterOf(p, y); litter != nil {
				all = append(all, litter)
			}
		}
		if all == nil {
			return nil
		}
		return derivation.Say("The mean of the years of stages.soil.start_litter.", derivation.Mean("", all))
	})
}

// meanLitterByOrigin is the same where each origin has its own years.
func (s streamExplainer) meanLitterByOrigin(p, firstKnown int) *derivation.Term {
	var parts []*derivation.Term
	for _, input := range s.inputs {
		if input.class.shares[p] == 0 {
			continue
		}
		var means []*derivation.Term
		for i, series := range s.site.seriesOf(input) {
			var cells []*derivation.Term
			years := s.startYears(input.startYears[i], firstKnown)
			for y := years.First; y <= years.Last; y++ {
				cells = append(cells, derivation.Cell(&series[y]))
			}
			mean := derivation.Step("starting litter", "t C/yr", derivation.Mean("", cells))
			means = append(means, mean.Of(input.origins[i]+" in "+s.site.region, 0))
		}
		parts = append(parts, derivation.Mul(derivation.Sum("litter", means), s.chemistry(input.class, p)))
	}
	if parts == nil {
		return nil
	}
	const note = "Each origin's mean over its years in inputs.start_litter_years, or else stages.soil.start_litter."
	return derivation.Say(note, derivation.Add(parts...))
}

// starting is a pool of the whole site when its forest begins.
func (s streamExplainer) starting(p int) *derivation.Term {
	return s.whole().step("starting pool", "t C", p, noYear, func() *derivation.Term {
		factor := derivation.Cell(s.startFactor)
		m := s.measurementOf(p)
		if m == nil {
			return derivation.Mul(s.equilibrium(p), factor)
		}
		var measured []*derivation.Term
		for _, carbon := range m.carbon {
			measured = append(measured, derivation.Cell(carbon))
		}
		carbon := derivation.Mul(derivation.Sum("measured", measured), s.measuredShare(m, p), factor)
		return derivation.Say("Measured carbon, shared among its pools as the steady state is.", carbon)
	})
}

// measurementOf returns the measurement that includes a pool, or nil.
func (s streamExplainer) measurementOf(p int) *measurement {
	for i, m := range s.site.measured {
		for _, at := range m.pools {
			if at.pool == p && s.site.streams[at.stream].decay == s.decay {
				return &s.site.measured[i]
			}
		}
	}
	return nil
}

// measuredShare is a pool's part of a measurement.
func (s streamExplainer) measuredShare(m *measurement, p int) *derivation.Term {
	var steady []*derivation.Term
	for _, at := range m.pools {
		other := s.whole()
		other.stream = &s.site.streams[at.stream]
		steady = append(steady, other.equilibrium(at.pool))
	}
	sum := derivation.Sum("steady pools", steady)
	if sum.Value > 0 {
		return derivation.Div(s.equilibrium(p), sum)
	}
	return derivation.Number(1 / float64(len(m.pools)))
}

// density is a starting pool's carbon a hectare.
func (s streamExplainer) density(p int) *derivation.Term {
	return s.whole().step("density of pool", "t C/ha", p, noYear, func() *derivation.Term {
		s.site.land.SumArea(s.area)
		area := s.landOf(s.site).Total(s.firstForested())
		if area.Value > 0 {
			return derivation.Div(s.starting(p), area)
		}
		return derivation.Number(0)
	})
}

// firstYear is a pool in the first year.
func (s streamExplainer) firstYear(p int) *derivation.Term {
	s.site.land.SumArea(s.area)
	if s.firstForested() > 0 {
		return derivation.Say("There is no forest yet.", derivation.Number(0))
	}
	if s.categories == nil {
		return derivation.Say("The first year.", s.starting(p))
	}
	if !s.isSoil(s.decay, p) && s.site.allTrees(0) > 0 {
		const note = "In the first year the categories of land share dead wood and litter as they do the trees."
		return derivation.Say(note, derivation.Mul(s.starting(p), s.treeShare(0)))
	}
	const note = "In the first year the categories of land share the pools by area."
	return derivation.Say(note, derivation.Mul(s.starting(p), s.areaShare(0)))
}
