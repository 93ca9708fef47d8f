package report

import (
	_ "embed"
	"encoding/csv"
	"regexp"
	"slices"
	"strings"
	"sync"
)

//go:embed terms.csv
var termsCSV string

// term is a word of the trade, with the rest of a sentence that explains it.
type term struct {
	Name, Meaning string
	pattern       *regexp.Regexp
}

var allTerms = sync.OnceValue(func() (terms []term) {
	records, err := csv.NewReader(strings.NewReader(termsCSV)).ReadAll()
	if err != nil {
		panic("report: terms.csv: " + err.Error())
	}
	for _, record := range records[1:] {
		terms = append(terms, term{Name: record[0], pattern: regexp.MustCompile(record[1]), Meaning: record[2]})
	}
	return terms
})

// termsIn returns the terms that some texts use.
func termsIn(texts ...string) (terms []term) {
	for _, t := range allTerms() {
		if slices.ContainsFunc(texts, t.pattern.MatchString) {
			terms = append(terms, t)
		}
	}
	return terms
}

// TermsOf explains the words of a section. The first does not repeat those of the first screen, just above it.
func (p *page) TermsOf(s *section) []term {
	if s != p.Sections[0] {
		return s.terms()
	}
	return slices.DeleteFunc(s.terms(), func(t term) bool { return slices.Contains(p.Terms(), t) })
}

// terms finds those of the section's headings, captions and legends, and the keys among its numbers.
func (s *section) terms() []term {
	texts := slices.Clone(s.Intro)
	for _, c := range s.Charts {
		texts = append(texts, c.Title, c.Caption)
		for _, v := range c.Views {
			texts = append(texts, v.X, v.Y)
			for _, l := range v.Layers {
				texts = append(texts, l.Name)
			}
			for _, b := range v.Bars {
				texts = append(texts, b.Label)
			}
		}
	}
	for _, g := range s.Grids {
		texts = append(append(texts, g.Caption), g.Head...)
		for _, cells := range g.Rows {
			for i, cell := range cells {
				if g.Numeric[i] {
					texts = append(texts, cell)
				}
			}
		}
	}
	slices.Sort(texts)
	return termsIn(slices.Compact(texts)...)
}

// Terms explains the words of the first screen.
func (p *page) Terms() []term {
	if len(p.Answers) == 0 {
		return nil
	}
	a := p.Answers[0]
	var texts []string
	for _, c := range a.Cards {
		texts = append(texts, c.Label)
	}
	if len(a.Cards) == 0 {
		texts = append(slices.Clone(a.Details), a.Headline)
	}
	return termsIn(texts...)
}
