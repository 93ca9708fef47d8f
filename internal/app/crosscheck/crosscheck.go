// Package crosscheck holds a run of countries against their own reports, and counts how often the two agree.
package crosscheck

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/countries"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
)

// Period is the years that are compared.
var Period = table.Span{First: 2000, Last: 2019}

// Near is the share of a reported figure within which the run counts as agreeing with it.
const Near = 0.25

// Row has a country's means over the period, in tonnes of CO2 a year from forest land and deforestation.
type Row struct {
	countries.Country
	// Ours is NULL where the change of biomass is not estimated, and Theirs where there is no report.
	Ours, Theirs float64
	// Biomass is the part of Ours that is living biomass.
	Biomass float64
}

// IsCompared reports whether both have a figure, and the report's has a sign.
func (r Row) IsCompared() bool {
	return !table.IsNull(r.Ours) && !table.IsNull(r.Theirs) && r.Theirs != 0
}

// hasSameSign reports whether both are sinks, or both sources.
func (r Row) hasSameSign() bool { return r.Ours*r.Theirs > 0 }

// isNear reports whether the run is within Near of the report.
func (r Row) isNear() bool { return r.IsCompared() && math.Abs(r.Ours/r.Theirs-1) <= Near }

// Verdict words the comparison.
func (r Row) Verdict() string {
	switch {
	case table.IsNull(r.Ours):
		return "sink not estimated"
	case !r.IsCompared():
		return "no report"
	case r.isNear():
		return "within 25 %"
	case r.hasSameSign():
		return "same sign"
	}
	return "opposite sign"
}

// Rows has a row for each bundled country.
type Rows []Row

// Of compares a run whose regions are ISO3 codes with its reported series countries.Harmonised.
func Of(run *engine.Outcome) (Rows, error) {
	emissions, err := run.Table("emissions")
	if err != nil {
		return nil, err
	}
	reported, err := run.Table("reported")
	if err != nil || emissions == nil || reported == nil {
		return nil, err
	}
	ours, biomass := ourYears(emissions)
	theirs := theirYears(reported)
	var rows Rows
	for _, c := range countries.All() {
		rows = append(rows, Row{
			Country: c,
			Ours:    ours.mean(c.Code),
			Theirs:  theirs.mean(c.Code),
			Biomass: biomass.mean(c.Code),
		})
	}
	return rows, nil
}

type regionYear struct {
	region string
	year   int
}

type figures map[regionYear]float64

// mean is NULL unless the region has every year of the period.
func (f figures) mean(region string) (mean float64) {
	for year := Period.First; year <= Period.Last; year++ {
		v, ok := f[regionYear{region, year}]
		if !ok {
			return table.Null()
		}
		mean += v / float64(Period.Len())
	}
	return mean
}

// ourYears has the years in which the forest's change of biomass is estimated.
func ourYears(emissions *table.Table) (sums, biomass figures) {
	sums = figures{}
	biomass = figures{}
	hasBiomass := map[regionYear]bool{}
	regions := emissions.Texts("region")
	categories := emissions.Texts("category")
	processes := emissions.Texts("process")
	gases := emissions.Texts("gas")
	years := emissions.Ints("year")
	for row, co2 := range emissions.Floats("co2e_t") {
		if table.IsNull(co2) || gases.At(row) != stage.CO2 || categories.At(row) == stage.HarvestedWoodProducts {
			continue
		}
		at := regionYear{regions.At(row), int(years[row])}
		sums[at] += co2
		if processes.At(row) == stage.Biomass {
			biomass[at] += co2
			hasBiomass[at] = hasBiomass[at] || strings.HasPrefix(categories.At(row), stage.ForestLand)
		}
	}
	for at := range sums {
		if !hasBiomass[at] {
			delete(sums, at)
			delete(biomass, at)
		}
	}
	return sums, biomass
}

func theirYears(reported *table.Table) figures {
	theirs := figures{}
	series := reported.Texts("series")
	quantities := reported.Texts("quantity")
	regions := reported.Texts("region")
	years := reported.Ints("year")
	for row, value := range reported.Floats("value") {
		if series.At(row) == countries.Harmonised && quantities.At(row) == "forest_and_deforestation_co2_t" {
			theirs[regionYear{regions.At(row), int(years[row])}] = value
		}
	}
	return theirs
}

// BiomassAlone returns the rows without the run's dead wood, litter and soil.
func (rows Rows) BiomassAlone() Rows {
	alone := slices.Clone(rows)
	for i := range alone {
		alone[i].Ours = alone[i].Biomass
	}
	return alone
}

// Score counts the countries that are compared, and those of them that agree.
type Score struct{ Compared, SameSign, Near int }

// Score counts among the Parties in Annex I, or among the other countries.
func (rows Rows) Score(annexI bool) (s Score) {
	for _, r := range rows {
		if r.AnnexI != annexI || !r.IsCompared() {
			continue
		}
		s.Compared++
		if r.hasSameSign() {
			s.SameSign++
		}
		if r.isNear() {
			s.Near++
		}
	}
	return s
}

// Summary words the two scores. It is empty if no country is compared.
func (rows Rows) Summary() string {
	in := rows.Score(true)
	out := rows.Score(false)
	if in.Compared+out.Compared == 0 {
		return ""
	}
	return fmt.Sprintf("Against the countries' own reports of forest land and deforestation in %d-%d, the sign is "+
		"right for %d of %d Annex I Parties, and %d are within %.0f %% (%d by living biomass alone). Of %d other "+
		"countries, %d have the right sign and %d are as near.",
		Period.First, Period.Last, in.SameSign, in.Compared, in.Near, 100*Near, rows.BiomassAlone().Score(true).Near,
		out.Compared, out.SameSign, out.Near)
}
