package catalog

import (
	"database/sql"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// described lists the views and columns of a database that has been written in some way.
func described(t *testing.T, write func(string, []Relation) error, relations []Relation) []string {
	t.Helper()
	const query = `SELECT string_agg(line, chr(10) ORDER BY line) FROM (
	SELECT concat_ws(' ', schema_name, view_name, comment) FROM duckdb_views() WHERE NOT internal
	UNION ALL SELECT concat_ws(' ', schema_name, table_name, column_index, column_name, data_type, comment)
	FROM duckdb_columns() WHERE NOT internal) AS lines(line)`
	path := filepath.Join(t.TempDir(), File)
	storetest.Must(t, write(path, relations))
	db, err := sql.Open("duckdb", path)
	storetest.Must(t, err)
	var lines string
	storetest.Must(t, errors.Join(db.QueryRow(query).Scan(&lines), db.Close()))
	return strings.Split(lines, "\n")
}

func TestTheLogGivesTheCatalogThatSQLGives(t *testing.T) {
	var everyTable []table.Data
	for _, schema := range schemas.All() {
		everyTable = append(everyTable, table.New(schema, 3))
	}
	for name, tables := range map[string][]table.Data{
		"every table":       everyTable,
		"derived emissions": {storetest.Budget("north", -7)},
	} {
		s := storetest.Lock(t, t.TempDir())
		storetest.Publish(t, s, name, tables...)
		snap, err := look(s, "", true)
		storetest.Must(t, err)
		got := described(t, writeByLog, snap.relations())
		want := described(t, writeBySQL, snap.relations())
		if len(got) != len(want) || len(got) < 100 {
			t.Fatalf("%s: the log makes %d views and columns, and SQL makes %d", name, len(got), len(want))
		}
		for i := range got {
			if got[i] != want[i] {
				t.Fatalf("%s: the log makes\n%s\nand SQL makes\n%s", name, got[i], want[i])
			}
		}
	}
}
