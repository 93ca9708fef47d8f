package report

import (
	"fmt"

	"github.com/forestcarbon/forestcarbon/internal/app/glossary"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// maxRanked is the most groups of errors that a chart ranks.
const maxRanked = 12

func (b *builder) uncertaintySection(scopes []*scope) *section {
	if !b.has("uncertainty") {
		return nil
	}
	draws := render.Grouped(float64(b.config.Uncertainty.Draws), 0)
	intro := "The bands and intervals hold 95 % of " + draws + " Monte Carlo draws through the whole calculation. " +
		"They cover the errors listed here, and not that of the models' form."
	if b.regions.count > 1 {
		intro += " This section is for all " + b.regions.plural() + " together."
	}
	return &section{
		ID:    "uncertainty",
		Title: "Uncertainty",
		Intro: append([]string{intro}, b.twoMeasures()...),
		Charts: []*chart{
			b.sensitivityChart("net_co2_t", "sensitivity-sink", "What makes the sink uncertain"),
			b.sensitivityChart("total_carbon_t", "sensitivity-stock", "What makes the carbon stock uncertain"),
		},
		Grids: []*grid{
			b.periodGrid(scopes[0]),
			b.grid(gridQuery{
				caption: "Error propagation by the IPCC's Approach 1, for the net emission",
				table:   "approach1",
				columns: `replace(category, '_', ' ') AS Category, year::VARCHAR AS Year, value / 1000 AS "kt CO₂",
					activity_percent AS "From inputs, ± %", factor_percent AS "From coefficients, ± %",
					combined_percent AS "Combined, ± %"`,
				clauses: "WHERE quantity = 'net_co2_t' ORDER BY category = 'total', category",
			}),
			b.grid(gridQuery{
				caption: "The errors that were drawn",
				table:   "uncertainty_sources",
				columns: `replace(error_group, '_', ' ') AS "Group",
					name || coalesce(' (' || replace(applies_to, '|', ', ') || ')', '') AS Figures,
					distribution AS Distribution, 100 * relative_sd AS "SD, %", status AS Status, source AS Source`,
				clauses: "WHERE distribution <> 'exact' ORDER BY ALL",
			}),
			b.grid(gridQuery{
				caption: "What was held exact",
				table:   "uncertainty_sources",
				columns: `replace(error_group, '_', ' ') AS "Group",
					string_agg(DISTINCT name, ', ' ORDER BY name) AS Figures`,
				clauses: "WHERE distribution = 'exact' GROUP BY error_group ORDER BY 1",
			}),
		},
	}
}

// twoMeasures says why the shares and the Sobol indices differ, if the run has both.
func (b *builder) twoMeasures() []string {
	if !b.has("sensitivity") || b.query("FROM sensitivity WHERE sobol_total IS NOT NULL LIMIT 1") == nil {
		return nil
	}
	return []string{"The two measures below answer one question in two ways, and so differ. A bar moves one group " +
		"of errors at a time by a small step, and the bars add up to 100 %. A diamond, the total Sobol index, moves " +
		"all errors at once over their whole range and counts their interactions. It is estimated from random " +
		"draws, so it can fall below its bar by chance: its whisker spans two standard errors on each side. " +
		"Where the whisker misses the bar's end, the result most likely does not respond in proportion to the error."}
}

func (b *builder) periodGrid(nation *scope) *grid {
	if !b.has("uncertainty_periods") || !anyKnown(nation.values("net_co2_t")) {
		return nil
	}
	g := &grid{
		Caption: "Mean net emission over periods",
		Head:    []string{"Years", "Unit", "Estimate", "95 % interval"},
		Numeric: []bool{false, false, true, true},
	}
	const query = `
		SELECT first_year, last_year, estimate, p025, p975 FROM uncertainty_periods
		WHERE region IS NULL AND quantity = 'net_co2_t' AND statistic = 'mean' ORDER BY first_year, last_year`
	for _, r := range b.query(query) {
		unit := scaleFor(emissionFlux, r.Number("estimate"))
		g.Rows = append(g.Rows, []string{
			span(r.Integer("first_year"), r.Integer("last_year")),
			unit.unit,
			unit.text(r.Number("estimate")),
			unit.text(r.Number("p025")) + " to " + unit.text(r.Number("p975")),
		})
	}
	if g.Rows == nil {
		return nil
	}
	return g
}

func (b *builder) sensitivityChart(quantity, id, title string) *chart {
	if !b.has("sensitivity") {
		return nil
	}
	const query = `
		SELECT year, error_group, 100 * share AS share, 100 * sobol_total AS sobol, 100 * sobol_total_error AS error
		FROM sensitivity WHERE quantity = ? AND share >= 0.0005 ORDER BY rank LIMIT ?`
	rows := b.query(query, quantity, maxRanked)
	if rows == nil {
		return nil
	}
	v := &view{Kind: rankChart, X: "Share of the variance, %", Years: fmt.Sprint(rows[0].Integer("year"))}
	for _, r := range rows {
		ranked := bar{
			Label: inWords(glossary.Subject, r.Text("error_group")),
			Value: number(r.Number("share")),
			Text:  fixed(r.Number("share"), 1) + " %",
		}
		if sobol := r.Number("sobol"); !table.IsNull(sobol) {
			ranked.Mark = new(number(sobol))
			ranked.MarkError = new(number(r.Number("error")))
		}
		v.Bars = append(v.Bars, ranked)
	}
	return &chart{
		ID:    id,
		Title: title,
		Views: map[string]*view{"": v},
		Caption: fmt.Sprintf("In %d, by group of errors. "+
			"Better data on the first group would narrow the interval most.", rows[0].Integer("year")),
	}
}
