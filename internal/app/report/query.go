package report

import (
	"cmp"
	"errors"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
)

// row holds the driver's values by column.
type row map[string]any

func (r row) text(column string) string {
	s, _ := r[column].(string)
	return s
}

func (r row) number(column string) float64 {
	switch v := r[column].(type) {
	case float64:
		return v
	case int32:
		return float64(v)
	case int64:
		return float64(v)
	}
	return table.Null()
}

func (r row) integer(column string) int { return int(r.number(column)) }

// cell writes a value for a reader.
func (r row) cell(column string) string {
	switch v := r[column].(type) {
	case float64:
		return rounded(v)
	case int32, int64:
		return render.Grouped(r.number(column), 0)
	}
	return cmp.Or(r.text(column), blank)
}

// has reports whether a table of the run can be read.
func (b *builder) has(name string) bool { return catalog.Has(b.run, name) }

// query returns all the rows of a query, which must itself bound their number.
func (b *builder) query(sql string, args ...any) []row {
	_, rows := b.queryColumns(sql, args...)
	return rows
}

func (b *builder) queryColumns(sql string, args ...any) (columns []string, rows []row) {
	if b.err != nil {
		return nil, nil
	}
	result, err := b.reader.Query(b.ctx, sql, args...)
	if err != nil {
		b.err = err
		return nil, nil
	}
	columns, err = result.Columns()
	if err == nil {
		err = result.Each(func(values []any) error {
			r := make(row, len(values))
			for i, value := range values {
				r[columns[i]] = value
			}
			rows = append(rows, r)
			return nil
		})
	}
	b.err = errors.Join(err, result.Close())
	return columns, rows
}

// sqlList writes texts as a list in SQL.
func sqlList(texts []string) string {
	literals := make([]string, len(texts))
	for i, text := range texts {
		literals[i] = catalog.Literal(text)
	}
	return "[" + strings.Join(literals, ", ") + "]"
}
