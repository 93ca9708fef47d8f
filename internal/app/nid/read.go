package nid

import (
	"cmp"
	"context"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/app/record"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

type row = record.Row

// reader queries one run, and keeps the first error.
type reader struct {
	ctx      context.Context
	store    *store.Store
	run      manifest.Run
	database *catalog.Reader
	err      error
}

func openReader(ctx context.Context, s *store.Store, run manifest.Run) (*reader, error) {
	database, err := catalog.NewReader(ctx, s, run.ID)
	if err != nil {
		return nil, err
	}
	return &reader{ctx: ctx, store: s, run: run, database: database}, nil
}

// close frees the database, and returns the first error of any query.
func (r *reader) close() error { return cmp.Or(r.err, r.database.Close()) }

func (r *reader) has(name string) bool { return catalog.Has(r.run, name) }

// from returns the rows of a query on a table, and none if the run lacks that table.
func (r *reader) from(name, sql string, args ...any) (rows []row) {
	if r.err != nil || !r.has(name) {
		return nil
	}
	_, rows, r.err = record.Query(r.ctx, r.database, sql, args...)
	return rows
}

// pastYears returns the run's years that are not projected.
func (r *reader) pastYears() table.Span {
	const query = `
		SELECT min(year) AS first, max(year) AS last FROM national_budget WHERE basis IS DISTINCT FROM 'projected'`
	past := first(r.from("national_budget", query))
	return table.Span{First: past.Integer("first"), Last: past.Integer("last")}
}

// first returns the first row, or one that is all NULL.
func first(rows []row) row {
	if len(rows) == 0 {
		return nil
	}
	return rows[0]
}

// where returns the rows that have a text in a column.
func where(rows []row, column, text string) []row {
	return slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.Text(column) != text })
}

// inYear returns the rows of a year.
func inYear(rows []row, year int) []row {
	return slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.Integer("year") != year })
}

// sum adds as SQL does: it is NULL if all its parts are.
func sum(rows []row, column string) float64 {
	total := table.Null()
	for _, r := range rows {
		total = table.Add(total, r.Number(column))
	}
	return total
}

// grouped puts together the rows that have the same texts in some columns, in the order of their first rows.
func grouped(rows []row, columns ...string) (groups [][]row) {
	positions := map[string]int{}
	for _, r := range rows {
		key := ""
		for _, column := range columns {
			key += r.Text(column) + "\x00"
		}
		if _, isKnown := positions[key]; !isKnown {
			positions[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[positions[key]] = append(groups[positions[key]], r)
	}
	return groups
}

// distinct returns the words for the texts of a column, each once, without the empty ones.
func distinct(rows []row, column string, word func(string) string) (texts []string) {
	for _, group := range grouped(rows, column) {
		if text := word(group[0].Text(column)); text != "" && !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}

func verbatim(text string) string { return text }

// yearsOf returns the rows' years in order, each once.
func yearsOf(rows []row) (years []int) {
	for _, r := range rows {
		years = append(years, r.Integer("year"))
	}
	slices.Sort(years)
	return slices.Compact(years)
}
