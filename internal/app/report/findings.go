package report

import (
	"github.com/forestcarbon/forestcarbon/internal/app/glossary"
)

// findingGroup is the first findings of one kind.
type findingGroup struct {
	// Meaning says in plain words what the findings of the kind tell.
	Severity, Meaning string
	// Messages are written for the compiler, and are folded until the reader opens them.
	Messages []string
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
		SELECT severity, code, message, count(*) OVER same AS n,
			row_number() OVER (same ORDER BY share DESC, message) AS place
		FROM (SELECT DISTINCT severity, code, message, if(code = 'allocated', value, NULL) AS share FROM findings)
		WINDOW same AS (PARTITION BY severity, code)
		QUALIFY place <= 8 ORDER BY severity DESC, code, place`
	for _, r := range b.query(query) {
		if r.Integer("place") == 1 {
			s.Findings = append(s.Findings, findingGroup{
				Severity: r.Text("severity"),
				Meaning:  subscripts.Replace(glossary.Finding(r.Text("code"))),
				More:     r.Integer("n"),
			})
		}
		group := &s.Findings[len(s.Findings)-1]
		group.Messages = append(group.Messages, r.Text("message"))
		group.More--
	}
	return s
}
