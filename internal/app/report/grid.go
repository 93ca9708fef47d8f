package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// grid is a table of text.
type grid struct {
	Caption, Note string
	Head          []string
	Numeric       []bool
	Rows          [][]string
	// Folded tables open on a click, and in print.
	Folded bool
	// Finder, if set, lets the reader search, filter and sort the rows. Its facets are columns.
	Finder *finder
}

// finder is a search box, with a list for each facet. Each of its items has its facets as joinFacets writes them.
type finder struct {
	// Items is the plural of what is searched.
	Items  string
	Facets []string
}

// joinFacets writes an item's value of each facet, for assets/find.js. A bar separates several values of one.
func joinFacets(values ...string) string {
	for i, value := range values {
		values[i] = strings.ReplaceAll(value, "\t", " ")
	}
	return strings.Join(values, "\t")
}

// FacetsOf gives the facets of one of the rows.
func (g *grid) FacetsOf(cells []string) string {
	var values []string
	for _, name := range g.Finder.Facets {
		values = append(values, strings.TrimPrefix(cells[slices.Index(g.Head, name)], blank))
	}
	return joinFacets(values...)
}

// IsLong says that the table may run over several printed pages.
func (g *grid) IsLong() bool { return len(g.Rows) > 20 }

// withNote adds to the note of a grid, which may be nil.
func (g *grid) withNote(note string) *grid {
	if g != nil {
		g.Note = render.Sentences(note, g.Note)
	}
	return g
}

// withFinder gives a long grid a finder, with those of the facets that it has as columns.
func (g *grid) withFinder(items string, facets ...string) *grid {
	if g != nil && g.IsLong() {
		facets = slices.DeleteFunc(facets, func(name string) bool { return !slices.Contains(g.Head, name) })
		g.Finder = &finder{Items: items, Facets: facets}
	}
	return g
}

// maxGridRows is the most rows that a table of the page takes from a query.
const maxGridRows = 150

// gridQuery is an ordered query on one table: SELECT columns FROM table, and then the clauses.
type gridQuery struct {
	caption, table, columns, clauses string
	// words turns the names in some columns into a reader's.
	words map[string]func(string) string
}

// grid returns the result as a table of the page, headed by its column names. It is nil if the run lacks the table.
func (b *builder) grid(q gridQuery) *grid {
	if !b.has(q.table) {
		return nil
	}
	query := fmt.Sprintf("SELECT %s FROM %s %s LIMIT %d", q.columns, q.table, q.clauses, maxGridRows+1)
	columns, rows := b.queryColumns(query)
	for _, r := range rows {
		for column, words := range q.words {
			r[column] = inWords(words, r.Text(column))
		}
	}
	g := gridOf(q.caption, columns, rows[:min(len(rows), maxGridRows)])
	if g != nil {
		g.Folded = len(rows) > 15
	}
	if len(rows) > maxGridRows {
		g.Note = fmt.Sprintf("The first %d rows; the run's table %s has them all.", maxGridRows, q.table)
	}
	return g
}

// gridOf shows some columns of rows, but for those that are empty. It is nil if there are no rows.
func gridOf(caption string, columns []string, rows []row) *grid {
	if len(rows) == 0 {
		return nil
	}
	columns = slices.DeleteFunc(slices.Clone(columns), func(column string) bool {
		return !slices.ContainsFunc(rows, func(r row) bool { return cellOf(r, column) != blank })
	})
	g := &grid{Caption: caption, Head: columns, Numeric: make([]bool, len(columns))}
	for _, r := range rows {
		cells := make([]string, len(columns))
		for i, column := range columns {
			cells[i] = cellOf(r, column)
			g.Numeric[i] = g.Numeric[i] || !table.IsNull(r.Number(column))
		}
		g.Rows = append(g.Rows, cells)
	}
	return g
}
