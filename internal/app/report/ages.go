package report

import (
	"fmt"

	"github.com/forestcarbon/forestcarbon/internal/app/glossary"
)

const noForecast = "The age model that projects the later years is for comparing scenarios, and is no forecast."

// byAge is the query of a column of age_structure.
func byAge(column string) string {
	const query = `
		SELECT scope, age_class AS series, year, sum(%s) AS value FROM scoped
		GROUP BY scope, series, year ORDER BY min(first_age), series <> 'treeless', series, year`
	return fmt.Sprintf(query, column)
}

// besideReference is the query of a pair of columns of reference_level_years.
func besideReference(column string) string {
	const query = `
		SELECT 'This run' AS series, year, result_%[1]s AS value FROM reference_level_years
		UNION ALL SELECT 'Reference', year, reference_%[1]s FROM reference_level_years ORDER BY series DESC, year`
	return fmt.Sprintf(query, column)
}

var ageCharts = []queryChart{
	{
		id:      "area-by-age",
		title:   "Forest area by the age of its stands",
		caption: "Ages are in years, with the youngest at the bottom.",
		unit:    "ha",
		table:   "age_structure",
		query:   byAge("area_ha"),
		mark:    stackMark,
		note:    noForecast,
		ordered: true,
		narrow:  true,
	},
	{
		id:      "volume-by-age",
		title:   "Volume of wood by the age of its stands",
		caption: "The stems of the living trees.",
		unit:    volume,
		table:   "age_structure",
		query:   byAge("volume_m3"),
		mark:    stackMark,
		note:    noForecast,
		ordered: true,
		narrow:  true,
	},
	{
		id:      "projected-harvest",
		title:   "The harvest of the scenario",
		caption: "A shortfall is wood that the scenario asked for and the forest could not supply.",
		unit:    volumeFlux,
		table:   "projected_harvest",
		query: `
			SELECT scope, series, year, sum(value) AS value FROM (
				SELECT scope, year, unnest(['Final fellings', 'Thinnings', 'Salvage', 'Shortfall']) AS series,
					unnest([final_felling_m3, thinning_m3, salvage_m3, shortfall_m3]) AS value
				FROM scoped
			) GROUP BY scope, series, year HAVING sum(value) > 0 ORDER BY series = 'Shortfall', series, year`,
		mark: stackMark,
		note: noForecast,
	},
}

var referenceCharts = []queryChart{
	{
		id:      "reference-emission",
		title:   "Net emission beside the reference",
		caption: "Forest land and wood products. A sink is negative.",
		unit:    equivalentFlux,
		table:   "reference_level_years",
		query:   besideReference("co2e_t"),
		mark:    lineMark,
		narrow:  true,
	},
	{
		id:      "reference-fellings",
		title:   "Fellings beside the reference",
		caption: "The reference fells the same share of the stock as in its period.",
		unit:    volumeFlux,
		table:   "reference_level_years",
		query:   besideReference("fellings_m3"),
		mark:    lineMark,
		narrow:  true,
	},
}

func (b *builder) ageSection(scopes []*scope) *section {
	return &section{
		ID:    "ages",
		Title: "Age classes",
		Intro: []string{
			"Up to the projection, the ages are the inventories', or are split from their totals by shares. " +
				"Of the projected years, quote the difference between two scenarios, and not the figures of one.",
		},
		Charts: b.drawAll(scopes, ageCharts...),
	}
}

func (b *builder) referenceSection(scopes []*scope) *section {
	if !b.has("reference_level") {
		return nil
	}
	s := &section{ID: "reference-level", Title: "Reference level", Charts: b.drawAll(scopes, referenceCharts...)}
	const query = `
		SELECT first_year, last_year, min(basis) AS basis,
			sum(reference_co2e_t) AS reference, sum(result_co2e_t) AS result
		FROM reference_level GROUP BY ALL HAVING reference + result IS NOT NULL`
	for _, r := range b.query(query) {
		s.Intro = append(s.Intro, fmt.Sprintf("Felled as in the reference period, the forest and its wood products "+
			"would be %s in %s. By this run they are %s (%s).",
			outcome(r.Number("reference"), equivalentFlux), span(r.Integer("first_year"), r.Integer("last_year")),
			outcome(r.Number("result"), equivalentFlux), r.Text("basis")))
	}
	s.Intro = append(s.Intro, "This is no official reference level, which has its own model and calibration. "+
		"It comes from the age model, which is for comparing scenarios and is no forecast, and it has no interval.")
	s.Grids = []*grid{b.grid(gridQuery{
		caption: "Means of the period, in thousand t CO₂e per year; a positive difference is a debit",
		table:   "reference_level",
		columns: `category AS Category, process AS "Pool or source", gas AS Gas, reference_co2e_t / 1000 AS Reference,
			result_co2e_t / 1000 AS "This run", difference_co2e_t / 1000 AS Difference`,
		clauses: "WHERE coalesce(reference_co2e_t, result_co2e_t) IS NOT NULL ORDER BY 1, 2, 3",
		words: map[string]func(string) string{
			"Category": glossary.Category, "Pool or source": glossary.Term, "Gas": subscripts.Replace,
		},
	})}
	return s
}
