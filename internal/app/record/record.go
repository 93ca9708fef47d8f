// Package record reads the few rows of a query into memory, for the documents that are written of a run.
package record

import (
	"context"
	"errors"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
)

// Row holds the driver's values by column. A nil Row is all NULL.
type Row map[string]any

// Text is empty for NULL.
func (r Row) Text(column string) string {
	s, _ := r[column].(string)
	return s
}

// Number is [table.Null] for NULL.
func (r Row) Number(column string) float64 {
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

// Integer is 0 for NULL.
func (r Row) Integer(column string) int { return int(table.Add(r.Number(column), 0)) }

// Query returns the columns and all the rows of a query, which must itself bound their number.
func Query(ctx context.Context, reader *catalog.Reader, sql string, args ...any) ([]string, []Row, error) {
	result, err := reader.Query(ctx, sql, args...)
	if err != nil {
		return nil, nil, err
	}
	var rows []Row
	columns, err := result.Columns()
	if err == nil {
		err = result.Each(func(values []any) error {
			row := make(Row, len(values))
			for i, value := range values {
				row[columns[i]] = value
			}
			rows = append(rows, row)
			return nil
		})
	}
	return columns, rows, errors.Join(err, result.Close())
}
