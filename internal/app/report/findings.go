package report

import (
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

// findingGroup is the first findings of one kind.
type findingGroup struct {
	Severity, Kind string
	Messages       []string
	// Summary, if set, stands for the messages until the reader opens them.
	Summary string
	// More counts those left out.
	More int
}

func (b *builder) findingSection() *section {
	if !b.has("findings") {
		return nil
	}
	s := &section{
		ID:    "findings",
		Title: "Findings",
		Intro: []string{
			"A warning tells of what may make a result wrong, " +
				"and a note of what the program did on the compiler's behalf.",
		},
	}
	const query = `
		SELECT severity, replace(code, '_', ' ') AS kind, message, count(*) OVER same AS n,
			row_number() OVER (same ORDER BY share DESC, message) AS place
		FROM (SELECT DISTINCT severity, code, message, if(code = 'allocated', value, NULL) AS share FROM findings)
		WINDOW same AS (PARTITION BY severity, code)
		QUALIFY place <= 8 ORDER BY severity DESC, code, place`
	for _, r := range b.query(query) {
		if r.Integer("place") == 1 {
			s.Findings = append(s.Findings, findingGroup{
				Severity: r.Text("severity"),
				Kind:     render.Capital(strings.Replace(r.Text("kind"), "monte carlo", "Monte Carlo", 1)),
				More:     r.Integer("n"),
			})
		}
		group := &s.Findings[len(s.Findings)-1]
		if r.Text("kind") == "allocated" {
			group.Summary = "Some figures were split from coarser ones, and not measured at that detail."
		}
		group.Messages = append(group.Messages, r.Text("message"))
		group.More--
	}
	return s
}
