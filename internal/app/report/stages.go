package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/schemas"
)

func (b *builder) stageSection() *section {
	v := &view{Kind: stageDiagram}
	writer := map[string]int{}
	for i, s := range b.run.Stages {
		n := node{Name: s.Name, Reads: []int{}}
		for name := range s.Reads {
			if from, ok := writer[name]; ok && !slices.Contains(n.Reads, from) {
				n.Reads = append(n.Reads, from)
			}
		}
		slices.Sort(n.Reads)
		var written []string
		for _, name := range slices.Sorted(maps.Keys(s.Writes)) {
			writer[name] = i
			schema := schemas.Named(name)
			switch {
			case schema != nil && schema.Hidden:
			case name == s.Name:
				written = append(written, b.storedAs(name))
			default:
				written = append(written, name+": "+b.storedAs(name))
			}
		}
		n.Detail = strings.Join(written, "; ")
		v.Nodes = append(v.Nodes, n)
	}
	return &section{ID: "stages", Title: "Stages", Charts: []*chart{{
		ID:      "stage-graph",
		Title:   "How the figures were computed",
		Wide:    true,
		Views:   map[string]*view{"": v},
		Caption: "Each stage reads the tables of the stages above it that it is joined to. Choose one to see which.",
	}}}
}

func (b *builder) storedAs(name string) string {
	parts := b.run.Tables[name]
	if parts == nil {
		return "not stored"
	}
	rows := 0
	for _, part := range parts {
		rows += part.Rows
	}
	text := render.GroupedCount(rows, "row")
	if parts[0].Summed {
		text += ", summed"
	}
	return text
}
