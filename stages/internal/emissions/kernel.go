package emissions

import (
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/spill"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/models/ghg"
)

// notations holds the codes of the notation keys in the output. That of a row with a figure is none.
type notations struct {
	none, notEstimated, notOccurring, includedElsewhere int32
	column                                              *table.Texts
}

type kernel struct {
	series    []*series
	out       *table.Panel
	notations notations
	subtotals *subtotals
	scratch   []float64 // a value for each year
}

func newKernel(c *stage.Context, name string, years table.Span, all []*series) *kernel {
	k := &kernel{series: all, out: c.NewPanel(name, years), scratch: make([]float64, years.Len())}
	for _, s := range all {
		s.addTo(k.out)
	}
	mass := k.out.Reserve("mass_t")
	var co2e table.Series
	// In a batch of a large run, CO2 alone needs no second column. Other runs keep the two apart,
	// since an explanation tells the cells of a table by their addresses.
	if c.Arena != nil && !slices.ContainsFunc(all, func(s *series) bool { return s.potential != nil }) {
		co2e = k.out.Share("co2e_t", "mass_t")
	} else {
		co2e = k.out.Reserve("co2e_t")
	}
	notation := k.out.MakeNotes("notation")
	k.notations = notations{
		none:              notation.Code(""),
		notEstimated:      notation.Code(stage.NotEstimated),
		notOccurring:      notation.Code(stage.NotOccurring),
		includedElsewhere: notation.Code(stage.IncludedElsewhere),
		column:            notation,
	}
	for i, s := range all {
		s.mass = mass.Of(i)
		s.co2e = co2e.Of(i)
		s.notation = notation.Codes[i*years.Len():][:years.Len()]
	}
	k.subtotals = newSubtotals(years, all)
	return k
}

func (k *kernel) compute() error {
	for _, s := range k.series {
		if s.whole == nil {
			s.fill(k.scratch)
		}
	}
	k.subtotals.reset()
	for i, s := range k.series {
		s.giveNotations(k.notations, k.subtotals.notEstimatedOf(i))
		if s.potential == nil {
			copy(s.co2e, s.mass)
		} else {
			vector.ScaleTo(s.co2e, *s.potential, s.mass)
		}
		k.subtotals.add(i, s)
	}
	return nil
}

// fill works out the mass of a series and of its parts. A part has a figure only where its whole
// has one, and is taken out of that before its own parts are taken out of it. So a whole and all
// its parts always add up to the whole's terms.
func (s *series) fill(scratch []float64) {
	s.addTerms(scratch)
	if s.isPart() {
		s.leaveWhole()
	}
	for _, part := range s.parts {
		part.fill(scratch)
	}
}

// addTerms adds the terms that have a figure.
func (s *series) addTerms(scratch []float64) {
	if s.terms == nil {
		table.FillNull(s.mass)
		return
	}
	s.terms[0].toMass(s.mass)
	for _, term := range s.terms[1:] {
		term.toMass(scratch)
		vector.AddKnown(s.mass, scratch)
	}
}

// toMass sets each year to the tonnes of gas that the term emits.
func (t term) toMass(mass []float64) {
	clear(mass) // adding to 0 leaves no negative zero
	vector.AddScaled(mass, massOf(1, t.measure), t.values)
}

// massOf returns the tonnes of gas that a figure emits.
func massOf(v float64, measure stage.Measure) float64 {
	switch measure {
	case stage.CarbonGain:
		return ghg.NetCO2(v)
	case stage.CarbonLoss:
		return ghg.NetCO2(-v)
	}
	return v
}

func (s *series) leaveWhole() {
	for t, mass := range s.mass {
		if s.whole == nil || table.IsNull(s.whole.mass[t]) {
			s.mass[t] = table.Null()
		} else if !table.IsNull(mass) {
			s.whole.mass[t] -= mass
		}
	}
}

// sliver is the area, in hectares, below which a category has no land.
const sliver = 1e-6

// giveNotations says why a year has no figure, and counts the years that were not estimated.
func (s *series) giveNotations(codes notations, notEstimated []float64) {
	spill.Fill(s.notation, codes.none)
	for t := s.nextDoubtful(0); t < len(s.mass); t = s.nextDoubtful(t + 1) {
		s.notation[t] = s.notationOf(t, codes)
		if s.notation[t] != codes.none {
			s.mass[t] = table.Null()
		}
		if s.notation[t] == codes.notEstimated {
			notEstimated[t]++
		}
	}
}

// nextDoubtful returns the first year from t on that may need a notation key, or else the number of years.
func (s *series) nextDoubtful(t int) int {
	if s.given != nil || s.area != nil {
		return t
	}
	return t + vector.FirstNaN(s.mass[t:])
}

// notationOf returns the code of a year's notation key. The 0 of a category without land gives way to NO.
func (s *series) notationOf(t int, codes notations) int32 {
	mass := s.mass[t]
	noLand := s.area != nil && s.area[t] < sliver
	switch {
	case noLand && (mass == 0 || table.IsNull(mass)):
		return codes.notOccurring
	case s.givenKey(t) != "" && s.isSpent(t):
		return codes.column.Code(s.givenKey(t))
	case !table.IsNull(mass):
		return codes.none
	case s.isInWhole(t):
		return codes.includedElsewhere
	case s.whole != nil && s.whole.givenKey(t) != "":
		return codes.column.Code(s.whole.givenKey(t))
	}
	return codes.notEstimated
}

func (s *series) givenKey(t int) string {
	if s.given == nil {
		return ""
	}
	return s.given(t)
}

// isSpent reports whether a series has no figure in a year, or only what rounding leaves once its parts are out.
func (s *series) isSpent(t int) bool {
	const rounding = 1e-12
	parts := 0.0
	for _, part := range s.parts {
		if !table.IsNull(part.mass[t]) {
			parts += math.Abs(part.mass[t])
		}
	}
	return table.IsNull(s.mass[t]) || math.Abs(s.mass[t]) <= rounding*parts
}

// isInWhole reports whether a series is a part, at any remove, of one that has a figure in a year.
func (s *series) isInWhole(t int) bool {
	for whole := s.whole; whole != nil; whole = whole.whole {
		if !table.IsNull(whole.mass[t]) {
			return true
		}
	}
	return false
}
