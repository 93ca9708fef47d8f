package catalog

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/system"
)

// offline lists the settings that must be false for DuckDB to fetch nothing.
var offline = []string{"autoinstall_known_extensions", "autoload_known_extensions"}

// session is a database in memory that can read some objects of a warehouse,
// and nothing else.
type session struct {
	db    *sql.DB
	conn  *sql.Conn
	spill string
	// output, if set, is the one file that the program's own statements may write.
	output string
}

// wanted keeps the relations that the query may read, and those that they need.
func wanted(relations []Relation, query string) []Relation {
	words := word.FindAllString(strings.ToLower(query), -1)
	var needed []string
	var kept []Relation
	for _, r := range slices.Backward(relations) {
		named := slices.Contains(words, r.Name) && (r.Schema != History || slices.Contains(words, History))
		if named || slices.Contains(needed, r.FullName()) {
			kept = append(kept, r)
			needed = append(needed, r.needs...)
		}
	}
	slices.Reverse(kept)
	return kept
}

func (ses *session) open(ctx context.Context, snap *snapshot, relations []Relation, query string) (err error) {
	if !seesEverything(query) {
		relations = wanted(relations, query)
	}
	var script strings.Builder
	fmt.Fprintf(&script, "BEGIN; CREATE SCHEMA %s;\n", History)
	comments := introspects.MatchString(query)
	for _, r := range relations {
		r.create(&script, comments)
	}
	script.WriteString("COMMIT;")
	// DuckDB makes this folder only for a query that outgrows memory.
	ses.spill = filepath.Join(os.TempDir(), "forestcarbon-query-"+rand.Text())
	fmt.Fprintf(&script, "SET temp_directory = %s;\n", Literal(ses.spill))
	if ses.output == "" {
		script.WriteString(snap.allowance())
	} else {
		// Sums repeat to the bit only on one thread.
		script.WriteString(snap.allowance(ses.output) + "SET threads = 1; SET TimeZone = 'UTC';")
	}
	script.WriteString("SET enable_external_access = false; SET lock_configuration = true;")

	ses.db, err = sql.Open("duckdb", "?"+strings.Join(offline, "=false&")+"=false")
	if err != nil {
		return err
	}
	ses.conn, err = ses.db.Conn(ctx)
	if err != nil {
		return err
	}
	return ses.define(ctx, script.String())
}

func (ses *session) define(ctx context.Context, script string) error {
	if _, err := ses.conn.ExecContext(ctx, script); err != nil {
		return fmt.Errorf("open the tables: %w; `forestcarbon verify` looks for damage", err)
	}
	return nil
}

func (ses *session) close() error {
	var err error
	if ses.conn != nil {
		err = ses.conn.Close()
	}
	if ses.db != nil {
		err = errors.Join(err, ses.db.Close())
	}
	err = errors.Join(err, system.RemoveAll(ses.spill))
	*ses = session{}
	return err
}
