package catalog_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// ask returns the one value that a query gives.
func ask(t *testing.T, s *store.Store, ref, query string) (string, error) {
	t.Helper()
	rows, err := catalog.Query(t.Context(), s, ref, "SELECT r::VARCHAR FROM ("+query+") AS t(r)")
	if err != nil {
		return "", err
	}
	var value *string
	if rows.Next() {
		err = rows.Scan(&value)
	}
	err = errors.Join(err, rows.Err(), rows.Close())
	if value == nil {
		return "NULL", err
	}
	return *value, err
}

func expect(t *testing.T, s *store.Store, ref, query, want string) {
	t.Helper()
	if got, err := ask(t, s, ref, query); got != want || err != nil {
		t.Errorf("%s\ngave %s, %v; want %s", query, got, err, want)
	}
}

// twoRuns share the part for the north.
func twoRuns(t *testing.T, dir string) *store.Store {
	s := storetest.Lock(t, dir)
	old := storetest.Publish(t, s, "old", storetest.Budget("north", -1), storetest.Budget("south", -2))
	storetest.Must(t, s.Tag("2025", old.ID, false))
	storetest.Publish(t, s, "new", storetest.Budget("north", -1), storetest.Budget("south", -20))
	return s
}

const byRun = `SELECT string_agg(name || ' ' || status || ' ' || total, ', ' ORDER BY created)
	FROM runs JOIN (SELECT run_id, sum(net_co2_t) AS total FROM history.budget GROUP BY ALL) USING (run_id)`

func TestPlainNamesShowOneRunAndHistoryShowsAll(t *testing.T) {
	root := t.TempDir()
	twoRuns(t, filepath.Join(root, "year=1999", "it's a 1 x", "out")) // what the next path would match as a pattern
	for _, dir := range []string{"plain", filepath.Join("year=1999", "it's a [1] *", "out")} {
		s := twoRuns(t, filepath.Join(root, dir))
		expect(t, s, "", "SELECT sum(net_co2_t) FROM budget WHERE year = 2001", "-21.0")
		expect(t, s, "2025", "SELECT sum(net_co2_t) FROM Budget", "-3.0")
		expect(t, s, "", byRun, "old previous -3.0, new current -21.0")

		var parts []table.Data
		for i := range 9 {
			parts = append(parts, storetest.Budget(fmt.Sprint(i), float64(i)))
		}
		storetest.Publish(t, s, "many", parts...)
		refresh(t, s)
		const sums = "SELECT list(net_co2_t::INT ORDER BY region)::VARCHAR FROM budget WHERE year = 2001"
		for query, want := range map[string]string{
			sums: "[0, 1, 2, 3, 4, 5, 6, 7, 8]", byRun: "old earlier -3.0, new previous -21.0, many current 36.0",
		} {
			expect(t, s, "", query, want)
			if stock(t, catalogOf(s), query) != want {
				t.Errorf("%s gives %s from the file", query, stock(t, catalogOf(s), query))
			}
		}
	}
}

func TestAQueryCanNeitherWriteNorReadElsewhere(t *testing.T) {
	s := twoRuns(t, t.TempDir())
	run, _ := s.Resolve("")
	object := s.ObjectPath(run.Tables["budget"][0])
	outside := filepath.Join(t.TempDir(), "outside.csv")
	storetest.Must(t, os.WriteFile(outside, []byte("a\n1\n"), 0o666))
	for _, query := range []string{
		"COPY budget TO '%[1]s' (USE_TMP_FILE false)",
		"COPY (FROM budget LIMIT 1) TO '%[1]s' (USE_TMP_FILE false); SELECT 1",
		"EXPLAIN ANALYZE COPY budget TO '%[1]s'",
		"FROM query('COPY budget TO ''%[1]s''')",
		"FROM read_csv('%[2]s')",
		"ATTACH '%[2]s.duckdb'",
		"SET enable_external_access = true",
		"DROP VIEW budget",
		"FROM budget, enable_logging(storage = 'file', storage_path = '%[2]s')",
		"FROM budget, enable_profiling(format = 'json', save_location = '%[2]s.json')",
		"SELECT (FROM system.main.\"Enable_Logging\"())",
		"FROM query('FROM enable_' || 'logging()')",
		"PIVOT budget ON region; COPY budget TO '%[1]s' (USE_TMP_FILE false)",
		"COPY (PIVOT budget ON region) TO '%[1]s' (USE_TMP_FILE false)",
		"PIVOT (FROM budget, enable_logging()) ON region",
		"",
	} {
		query = strings.NewReplacer("%[1]s", object, "%[2]s", outside).Replace(query)
		rows, err := catalog.Query(t.Context(), s, "", query)
		if err == nil {
			storetest.Must(t, rows.Close())
		}
		if fault.Of(err) == nil {
			t.Errorf("%s\ngave %v, want a fault", query, err)
		}
	}
	if _, err := s.Table(run, "budget"); err != nil {
		t.Error(err)
	}
	if left, _ := os.ReadDir(filepath.Dir(outside)); len(left) != 1 {
		t.Errorf("a query wrote outside the warehouse: %v", left)
	}
}

func TestADamagedTableFailsAndSparesTheOthers(t *testing.T) {
	s := twoRuns(t, t.TempDir())
	old, _ := s.Resolve("previous")
	current, _ := s.Resolve("")
	storetest.Must(t, os.Remove(s.ObjectPath(old.Tables["budget"][1])))
	refresh(t, s)
	expect(t, s, "", "SELECT sum(net_co2_t) FROM budget", "-21.0")
	expect(t, s, "", fmt.Sprintf("SELECT sum(net_co2_t) FROM history.budget WHERE run_id = '%s'", current.ID), "-21.0")
	for _, query := range []string{
		"SELECT count(*) FROM budget", "SELECT sum(net_co2_t) FROM history.budget",
		"SELECT count(*) FROM budget WHERE year = 2001",
	} {
		if got, err := ask(t, s, "previous", query); !errors.Is(err, store.ErrDamaged) {
			t.Errorf("%s gave %s, %v", query, got, err)
		}
	}
}

func printed(t *testing.T, s *store.Store, query string) string {
	t.Helper()
	rows, err := catalog.Query(t.Context(), s, "", query)
	if err != nil {
		return err.Error()
	}
	var out strings.Builder
	storetest.Must(t, errors.Join(rows.Print(&out, render.CSV), rows.Close()))
	return out.String()
}

func TestWhatAnAnalystTypesGetsAnAnswerOrAHint(t *testing.T) {
	s := twoRuns(t, t.TempDir())
	for query, want := range map[string]string{
		"-- a query (with a remark)\nselect count(*) as n from budget; -- done\n": "n\n4\n",

		"PIVOT budget ON region USING sum(net_co2_t) GROUP BY year ORDER BY year DESC;": "year,north,south\n" +
			"2001,-1,-20\n2000,,\n",
		"select column_name from (describe budget) limit 1": "column_name\nyear\n",
		"select comment from duckdb_columns() " +
			"where table_name = 'budget' and column_name = 'area_ha' limit 1": "comment\nForest area. [ha]\n",
		`select '"function":{"function_name":"x"' a`: "a\n" +
			`"""function"":{""function_name"":""x"""` + "\n",
		"select 1.50 a, 0.1::float b, sum(2) c, date '2001-02-03' d, [1, null] e, " +
			"{k: true} f, 0/0 g, map {1: 'x'} h": "a,b,c,d,e,f,g,h\n" +
			`1.5,0.1,2,2001-02-03,"[1,null]","{""k"":true}",nan,"{""1"":""x""}"` + "\n",

		"from budgte":         `there is no table "budgte"; did you mean "budget"?`,
		"from histroy.budget": `there is no table "histroy.budget"; did you mean "history.budget"?`,
		"from history.budgte": `there is no table "history.budgte"; did you mean "history.budget"?`,

		"select count(*) n from history.budget_co2": "n\n8\n",

		"from soil": `this run has no table "soil"; its config has no input or stage for it, ` +
			"or storage leaves it out; `forestcarbon tables` lists what it has",
		"select net_co2 from budget":      `there is no column "net_co2"; did you mean "net_co2_t"?`,
		"select b.regoin from budget b":   `there is no column "regoin"; did you mean "region"?`,
		"select tags from budget":         `there is no column "tags"; it is a column of runs`,
		"select 'ä',\n  year form budget": `query:2:13: syntax error at or near "budget"`,
		"select 1; select 2":              "a query must be one SELECT statement, not 2",
	} {
		if got := printed(t, s, query); got != want {
			t.Errorf("%s\ngave %s\nwant %s", query, got, want)
		}
	}
}

func TestDescribeAndShowSeeWhatTheyAskFor(t *testing.T) {
	s := storetest.Lock(t, t.TempDir())
	storetest.Publish(t, s, "run", storetest.Budget("north", -1), table.New(table.SchemaOf("emissions"), 0))
	for query, want := range map[string]string{
		"SELECT min(column_name) FROM (DESCRIBE regional_budget)":                          "area_ha",
		"SELECT count(*) FROM (DESCRIBE FROM history.budget) WHERE column_name = 'run_id'": "1",
		"SELECT count(*) FROM (SHOW TABLES) WHERE name = 'regional' || '_budget'":          "1",
		"SELECT count(*) FROM (DESCRIBE) WHERE name = 'regional' || '_budget'":             "2",
		"SELECT count(*) FROM (DESCRIBE /* all */ TABLES) WHERE name = 'bud' || 'get'":     "1",
	} {
		expect(t, s, "", query, want)
	}
}
