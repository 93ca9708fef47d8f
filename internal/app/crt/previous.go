package crt

import (
	"github.com/forestcarbon/forestcarbon/internal/input/official"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// addSubmission takes the previous emissions from official workbooks. Of the other uses it takes only the CO2
// of cleared forest, which is all that compares with the run's. What they do not tell is a dash.
func (r *reader) addSubmission(s *official.Submission) {
	add := func(category, gas string, figureOf func(year int) (official.Figure, bool)) {
		previous := r.total(previousCO2Equivalent, filter{category: category, gas: gas})
		for year := r.years.First; year <= r.years.Last; year++ {
			figure, found := figureOf(year)
			switch {
			case !found:
				previous.set(year, dash)
			case figure.Keys != "":
				previous.set(year, entry{keys: parseKeys(figure.Keys)})
			default:
				previous.set(year, number(figure.Value*1000*official.WarmingPotential(gas)))
			}
		}
	}
	for _, gas := range []string{"CO2", "CH4", "N2O"} {
		add(forestLand, gas, func(year int) (official.Figure, bool) { return s.Emission(year, forestLand, gas) })
		for _, use := range otherUses {
			add(use.cleared(), gas, func(year int) (official.Figure, bool) {
				figure, found := s.ClearedCO2(year, use.code("4"))
				return figure, found && gas == "CO2"
			})
		}
	}
	add(woodProducts, "CO2", func(year int) (official.Figure, bool) { return s.Emission(year, woodProducts, "CO2") })
}

// hasPrevious reports whether the previous submission covers a year.
func (t *Tables) hasPrevious(year int) bool {
	if t.options.Previous != nil {
		_, found := t.options.Previous.Emission(year, forestLand, "CO2")
		return found
	}
	_, found := t.previous[year]
	return found
}

// previousName names the previous submission, or is "" if none was given.
func (t *Tables) previousName() string {
	switch {
	case t.options.Previous != nil:
		return t.options.Previous.Name + " (" + t.options.Previous.Country + ")"
	case t.against != nil:
		return "run " + store.Short(t.against.ID)
	}
	return ""
}
