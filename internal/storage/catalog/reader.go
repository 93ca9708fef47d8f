package catalog

import (
	"context"
	"errors"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// Reader asks many queries of one run. It opens one database for them all, which takes longer than a small
// query does. It is confined as Query is, and is for one goroutine.
type Reader struct {
	snap      *snapshot
	relations []Relation
	session   session
	// created holds the full names of the relations that the database has so far.
	created map[string]bool
}

// NewReader opens the run named by ref. Close it when done.
func NewReader(ctx context.Context, s *store.Store, ref string) (*Reader, error) {
	snap, err := look(s, ref, false)
	if err != nil {
		return nil, err
	}
	r := &Reader{snap: snap, relations: snap.relations(), created: map[string]bool{}}

	// The files that DuckDB may read are fixed when it opens, but a table is checked only when a query needs it.
	for _, parts := range snap.shown.Tables {
		for _, part := range parts {
			snap.read[part.Object] = true
		}
	}
	delete(snap.read, "")
	if err := r.session.open(ctx, snap, nil, ""); err != nil {
		return nil, errors.Join(err, r.Close())
	}
	clear(snap.read)
	return r, nil
}

// Query is the package's Query on the reader's run. Close its rows before the next.
func (r *Reader) Query(ctx context.Context, query string, args ...any) (*Rows, error) {
	if readsAllRuns(query) {
		return Query(ctx, r.snap.store, r.snap.shown.ID, query, args...)
	}
	for _, relation := range wanted(r.relations, query) {
		if r.created[relation.FullName()] {
			continue
		}
		var script strings.Builder
		relation.create(&script, false)
		if err := r.session.define(ctx, script.String()); err != nil {
			return nil, err
		}
		r.created[relation.FullName()] = true
	}
	return r.session.query(ctx, r.snap, r.relations, Statement{SQL: query}, args)
}

// Close frees the database.
func (r *Reader) Close() error { return r.session.close() }
