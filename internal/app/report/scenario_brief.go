package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
)

// scenarioMeans holds the mean net emission of some runs, by their ids, over the same years.
type scenarioMeans struct {
	years string
	net   map[string]float64
}

// scenarioMeans takes the years that all the runs have, and of those the projected ones if there are any.
func (b *builder) scenarioMeans(ids []string) scenarioMeans {
	const query = `
		WITH nets AS (
			SELECT run_id, year, co2.net_co2_t AS net, nation.basis = 'projected' AS is_projected
			FROM history.national_co2 AS co2 JOIN history.national_budget AS nation USING (run_id, year)
			WHERE list_contains(%s, run_id)
		), shared AS (
			SELECT year FROM nets GROUP BY year HAVING count(net) = ?
			QUALIFY rank() OVER (ORDER BY bool_or(is_projected) DESC) = 1
		)
		SELECT run_id, min(year) AS first, max(year) AS last, avg(net) AS net
		FROM nets JOIN shared USING (year) GROUP BY run_id`
	means := scenarioMeans{net: map[string]float64{}}
	for _, r := range b.query(fmt.Sprintf(query, catalog.Literals(ids)), len(ids)) {
		means.years = span(r.Integer("first"), r.Integer("last"))
		means.net[r.Text("run_id")] = r.Number("net")
	}
	return means
}

// brief sets the first run beside the others, or beside the two ends of many. It is nil if they share no year.
func (m scenarioMeans) brief(ids []string, names map[string]string) *brief {
	if len(m.net) == 0 {
		return nil
	}
	own := m.net[ids[0]]
	texts := []string{fmt.Sprintf("Over %s this run is on average %s.", m.years, outcome(own, "tonnes a year"))}
	others := slices.Clone(ids[1:])
	slices.SortStableFunc(others, func(x, y string) int { return cmp.Compare(m.net[x], m.net[y]) })
	if len(others) > 2 {
		texts[0] += fmt.Sprintf(" Of the %d other runs, these two lie furthest apart.", len(others))
		others = slices.Delete(others, 1, len(others)-1)
	}
	for _, id := range others {
		change := "the same"
		if math.Abs(m.net[id]-own) > rounding+1e-9*math.Abs(own) {
			change = outcome(m.net[id], "tonnes a year") + ", a move of " + move(m.net[id]-own)
		}
		texts = append(texts, render.Capital(names[id])+": "+change+".")
	}
	return &brief{Title: "Against the other runs", Section: "scenarios", Paragraphs: texts}
}
