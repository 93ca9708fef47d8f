package report

import (
	"fmt"

	"github.com/forestcarbon/forestcarbon/internal/app/compare"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
)

// readStandings compares the run with the reported series. Those of its only region serve for the nation.
func (b *builder) readStandings(nation *scope) {
	if b.err != nil {
		return
	}
	b.standings, b.err = compare.Standings(b.ctx, b.store, b.run, nation.latestYear())
	if only := b.standings[b.regions.only()]; b.standings[""] == nil && only != nil {
		b.standings[""] = only
	}
}

// newestSeries names the newest that a scope's quantity is compared with, if any.
func (b *builder) newestSeries(s *scope, quantity string) string {
	if standing := b.standings[s.region]; standing != nil {
		for _, r := range standing.Rows {
			if r.Quantity == quantity {
				return r.Series
			}
		}
	}
	return ""
}

func sumLabel(quantity string) string {
	return subscripts.Replace(catalog.EmissionSumNamed(quantity).Label)
}

// fromCompared begins the clauses of a query on the figures that both have.
const fromCompared = `
	FROM run_against_reported AS r JOIN shown ON r.region = shown.region OR r.region IS NULL AND scope = 0
	WHERE ours IS NOT NULL`

func reportedCharts() []queryChart {
	var order []string
	for _, sum := range catalog.EmissionSums() {
		order = append(order, sum.Name)
	}
	return []queryChart{
		{
			id:    "against-reported",
			title: "This run beside the reported figures",
			caption: "In the years that both have. A sink is negative. " +
				"A part that the run lacks is taken out of a reported total that gives it.",
			unit:  equivalentFlux,
			table: "reported",
			query: `
				SELECT scope, choice, series, mark, year, avg(value) AS value FROM (
					SELECT scope, quantity AS choice, year, unnest(['This run', '“' || series || '”']) AS series,
						unnest(['line', 'rings']) AS mark, unnest([ours, theirs]) AS value` + fromCompared + `
				) GROUP BY scope, choice, series, mark, year
				ORDER BY list_position(` + catalog.Literals(order) + `, choice), mark, series, year`,
			choice:      "Pool or total",
			choiceWords: sumLabel,
		},
		{
			id:      "gap-by-pool",
			title:   "The gap by pool",
			caption: "This run less the reported figure. Below zero the run has the larger sink.",
			unit:    emissionFlux,
			table:   "reported",
			query: `
				SELECT scope, r.series AS choice, quantity AS series, year, avg(gap) AS value` + fromCompared + `
					AND quantity IN ('biomass_co2_t', 'mineral_soil_co2_t', 'organic_soil_co2_t')
				GROUP BY scope, r.series, quantity, year ORDER BY choice DESC, quantity, year`,
			mark:   stackMark,
			total:  "These together",
			words:  sumLabel,
			choice: "Series",
		},
	}
}

func (b *builder) reportedSection(scopes []*scope) *section {
	if len(b.standings) == 0 {
		return nil
	}
	const inside = "Years inside the 95 % interval"
	var rows []row
	for _, s := range scopes {
		standing := b.standings[s.region]
		if standing == nil {
			continue
		}
		for _, r := range standing.Rows {
			cells := row{
				b.regions.noun(): s.name, "Series": r.Series, "Pool or total": inWords(sumLabel, r.Quantity),
				"Years": yearsOf(r.Years), "This run": r.Ours / 1000, "Reported": r.Theirs / 1000, "Gap": r.Gap / 1000,
				"Mostly from": sumLabel(r.Carrier), "Note": subscripts.Replace(r.Coverage),
			}
			if r.WithInterval > 0 {
				cells[inside] = fmt.Sprintf("%d of %d", r.Inside, r.WithInterval)
			}
			rows = append(rows, cells)
		}
	}
	columns := []string{
		b.regions.noun(), "Series", "Pool or total", "Years", "This run", "Reported", "Gap", "Mostly from",
		inside, "Note",
	}
	means := gridOf("Means of the last ten years that both have, in thousand t CO₂e per year", columns, rows)
	return &section{
		ID:     "reported",
		Title:  "Reported figures",
		Charts: b.drawAll(scopes, reportedCharts()...),
		Grids:  []*grid{means.withFinder("comparisons", "Series", "Pool or total")},
	}
}

// undrawnReported warns of the reported figures whose region or year the run lacks. That a published series has
// more years than the run is no slip.
func (b *builder) undrawnReported(years []int) (notices []string) {
	if !b.has("reported") {
		return nil
	}
	const query = `
		SELECT file, min(line) AS line, count(*) AS n,
			CASE WHEN region NOT IN (SELECT region FROM budget) THEN region END AS unknown
		FROM reported
		WHERE unknown IS NOT NULL OR year NOT BETWEEN ? AND ? AND coalesce(status, '') NOT IN ('published', 'derived')
		GROUP BY file, unknown ORDER BY file, line LIMIT 10`
	first := years[0]
	last := years[len(years)-1]
	for _, r := range b.query(query, first, last) {
		f := fault.Fault{
			File:    r.Text("file"),
			Line:    r.Integer("line"),
			Problem: "the report leaves out " + render.GroupedCount(r.Integer("n"), "reported figure"),
		}
		unknown := r.Text("unknown")
		if unknown == "" {
			f.Problem += fmt.Sprintf(" outside the run's years, %d-%d", first, last)
		} else {
			f.Problem += fmt.Sprintf(", since the run has no region %q", unknown)
			f.Hint = fault.Suggest(unknown, b.regionNames())
		}
		notices = append(notices, f.Error())
	}
	return notices
}
