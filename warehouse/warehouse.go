// Package warehouse reads what forestcarbon has stored: the list of runs, any
// run's tables as Arrow, and SQL over them.
//
// A ref names a run: "current" or "", "previous", a tag, or a run id or its
// prefix. Reading takes no lock and never sees half a run.
package warehouse

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"github.com/apache/arrow-go/v18/arrow"

	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// Errors to test for with errors.Is.
var (
	// ErrNotFound means that there is no such warehouse, run or table.
	ErrNotFound = store.ErrNotFound
	// ErrDamaged means that a stored file is missing or is not what was written.
	ErrDamaged = store.ErrDamaged
	// ErrBusy means that another process is writing, so a run could not start.
	ErrBusy = store.ErrBusy
)

// Warehouse is a warehouse opened for reading. It holds no file open, and is
// safe for concurrent use.
type Warehouse struct{ store *store.Store }

// Open opens the warehouse in a directory.
func Open(dir string) (*Warehouse, error) {
	s, err := store.Open(dir)
	if err != nil {
		return nil, err
	}
	return &Warehouse{store: s}, nil
}

// Run describes a stored run.
type Run struct {
	ID string
	// Name is the name in its config.
	Name    string
	Created time.Time
	// Status is current, previous, earlier or unpublished.
	Status   string
	Tags     []string
	Warnings int
	// Version is the release of forestcarbon that computed it.
	Version string
	// Config is its resolved config, as YAML.
	Config string
}

// Runs lists the stored runs, the oldest first.
func (w *Warehouse) Runs() ([]Run, error) {
	log, logErr := w.store.Log()
	tags, tagsErr := w.store.Tags()
	stored, err := w.store.Runs()
	if err := errors.Join(logErr, tagsErr, err); err != nil {
		return nil, err
	}
	runs := make([]Run, len(stored))
	placeOf := store.Places(log, tags)
	for i, run := range stored {
		place := placeOf(run.ID)
		runs[i] = Run{
			ID:       run.ID,
			Name:     run.Name,
			Created:  run.Created,
			Status:   place.Status,
			Tags:     place.Tags,
			Warnings: run.Warnings,
			Version:  run.Version,
			Config:   run.Config,
		}
	}
	return runs, nil
}

// Table reads a whole table of a run into memory, under the schema that package
// schemas gives it. The caller releases it.
func (w *Warehouse) Table(ref, name string) (arrow.RecordBatch, error) {
	run, err := w.store.Resolve(ref)
	if err != nil {
		return nil, err
	}
	t, err := w.store.Table(run, name)
	if err != nil {
		return nil, err
	}
	return t.Arrow(), nil
}

// Query runs one SELECT against a run, with args for its ? marks, and calls
// each on every row. The query can read nothing but the warehouse, and write
// nothing.
func (w *Warehouse) Query(ctx context.Context, ref, query string, each func(*sql.Rows) error, args ...any) error {
	rows, err := catalog.Query(ctx, w.store, ref, query, args...)
	if err != nil {
		return err
	}
	for err == nil && rows.Next() {
		err = each(rows.Rows)
	}
	return errors.Join(err, rows.Err(), rows.Close())
}
