package table

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/schemas"
)

// SumOver adds up the series that differ only in the given labels, which are NULL
// in the result, as are the columns that cannot be summed. A text outside the key
// is that of the first series.
func (p *Panel) SumOver(labels []string, unsummable ...string) *Panel {
	sums := NewPanel(p.schema.Name, p.Years)
	target := p.group(labels, sums)
	years := p.Years.Len()
	for c, def := range p.schema.Columns {
		from := p.Column(c)
		switch {
		case slices.Contains(p.schema.Key, def.Name) || slices.Contains(unsummable, def.Name):
		case def.Type == schemas.Number && from.Floats != nil:
			to := sums.Make(def.Name)
			for i, series := range target {
				floats.Add(to.Of(series), from.Floats[i*years:][:years])
			}
		case def.Type == schemas.Text && from.Texts.Codes != nil:
			to := sums.MakeNotes(def.Name)
			to.Names = from.Texts.Names
			for i, series := range slices.Backward(target) {
				copy(to.Codes[series*years:], from.Texts.Codes[i*years:][:years])
			}
		}
	}
	return sums
}

// group adds to sums a series for each group of p's series that differ only in the given labels,
// and returns the group of each series.
func (p *Panel) group(labels []string, sums *Panel) []int {
	var kept []*Texts // nil for a label that is summed over
	for _, name := range p.schema.Key {
		if slices.Contains(labels, name) {
			kept = append(kept, nil)
		} else if name != "year" {
			kept = append(kept, p.Labels(name))
		}
	}
	groups := make([]int, p.series)
	known := map[string]int{}
	names := make([]string, len(kept))
	for series := range groups {
		for k, texts := range kept {
			if texts != nil {
				names[k] = texts.At(series)
			}
		}
		key := strings.Join(names, "\x00")
		if _, ok := known[key]; !ok {
			known[key] = sums.Add(names...)
		}
		groups[series] = known[key]
	}
	return groups
}
