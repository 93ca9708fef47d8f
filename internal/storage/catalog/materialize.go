package catalog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// Scope is what a user's SQL model can read: the tables of one run, which need not be saved yet,
// and the views that rest on those alone.
type Scope struct {
	snap      *snapshot
	relations []Relation
	outside   map[string]bool
}

// ScopeOf returns the scope of a run whose objects are in the store.
func ScopeOf(s *store.Store, run manifest.Run) (*Scope, error) {
	if run.Columns == nil { // it is not saved yet
		run.Columns = store.ColumnsOf(run)
	}
	snap := &snapshot{store: s, shown: run, runs: []manifest.Run{run}, usable: s.Sound, read: map[string]bool{}}
	var err error
	snap.before, snap.after, err = objectPattern(s)
	if err != nil {
		return nil, err
	}
	outside := map[string]bool{}
	scope := &Scope{snap: snap, outside: outside}
	for _, r := range snap.relations() {
		restsOnRun := len(r.needs) > 0 && !slices.ContainsFunc(r.needs, func(name string) bool { return outside[name] })
		if r.Schema != History && (isStored(run, r.Name) || restsOnRun) {
			scope.relations = append(scope.relations, r)
		} else {
			outside[r.FullName()] = true
		}
	}
	return scope, nil
}

// Relation returns the table or view of that name, if it is in the scope.
func (sc *Scope) Relation(name string) (Relation, bool) {
	i := slices.IndexFunc(sc.relations, func(r Relation) bool { return r.Name == name })
	if i < 0 {
		return Relation{}, false
	}
	return sc.relations[i], true
}

// Excludes reports whether the warehouse has a table or view that is not in the scope, since other
// runs change it.
func (sc *Scope) Excludes(name string) bool {
	return sc.outside[name] || strings.HasPrefix(name, History+".")
}

// TablesBehind names the stored tables that a table or view of the scope reads.
func (sc *Scope) TablesBehind(name string) []string {
	r, _ := sc.Relation(name)
	if isStored(sc.snap.shown, r.Name) {
		return []string{name}
	}
	var tables []string
	for _, needed := range r.needs {
		tables = append(tables, sc.TablesBehind(needed)...)
	}
	return tables
}

// Materialize runs a statement, confined as a query is, and writes its rows to a new Parquet file.
// It returns their columns and their number. Wrong SQL is a fault, with its file and line.
func (sc *Scope) Materialize(ctx context.Context, s Statement, path string) (columns []Column, rows int, err error) {
	ses := &session{output: path}
	defer func() { err = errors.Join(err, ses.close()) }()
	if err := ses.open(ctx, sc.snap, sc.relations, s.SQL); err != nil {
		return nil, 0, err
	}
	admitted, err := admit(ctx, ses.conn, s.SQL)
	if err == nil {
		_, err = ses.conn.ExecContext(ctx, `CREATE TEMP TABLE "the result" AS `+admitted)
	}
	if err != nil {
		return nil, 0, cmp.Or(ctx.Err(), s.locate(faultOf(err, sc.relations, s.SQL), err))
	}

	const write = `COPY "the result" TO %s (FORMAT parquet, COMPRESSION zstd)`
	written, err := ses.conn.ExecContext(ctx, fmt.Sprintf(write, Literal(path)))
	if err != nil {
		return nil, 0, fmt.Errorf("store the result of %s: %w", s.File, err)
	}
	count, err := written.RowsAffected()
	if err != nil {
		return nil, 0, err
	}
	columns, err = ses.describe(ctx)
	return columns, int(count), err
}

// describe lists the result's columns, with the types that Parquet keeps them in.
func (ses *session) describe(ctx context.Context) (columns []Column, err error) {
	rows, err := ses.conn.QueryContext(ctx, `SELECT column_name, column_type FROM (DESCRIBE "the result")`)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	for rows.Next() {
		var c Column
		if err := rows.Scan(&c.Name, &c.Type); err != nil {
			return nil, err
		}
		switch {
		case c.Type == "HUGEINT" || c.Type == "UHUGEINT":
			c.Type = "DOUBLE"
		case strings.HasPrefix(c.Type, "ENUM("):
			c.Type = "VARCHAR"
		}
		columns = append(columns, c)
	}
	return columns, rows.Err()
}
