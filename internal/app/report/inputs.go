package report

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// inputSection lists the sources of the input rows, and the files by their hashes.
func (b *builder) inputSection() *section {
	return &section{ID: "inputs", Title: "Inputs", Grids: []*grid{b.sourceGrid(), b.fileGrid()}}
}

// maxSources is the most sources that the page lists for a table.
const maxSources = 12

func (b *builder) sourceGrid() *grid {
	const count = "SELECT %d AS place, '%s' AS name, status, source, count(*) AS n FROM %[2]s GROUP BY ALL"
	var counts []string
	for i, schema := range schemas.All() {
		hasSources := schema.Index("source") >= 0 && schema.Index("file") >= 0 && schema.Index("status") >= 0
		if hasSources && schema.Name != "coefficients" && b.has(schema.Name) {
			counts = append(counts, fmt.Sprintf(count, i, schema.Name))
		}
	}
	if counts == nil {
		return nil
	}

	g := &grid{
		Caption: "Sources of the input figures",
		Head:    []string{"Table", "Rows", "Status", "Source"},
		Numeric: []bool{false, true, false, false},
		Folded:  true,
	}
	const query = `
		SELECT *, count(*) OVER (PARTITION BY name) AS sources FROM (%s)
		QUALIFY row_number() OVER (PARTITION BY name ORDER BY n DESC, source, status) <= %d
		ORDER BY place, n DESC, source, status`
	for _, r := range b.query(fmt.Sprintf(query, strings.Join(counts, " UNION ALL "), maxSources)) {
		source := cmp.Or(r.Text("source"), "not given")
		g.Rows = append(g.Rows, []string{r.Text("name"), cellOf(r, "n"), cellOf(r, "status"), source})
		if r.Integer("sources") > maxSources {
			g.Note = fmt.Sprintf("Of a table with more, the %d sources with the most rows. "+
				"Every row names its own in the run's tables.", maxSources)
		}
	}
	return g
}

func (b *builder) fileGrid() *grid {
	g := &grid{
		Caption: "Input files",
		Head:    []string{"File", "Size", "SHA-256 begins"},
		Numeric: []bool{false, true, false},
		Folded:  true,
	}
	for _, file := range b.run.Files[:min(len(b.run.Files), maxGridRows)] {
		hash := file.SHA256[:min(16, len(file.SHA256))]
		g.Rows = append(g.Rows, []string{file.Path, render.Bytes(file.Bytes), hash})
	}
	return g
}
