package biomass

import (
	"cmp"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/factorset"
)

type biomassExplainer struct {
	*biomassKernel
	out    *table.Panel
	stands map[[2]int]*factorset.Working // by stratum and year
}

func (e *biomassExplainer) explain(name, column string, row int) *derivation.Term {
	if name != "biomass" {
		return nil
	}
	series, y := e.out.Locate(row)
	i, found := slices.BinarySearchFunc(e.strata, series, func(s treeStratum, series int) int { return s.out - series })
	if !found {
		i--
	}
	s := &e.strata[i]
	own := &e.out.Numbers(column)[row]
	v := e.conversions[slices.IndexFunc(e.conversions, func(v conversion) bool { return &v.to.Of(series)[y] == own })]
	volume := derivation.Cell(&v.from.Of(s.in)[y])
	evaluator := s.factors[v.use]

	e.setHistory(s)
	if !evaluator.Knows(e.history.Stand(y)) {
		return derivation.Say("There is no volume, so no factor is needed.", volume)
	}
	e.series.Reset(evaluator, &e.history)
	factor := e.stand(s, y).Factor(&e.series, series-s.out)
	factor = e.explainScale(s, v.use, e.years.First+y, series-s.out, factor)
	if v.dryMass {
		return derivation.Mul(volume, factor)
	}
	carbonFraction := cmp.Or(s.factors[ofStock].CarbonFractions[series-s.out], e.carbonFraction)
	return derivation.Mul(volume, factor, derivation.Cell(carbonFraction))
}

// stand describes a stratum in one year to its factors.
func (e *biomassExplainer) stand(s *treeStratum, y int) *factorset.Working {
	key := [2]int{s.in, y}
	if w := e.stands[key]; w != nil {
		return w
	}
	if e.stands == nil {
		e.stands = map[[2]int]*factorset.Working{}
	}
	w := &factorset.Working{Subject: e.names[s.in].String(), Year: e.years.First + y}
	if ages := e.age.Of(s.in); ages != nil && !table.IsNull(ages[y]) {
		w.Age = derivation.Cell(&ages[y])
	} else if e.assumedAge != nil {
		w.Age = derivation.Cell(e.assumedAge)
	}
	if e.byVolume {
		var volumes, areas []*derivation.Term
		for _, other := range e.strata {
			if other.stands != s.stands {
				continue
			}
			volumes = append(volumes, derivation.Cell(&e.volume.Of(other.in)[y]))
			if area := e.area.Of(other.in); area != nil && area[y] > 0 {
				areas = append(areas, derivation.Cell(&area[y]))
			}
		}
		w.VolumePerHa = volumePerHectare(w, volumes, areas)
	}
	e.stands[key] = w
	return w
}

// volumePerHectare pools the species on the land of a stand.
func volumePerHectare(stand *factorset.Working, volumes, areas []*derivation.Term) *derivation.Term {
	density := derivation.Sum("volume", volumes)
	if areas != nil {
		density = derivation.Div(density, derivation.Sum("area", areas))
	}
	return derivation.Step("volume per hectare", "m3/ha", density).Of(stand.Subject, stand.Year).
		Say("Volume is by tree species and area by dominant species, so both are summed over the species.")
}
