package catalog_test

import (
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// The file's views come from a log that the program writes. Those of a query are made in SQL, where
// DuckDB binds each and works out its columns.
func TestTheFileHasTheColumnsAndCommentsThatSQLGives(t *testing.T) {
	const described = `SELECT string_agg(line, chr(10) ORDER BY line) FROM (
	SELECT concat_ws(' ', schema_name, view_name, comment) FROM duckdb_views() WHERE NOT internal
	UNION ALL SELECT concat_ws(' ', schema_name, table_name, column_index, column_name, data_type, comment)
	FROM duckdb_columns() WHERE NOT internal) AS lines(line)`
	for name, s := range map[string]*store.Store{
		"every table":       everyTable(t),
		"derived emissions": twoRuns(t, t.TempDir()),
	} {
		refresh(t, s)
		bound, err := ask(t, s, "", described)
		storetest.Must(t, err)
		want := strings.Split(bound, "\n")
		got := strings.Split(stock(t, catalogOf(s), described), "\n")
		if len(got) != len(want) || len(got) < 100 {
			t.Fatalf("%s: the file has %d views and columns, and SQL makes %d", name, len(got), len(want))
		}
		for i := range got {
			if got[i] != want[i] {
				t.Fatalf("%s: the file has\n%s\nand SQL makes\n%s", name, got[i], want[i])
			}
		}
	}
}
