package catalog

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"regexp"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// Rows is the result of a query. Close it when done.
type Rows struct {
	*sql.Rows
	// Warnings says why the result may not be what was meant.
	Warnings []string
	// session is nil if the database is a Reader's.
	session *session
}

// Close frees the result, and its database unless that is a Reader's.
func (r *Rows) Close() error {
	if r.session == nil {
		return r.Rows.Close()
	}
	return errors.Join(r.Rows.Close(), r.session.close())
}

// Query runs one SELECT, or an EXPLAIN of one, against the run named by ref ("" for the current run),
// with args for its parameters. It does not use warehouse.duckdb, so it needs no
// lock and works wherever the warehouse lies. Wrong SQL is a fault.
func Query(ctx context.Context, s *store.Store, ref, query string, args ...any) (*Rows, error) {
	return Statement{SQL: query}.Run(ctx, s, ref, args...)
}

// Run is Query for a statement whose faults name its file, if it has one.
func (st Statement) Run(ctx context.Context, s *store.Store, ref string, args ...any) (*Rows, error) {
	snap, err := look(s, ref, readsAllRuns(st.SQL))
	if err != nil {
		return nil, err
	}
	relations := snap.relations()
	ses := &session{}
	if err := ses.open(ctx, snap, relations, st.SQL); err != nil {
		return nil, errors.Join(err, ses.close())
	}
	rows, err := ses.query(ctx, snap, relations, st, args)
	if err != nil {
		return nil, errors.Join(err, ses.close())
	}
	rows.session = ses
	return rows, nil
}

// query admits and runs a statement whose relations the session has.
func (ses *session) query(
	ctx context.Context, snap *snapshot, relations []Relation, st Statement, args []any,
) (*Rows, error) {
	query := st.SQL
	var rows *sql.Rows
	explain := explains.FindString(query)
	admitted, err := admit(ctx, ses.conn, blanked(explain)+query[len(explain):])
	switch {
	case err == nil && st.PlanOnce:
		rows, err = ses.conn.QueryContext(ctx, "FROM query(?)", admitted)
	case err == nil:
		rows, err = ses.conn.QueryContext(ctx, explain+strings.TrimPrefix(admitted, blanked(explain)), args...)
	}
	err = cmp.Or(ctx.Err(), st.locate(faultOf(err, relations, query), err))
	if err != nil {
		if rows != nil {
			err = errors.Join(err, rows.Close())
		}
		return nil, err
	}
	return &Rows{Rows: rows, Warnings: append(caveats(relations, query), snap.runWarnings(query, args)...)}, nil
}

func readsAllRuns(query string) bool { return seesEverything(query) || spansRuns.MatchString(query) }

func seesEverything(query string) bool {
	return introspects.MatchString(query) || lists.MatchString(query)
}

var (
	// introspects matches SQL that may read the comments of relations without naming them, and lists
	// matches SQL that may list their names and columns.
	introspects = regexp.MustCompile(`(?i)\binformation_schema\b|\b(duckdb|pragma|sqlite|pg)_`)
	lists       = regexp.MustCompile(`(?i)\bshow\b|\bdescribe\b\s*($|[^\w\s(]|(all|tables|schemas)\b)`)
	// spansRuns matches SQL that may read more runs than one.
	spansRuns = regexp.MustCompile(`(?i)\b(history|runs|run_settings|run_against_run)\b`)
	word      = regexp.MustCompile(`\w+`)
	// explains matches the words that ask for the plan of the query that follows.
	explains = regexp.MustCompile(`(?i)^(\s|--.*\n)*explain(\s+analy[sz]e)?\s`)
	notBreak = regexp.MustCompile(`.`)
)

// blanked turns a text into spaces, so that what follows it keeps its line and column.
func blanked(text string) string { return notBreak.ReplaceAllString(text, " ") }
