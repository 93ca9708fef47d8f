package biomass

import (
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/series"
	"github.com/forestcarbon/forestcarbon/internal/sets/factorset"
)

// surveyedStratum is a stratum with trees in allocated_inventory. Between the inventories it is
// taken to be on a straight line.
type surveyedStratum struct {
	name                 stage.Stratum
	years                []int
	volumes, areas, ages []float64
	// land holds the strata of every species on the same land, this one among them.
	land       *[]*surveyedStratum
	assumedAge *float64
	factors    [factorUseCount]*factorset.Evaluator
}

// surveyedStrata binds the strata of allocated_inventory to their factors.
func surveyedStrata(s biomassSettings, c *stage.Context) ([]*surveyedStratum, error) {
	finder, err := newFactorFinder(s, c)
	if err != nil {
		return nil, err
	}
	if !closesBalance(s.Derive) {
		finder.binders[ofDrain] = nil
		finder.binders[ofIncrement] = nil
	}
	assumedAge := settingsAmong(c.Coefficients).Value("stand_age")
	t := c.Table("allocated_inventory")
	lands := map[stage.Stratum]*[]*surveyedStratum{}
	var strata []*surveyedStratum
	for first, end := range t.Runs(stage.StratumColumns[:]...) {
		stratum := &surveyedStratum{
			name:       stage.StratumAt(t, first),
			volumes:    t.Floats("volume_m3")[first:end],
			areas:      t.Floats("area_ha")[first:end],
			ages:       t.Floats("stand_age")[first:end],
			assumedAge: assumedAge,
		}
		if stratum.name.Species == stage.Treeless {
			continue
		}
		for _, year := range t.Ints("reference_year")[first:end] {
			stratum.years = append(stratum.years, int(year))
		}
		if err := stratum.bind(finder, s.Stock.Splice); err != nil {
			return nil, err
		}

		land := stratum.name
		land.Species = ""
		if lands[land] == nil {
			lands[land] = new([]*surveyedStratum)
		}
		stratum.land = lands[land]
		*stratum.land = append(*stratum.land, stratum)
		strata = append(strata, stratum)
	}
	return strata, nil
}

func (s *surveyedStratum) bind(finder *factorFinder, splice string) (err error) {
	s.factors, err = finder.find(s.name)
	if err != nil {
		return err
	}
	for _, e := range s.factors {
		if err := needsWholeHistory(e, splice); err != nil {
			return err
		}
	}
	return nil
}

func (s *surveyedStratum) compartments() []string { return s.factors[ofStock].Compartments }

func (s *surveyedStratum) volume(year int) float64 { return series.At(s.years, s.volumes, year) }

func (s *surveyedStratum) stand(year int) factorset.Stand {
	stand := factorset.Stand{Year: year, Age: series.At(s.years, s.ages, year), VolumePerHa: table.Null()}
	if table.IsNull(stand.Age) && s.assumedAge != nil {
		stand.Age = *s.assumedAge
	}
	volume := 0.0
	area := 0.0
	for _, other := range *s.land {
		volume += other.volume(year)
		if own := series.At(other.years, other.areas, year); own > 0 {
			area += own
		}
	}
	if area > 0 {
		stand.VolumePerHa = volume / area
	}
	return stand
}

// factorsAt returns the set's factors for a use in a year in which the stratum has volume.
func (s *surveyedStratum) factorsAt(use, year int) (factors factorset.Values, err error) {
	e := s.factors[use]
	stand := s.stand(year)
	if !e.Knows(stand) {
		return factors, unknownStand(e, s.name, stand)
	}
	var line factorset.Series
	line.Reset(e, &factorset.History{})
	line.At(stand, &factors)
	return factors, nil
}

func (s *surveyedStratum) explainLine(name, unit string, values []float64, year int) *derivation.Term {
	line := derivation.Interpolate(s.years, year, func(i int) *derivation.Term { return derivation.Cell(&values[i]) })
	return derivation.Step(name, unit, line).Of(s.name.String(), year).
		Say("On a straight line between the inventories, and held beyond them.")
}

func (s *surveyedStratum) explainVolume(year int) *derivation.Term {
	return s.explainLine("volume", "m3", s.volumes, year)
}

// explainFactors returns a function that gives the working of factorsAt for each compartment.
func (s *surveyedStratum) explainFactors(use, year int) func(c int) *derivation.Term {
	e := s.factors[use]
	w := &factorset.Working{Subject: s.name.String(), Year: year}
	if !table.IsNull(series.At(s.years, s.ages, year)) {
		w.Age = s.explainLine("stand age", "yr", s.ages, year)
	} else if s.assumedAge != nil {
		w.Age = derivation.Cell(s.assumedAge)
	}
	if e.ByVolume {
		var volumes, areas []*derivation.Term
		for _, other := range *s.land {
			volumes = append(volumes, other.explainVolume(year))
			if area := other.explainLine("area", "ha", other.areas, year); area.Value > 0 {
				areas = append(areas, area)
			}
		}
		w.VolumePerHa = volumePerHectare(w, volumes, areas)
	}
	line := &factorset.Series{}
	line.Reset(e, &factorset.History{})
	return func(c int) *derivation.Term { return w.Factor(line, c) }
}
