package report

import (
	"cmp"

	"github.com/forestcarbon/forestcarbon/internal/app/record"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
)

type row = record.Row

// cellOf writes a value for a reader.
func cellOf(r row, column string) string {
	switch v := r[column].(type) {
	case float64:
		return rounded(v)
	case int32, int64:
		return render.Grouped(r.Number(column), 0)
	}
	return cmp.Or(r.Text(column), blank)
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
	columns, rows, b.err = record.Query(b.ctx, b.reader, sql, args...)
	return columns, rows
}
