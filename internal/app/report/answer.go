package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/app/caveat"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// answer opens the page: the latest sink and stocks of the nation or a region.
type answer struct {
	Headline string
	Details  []string
	Cards    []card
	Covers   string
	Briefs   []*brief
	// Cautions are those of one region.
	Cautions []string
}

// brief answers one question on the first screen, and names the section that says more.
type brief struct {
	Title, Section string
	Paragraphs     []string
}

// add keeps a brief that is not nil.
func (a *answer) add(b *brief) {
	if b != nil {
		a.Briefs = append(a.Briefs, b)
	}
}

type card struct{ Quantity, Label, Value, Unit, Interval string }

func sinkOrSource(net float64) string {
	if net > 0 {
		return "source"
	}
	return "sink"
}

// amount words a net emission as a sink or a source.
func (s scale) amount(net float64) string {
	return "a " + sinkOrSource(net) + " of " + s.text(math.Abs(net))
}

// outcome words a net emission in a unit of its own.
func outcome(net float64, unit string) string {
	if math.Abs(net) <= rounding {
		return "in balance"
	}
	own := scaleFor(unit, net)
	return own.amount(net) + " " + own.unit
}

// subject names what the net emission is of.
func (s *scope) subject() string {
	if s.singleInventory && anyKnown(s.values("net_co2_t")) {
		return "the soil of the forest"
	}
	return "the forest"
}

func (s *scope) answer(caveats caveat.Set, inWords func(coverage string) string) answer {
	t := s.latest()
	a := answer{Headline: s.headline(t), Cards: s.cards(t, caveats.SoilPools), Cautions: s.caveats}
	if s.coverage[t] != "none" {
		a.Covers = inWords(s.coverage[t])
	}
	if !table.IsNull(s.values("net_co2_t")[t]) {
		a.Details = append(s.sinkDetails(t), s.outsideTotal(t)...)
	}

	switch {
	case s.singleInventory:
		a.Details = append(a.Details, "With only one inventory, the change of living biomass is not estimated, "+
			"and its stock is that of the inventory's year.")
	case s.basis[t] == "extrapolated":
		a.Details = append(a.Details, fmt.Sprintf("The year %d lies beyond the forest inventories, "+
			"so its figures are extrapolated and will be revised.", s.years[t]))
		if caveats.Constant != "" {
			a.Details = append(a.Details, caveats.Constant)
		}
	}
	return a
}

func (s *scope) headline(t int) string {
	year := s.years[t]
	forest := s.subject()
	if s.name != s.region {
		forest += " of " + s.name
	} else if s.region != "" {
		forest += " in the region “" + s.region + "”"
	}
	net := s.values("net_co2_t")[t]
	switch {
	case table.IsNull(net):
		return fmt.Sprintf("The sink of %s is not estimated for %d.", forest, year)
	case math.Abs(net) <= rounding:
		return fmt.Sprintf("In %d %s was in balance, neither a sink nor a source of CO₂.", year, forest)
	}
	unit := scaleFor("tonnes", net)
	meaning := "it took up more than it gave off"
	if net > 0 {
		meaning = "it gave off more than it took up"
	}
	return fmt.Sprintf("In %d %s was a net %s of %s %s of CO₂: %s.",
		year, forest, sinkOrSource(net), unit.text(math.Abs(net)), unit.unit, meaning)
}

func (s *scope) cards(t int, soil caveat.SoilPools) (cards []card) {
	quantities := []struct{ name, label, unit string }{
		{"net_co2_t", "Net emission (a sink is negative)", emissionFlux},
		{"biomass_carbon_t", "Carbon in living biomass", carbon},
		{"soil_carbon_t", "Carbon in " + soil.Words(), carbon},
		{"volume_m3", "Growing stock", volume},
		{"area_ha", "Forest area", "ha"},
	}
	for _, q := range quantities {
		v := s.values(q.name)[t]
		low, high := s.band(q.name)
		unit := scaleFor(q.unit, v)
		c := card{Quantity: q.name, Label: q.label, Value: unit.text(v), Unit: unit.unit}
		if table.IsNull(v) {
			c.Unit = "not estimated"
		} else if low != nil && low[t] < high[t] {
			unit = unit.spanning(low[t], high[t])
			c.Interval = unit.text(low[t]) + " to " + unit.text(high[t])
		}
		cards = append(cards, c)
	}
	return cards
}

// sinkDetails gives the interval of the latest sink, and the mean of the years
// before it that cover the same pools.
func (s *scope) sinkDetails(t int) (details []string) {
	net := s.values("net_co2_t")
	unit := scaleFor("tonnes", net[t])
	low, high := s.band("net_co2_t")
	if low != nil {
		unit = unit.spanning(low[t], high[t])
	}
	switch {
	case low == nil:
	case low[t] < 0 && high[t] > 0:
		details = append(details,
			fmt.Sprintf("The 95 %% interval runs from %s to %s %s, so even the sign is uncertain.",
				unit.amount(low[t]), unit.amount(high[t]), unit.unit))
	case low[t] < high[t]:
		ends := []float64{math.Abs(low[t]), math.Abs(high[t])}
		details = append(details, fmt.Sprintf("The 95 %% interval is a %s of %s to %s %s.",
			sinkOrSource(low[t]+high[t]), unit.text(slices.Min(ends)), unit.text(slices.Max(ends)), unit.unit))
	}

	first := t
	for first > t-9 && first > 0 && !table.IsNull(net[first-1]) && s.coverage[first-1] == s.coverage[t] {
		first--
	}
	if first < t {
		details = append(details, fmt.Sprintf("Over %s %s was on average %s.",
			span(s.years[first], s.years[t]), s.subject(), outcome(mean(net[first:t+1]), "tonnes a year")))
	}
	return details
}

// outsideTotal words what the run has beside the CO2 of forest land.
func (s *scope) outsideTotal(t int) []string {
	var parts []string
	for _, other := range []struct{ series, words, unit string }{
		{"deforestation_co2_t", "cleared forest was", "tonnes"},
		{"wood_products_net_co2_t", "wood products were", "tonnes"},
		{"other_gases_co2e_t", "methane and nitrous oxide were", "tonnes of CO₂ equivalent"},
	} {
		if net := s.values(other.series)[t]; math.Abs(net) > rounding {
			parts = append(parts, other.words+" "+outcome(net, other.unit))
		}
	}
	if parts == nil {
		return nil
	}
	texts := []string{fmt.Sprintf("Counted apart in %d: %s.", s.years[t], render.Listed(parts))}
	if math.Abs(s.values("deforestation_co2_t")[t]) > rounding {
		both := s.values("forest_and_deforestation_co2_t")[t]
		texts = append(texts, "Forest and cleared forest together were "+outcome(both, "tonnes")+".")
	}
	return texts
}

// mean is NULL if any value is.
func mean(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total / float64(len(values))
}
