package sqlmodel

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// shownRows bounds the rows at fault that a failure prints.
const shownRows = 10

// listedRows bounds the rows at fault that a Failure lists.
const listedRows = 10_000

// Failure is a test that found rows at fault.
type Failure struct {
	// Text words it, with the first rows.
	File, Text string
	// Rows has each row's exact values. It is nil if there are too many.
	Rows []string
}

// Test runs the SQL tests that a saved run has kept, and words each that finds rows at fault. SQL
// that cannot run is a fault.
func Test(ctx context.Context, s *store.Store, run manifest.Run) (failures []Failure, err error) {
	var faults fault.List
	files, hashes := testsOf(run)
	for _, file := range files {
		failure, err := test(ctx, s, run, file, hashes[file])
		if err := faults.Collect(err); err != nil {
			return nil, err
		}
		if failure.Text != "" {
			failures = append(failures, failure)
		}
	}
	return failures, faults.Err()
}

func test(ctx context.Context, s *store.Store, run manifest.Run, file, sha256 string) (_ Failure, err error) {
	kept, err := s.OpenFile(sha256)
	if err != nil {
		return Failure{}, err
	}
	data, err := io.ReadAll(kept)
	if err := errors.Join(err, kept.Close()); err != nil {
		return Failure{}, err
	}
	text, err := catalog.Decode(file, data)
	if err != nil {
		return Failure{}, err
	}
	rows, err := catalog.Statement{File: file, SQL: text}.Run(ctx, s, run.ID)
	if err != nil {
		return Failure{}, err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()

	count, shown, all, err := firstRows(rows)
	if err != nil || count == 0 {
		return Failure{}, err
	}
	failure := fmt.Sprintf("the test %s found %s at fault", file, render.Count(count, "row"))
	if count > shownRows {
		failure += fmt.Sprintf(", of which these are the first %d", shownRows)
	}
	failure += ":\n    " + strings.ReplaceAll(strings.TrimRight(shown, "\n"), "\n", "\n    ")
	if count > listedRows {
		all = nil
	}
	return Failure{File: file, Text: failure, Rows: all}, nil
}

// firstRows counts and lists the rows, and prints the first as a table.
func firstRows(rows *catalog.Rows) (count int, shown string, all []string, err error) {
	columns, err := rows.ColumnTypes()
	if err != nil {
		return 0, "", nil, err
	}
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.Name()
	}
	var text strings.Builder
	w := render.NewWriter(&text, render.Table, names...)
	err = rows.Each(func(values []any) error {
		count++
		if count <= listedRows {
			all = append(all, fmt.Sprintln(values...))
		}
		if count > shownRows {
			return nil
		}
		cells := make([]render.Cell, len(values))
		for i, value := range values {
			cells[i] = catalog.CellOf(value, columns[i].DatabaseTypeName())
		}
		w.Row(cells...)
		return nil
	})
	err = errors.Join(err, w.Close())
	return count, text.String(), all, err
}

// testsOf lists the files of a stored run's tests, with their SHA-256.
func testsOf(run manifest.Run) (files []string, hashes map[string]string) {
	for _, stage := range run.Stages {
		if stage.Name == testsStage {
			hashes = stage.Files
		}
	}
	return slices.Sorted(maps.Keys(hashes)), hashes
}
