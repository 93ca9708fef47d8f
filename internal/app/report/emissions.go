package report

import (
	"cmp"
	"fmt"

	"github.com/forestcarbon/forestcarbon/internal/app/glossary"
)

// emissionsBy is the query of the emissions that meet a condition, with a series for each value of an expression.
func emissionsBy(series, condition string) string {
	const query = `
		SELECT scope, %s AS series, year, sum(co2e_t) AS value FROM scoped WHERE %s
		GROUP BY ALL ORDER BY series, year`
	return fmt.Sprintf(query, series, condition)
}

var (
	byCategory = queryChart{
		id:      "by-category",
		title:   "Net emission by category of the UNFCCC",
		caption: "All gases that the run estimates. What lies below zero is taken up.",
		unit:    equivalentFlux,
		table:   "emissions",
		query:   emissionsBy("category", "true"),
		mark:    stackMark,
		total:   "Together",
		words:   glossary.Category,
	}
	byGas = queryChart{
		id:      "by-gas",
		title:   "Net emission by gas",
		caption: "All categories together.",
		unit:    equivalentFlux,
		table:   "emissions",
		query:   emissionsBy("gas", "true"),
		mark:    stackMark,
		total:   "Together",
		words:   subscripts.Replace,
		narrow:  true,
	}
	otherGases = queryChart{
		id:      "other-gases",
		title:   "Methane (CH₄) and nitrous oxide (N₂O) by source",
		caption: "The carbon dioxide of a fire counts as a loss of what burnt, and is not here.",
		unit:    equivalentFlux,
		table:   "emissions",
		query:   emissionsBy("gas || ' from ' || process", "gas <> 'CO2'"),
		mark:    stackMark,
		words:   subscripts.Replace,
		narrow:  true,
	}
)

// emissionSection is for a run that has more than one category or gas.
func (b *builder) emissionSection(scopes []*scope) *section {
	if !b.has("emissions") {
		return nil
	}
	const query = `
		SELECT count(DISTINCT category) AS categories, count(*) FILTER (gas <> 'CO2') AS others
		FROM emissions WHERE co2e_t IS NOT NULL`
	s := &section{ID: "emissions", Title: "Categories and gases"}
	for _, r := range b.query(query) {
		if r.Integer("categories") > 1 {
			s.Charts = b.drawAll(scopes, byCategory)
		}
		if r.Integer("others") > 0 {
			s.Charts = append(s.Charts, b.drawAll(scopes, byGas, otherGases)...)
		}
	}
	if s.Charts != nil {
		s.Grids = []*grid{b.categoryGrid(scopes[0].latestYear())}
	}
	return s
}

// categoryGrid gives a notation key where a category has no figure for a gas.
func (b *builder) categoryGrid(year int) *grid {
	// A category that does not occur, beside parts of it that do, would read as their total.
	const query = `
		WITH named AS (
			SELECT *, replace(process, '_', ' ') || if(process <> 'organic_soil' AND
				bool_and(soil_type IS NOT DISTINCT FROM 'organic') FILTER (notation = 'NE')
					OVER (PARTITION BY category, process), ' on organic soil', '') AS part
			FROM emissions AS own
			WHERE year = ? AND NOT (notation IS NOT DISTINCT FROM 'NO' AND EXISTS (
				FROM (SELECT DISTINCT category FROM emissions) AS other
				WHERE starts_with(other.category, own.category || '.')
			))
		)
		SELECT category, gas, sum(co2e_t) / 1000 AS value,
			string_agg(DISTINCT notation, ', ' ORDER BY notation) AS keys,
			string_agg(DISTINCT part, ', ' ORDER BY part) FILTER (notation = 'NE') AS lacking
		FROM named GROUP BY CUBE (category, gas) ORDER BY category NULLS LAST, gas`
	const lacking = "Not estimated, in whole or part"
	var rows []row
	for _, r := range b.query(query, year) {
		name := cmp.Or(glossary.Category(r.Text("category")), "All categories")
		if rows == nil || rows[len(rows)-1]["Category"] != name {
			rows = append(rows, row{"Category": name})
		}
		cells := rows[len(rows)-1]
		cells[cmp.Or(subscripts.Replace(r.Text("gas")), "All gases")] = cmp.Or(r["value"], r["keys"])
		if r["gas"] == nil && r["category"] != nil {
			cells[lacking] = r["lacking"]
		}
	}
	caption := fmt.Sprintf("Net emission%s in %d, in thousand t CO₂e", b.regions.ofAll(), year)
	return gridOf(caption, []string{"Category", "CO₂", "CH₄", "N₂O", "All gases", lacking}, rows)
}
