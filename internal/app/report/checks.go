package report

import (
	"fmt"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

// checkCounts says how many plausibility checks were made, and how many of them failed.
type checkCounts struct{ made, failed int }

func (b *builder) countChecks() (counts checkCounts) {
	if !b.has("plausibility") {
		return counts
	}
	const query = `
		SELECT count(DISTINCT check_name) AS made, count(DISTINCT check_name) FILTER (holds = 0) AS failed
		FROM plausibility`
	for _, r := range b.query(query) {
		counts = checkCounts{made: r.Integer("made"), failed: r.Integer("failed")}
	}
	return counts
}

// ofAll words a number as a part of the checks that were made.
func (c checkCounts) ofAll(n int) string {
	return fmt.Sprintf("%d of its %s", n, render.Count(c.made, "plausibility check"))
}

func (b *builder) checkSection(counts checkCounts) *section {
	verdict := "The run passes " + counts.ofAll(counts.made-counts.failed) + "."
	checks := func(caption, condition string) *grid {
		return b.grid(gridQuery{
			caption: caption,
			table:   "plausibility",
			columns: `quantity AS "What was checked", region AS Region, year::VARCHAR AS Year, value AS Value,
				low AS "At least", high AS "At most", suspect AS "Most likely at fault",
				source AS "Source of the range"`,
			clauses: "WHERE " + condition + " ORDER BY check_name, region, year",
			words:   map[string]func(string) string{"What was checked": render.Capital},
		}).withFinder("values")
	}
	outside := checks("Values outside their range", "holds = 0")
	if outside != nil {
		outside.Folded = false
	}
	return &section{
		ID:    "plausibility",
		Title: "Plausibility",
		Intro: []string{verdict + " Each compares an input or a result with the range known from other forests. " +
			"That catches a wrong unit or a lost row, and does not show that a figure is right."},
		Grids: []*grid{
			outside,
			checks("Values that the compiler's own range accepts", "holds = 1 AND status = 'user'"),
			checks("Values within their range, the nearest to a limit of each check",
				"holds = 1 AND status IS DISTINCT FROM 'user'"),
		},
	}
}
