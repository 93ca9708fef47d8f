package biomass

import (
	"fmt"
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/series"
	"github.com/forestcarbon/forestcarbon/internal/sets/factorset"
)

// scaleSeries is the scales of one compartment of a stratum, in order of time.
type scaleSeries struct {
	years []int
	// scales points into derived_factors. It is nil at the base year, whose scale is 1.
	scales []*float64
}

func (s *scaleSeries) add(year int, scale *float64) {
	i, found := slices.BinarySearch(s.years, year)
	if !found {
		s.years = slices.Insert(s.years, i, year)
		s.scales = slices.Insert(s.scales, i, scale)
	}
}

func (s *scaleSeries) value(i int) float64 {
	if s.scales[i] == nil {
		return 1
	}
	return *s.scales[i]
}

// at returns the scale of a year: linear between the dates, and held beyond them.
func (s *scaleSeries) at(year int) float64 {
	if len(s.years) == 0 {
		return 1
	}
	before, after, fraction := series.Between(s.years, year)
	return s.value(before) + float64(fraction*(s.value(after)-s.value(before)))
}

// explain is at with its working, or nil for a compartment that is not scaled.
func (s *scaleSeries) explain(subject string, year int) *derivation.Term {
	if len(s.years) == 0 {
		return nil
	}
	line := derivation.Interpolate(s.years, year, func(i int) *derivation.Term {
		if s.scales[i] == nil {
			return derivation.Given("scale of the base year", 1, "from stages.biomass.derive.base_year")
		}
		return derivation.Cell(s.scales[i])
	})
	return derivation.Step("dated scale", "", line).Of(subject, year).
		Say("Scales the set's factor to the inventories' biomass: linear between their years, and held beyond them.")
}

// stratumScales holds a series for each compartment of a stratum's factors.
type stratumScales []scaleSeries

// apply scales the factors of a year, and returns for how many years from it the scales stay the same.
func (s stratumScales) apply(year int, factors *factorset.Values) (years int) {
	years = math.MaxInt32
	for c := range s {
		dates := s[c].years
		factors[c] *= s[c].at(year)
		if len(dates) > 0 && year < dates[len(dates)-1] {
			years = min(years, max(1, dates[0]-year+1))
		}
	}
	return years
}

// scaleFinder finds the rows of derived_factors that apply to strata.
type scaleFinder struct {
	table    *table.Table
	baseYear int
	index    cellIndex
	known    map[string]stratumScales
}

func newScaleFinder(t *table.Table, baseYear int) *scaleFinder {
	f := &scaleFinder{table: t, baseYear: baseYear, known: map[string]stratumScales{}}
	for row := range t.Len() {
		f.index.add(cellOf(stage.StratumAt(t, row)), row)
	}
	return f
}

func (f *scaleFinder) find(stratum stage.Stratum, compartments []string) stratumScales {
	rows := f.index.covering(cellOf(stratum))
	key := fmt.Sprint(rows, compartments)
	if known, ok := f.known[key]; ok {
		return known
	}
	found := make(stratumScales, len(compartments))
	for _, row := range rows {
		c := slices.Index(compartments, f.table.Texts("compartment").At(row))
		if c < 0 {
			continue
		}
		found[c].add(int(f.table.Ints("reference_year")[row]), &f.table.Floats("scale")[row])
		if f.baseYear != 0 {
			found[c].add(f.baseYear, nil)
		}
	}
	f.known[key] = found
	return found
}

// scales reports whether the factors of a use are scaled. Those that the config names for it alone are not.
func (s biomassSettings) scales(use int) bool {
	own := [factorUseCount]*factorset.Method{ofDrain: s.Drain, ofIncrement: s.Increment}
	return s.Derive != nil && own[use] == nil
}

// connectScales points the kernel at the derived factors and the ratio of the balance, if there are any.
func (k *biomassKernel) connectScales(s biomassSettings, c *stage.Context) {
	if s.Derive == nil {
		return
	}
	finder := newScaleFinder(c.Table(derivedTable), s.Derive.BaseYear)
	for i := range k.strata {
		stratum := &k.strata[i]
		stratum.scales = finder.find(k.names[stratum.in], stratum.factors[ofStock].Compartments)
	}
	for use := range k.scaled {
		k.scaled[use] = s.scales(use)
	}
	if balance := c.Table(balanceTable); balance != nil {
		for row := range balance.Len() {
			if balance.Texts("period").At(row) == wholePeriod {
				k.incrementRatio = &balance.Floats("ratio")[row]
			}
		}
	}
}

// scale turns the set's factors of a year into the derived ones, and returns for how many years they stay so.
func (k *biomassKernel) scale(s *treeStratum, use, year int, factors *factorset.Values) (years int) {
	years = k.years.Len()
	if k.scaled[use] {
		years = s.scales.apply(year, factors)
	}
	if use == ofIncrement && k.incrementRatio != nil {
		for c := range factors {
			factors[c] *= *k.incrementRatio
		}
	}
	return years
}

// explainScale is scale for one compartment, with its working.
func (k *biomassKernel) explainScale(s *treeStratum, use, year, c int, factor *derivation.Term) *derivation.Term {
	if k.scaled[use] {
		subject := s.factors[use].Compartments[c] + " of " + k.names[s.in].String()
		factor = derivation.Mul(factor, s.scales[c].explain(subject, year))
	}
	if use == ofIncrement && k.incrementRatio != nil {
		factor = derivation.Mul(factor, derivation.Cell(k.incrementRatio))
	}
	return factor
}

// addScaleChanges sets each year's stands against themselves under the scales of the year before.
func (k *biomassKernel) addScaleChanges(s *treeStratum, sum *factorSum) {
	volume := k.volume.Of(s.in)
	for y := 1; y < len(volume); y++ {
		year := k.years.First + y
		change := 0.0
		for c := range s.scales {
			change += k.carbon.Of(s.out + c)[y] * (1 - s.scales[c].at(year-1)/s.scales[c].at(year))
		}
		if change != 0 {
			sum.volume[y] += volume[y]
			sum.carbon[y] += change
		}
	}
}
