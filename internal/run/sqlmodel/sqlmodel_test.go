package sqlmodel_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/app/recalc"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/internal/run/runner"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// team is the example own_sql in a folder, with its warehouse.
type team struct {
	*testing.T
	dir string
}

func newTeam(t *testing.T) team {
	files, err := project.ExampleFiles("own_sql")
	storetest.Must(t, err)
	dir := t.TempDir()
	storetest.Must(t, project.Write(dir, files))
	return team{t, dir}
}

func (t team) write(name, text string) {
	storetest.Must(t.T, os.WriteFile(filepath.Join(t.dir, "sql", name), []byte(text), 0o666))
}

func (t team) open(set ...string) *project.Project {
	p, err := project.Open(filepath.Join(t.dir, project.ConfigFile), config.Overrides{Set: set})
	storetest.Must(t.T, err)
	return p
}

func (t team) try(set ...string) (*runner.Result, error) {
	return runner.Run(t.Context(), t.open(set...).Plan(), runner.Options{Warehouse: filepath.Join(t.dir, "out")})
}

// run returns the models that it computed.
func (t team) run(set ...string) (computed []string) {
	t.Helper()
	result, err := t.try(set...)
	storetest.Must(t.T, err)
	for _, step := range result.Steps {
		if strings.HasPrefix(step.Name, "sql.") && step.Computed > 0 {
			computed = append(computed, step.Table)
		}
	}
	return computed
}

func (t team) store() *store.Store {
	s, err := store.Open(filepath.Join(t.dir, "out"))
	storetest.Must(t.T, err)
	return s
}

func (t team) want(query, want string) {
	t.Helper()
	rows, err := catalog.Query(t.Context(), t.store(), "", query)
	storetest.Must(t.T, err)
	var csv strings.Builder
	storetest.Must(t.T, errors.Join(rows.Print(&csv, render.CSV), rows.Close()))
	if _, got, _ := strings.Cut(strings.TrimSpace(csv.String()), "\n"); got != want {
		t.Errorf("%s gives %q, want %q", query, got, want)
	}
}

func TestModelsBecomeTablesOfTheRun(t *testing.T) {
	team := newTeam(t)
	if got := team.run(); !slices.Equal(got, []string{"targets", "regional_sink", "distance_to_target"}) {
		t.Errorf("computed %v", got)
	}
	team.want("SELECT count(*), max(abs(surplus_t + target_t + net_co2_t)) < 1e-6 FROM distance_to_target "+
		"JOIN targets USING (region) JOIN regional_budget USING (year, region)", "48,true")
	team.want("SELECT comment FROM duckdb_columns() WHERE schema_name = 'main' AND column_name = 'sink_t'",
		"Net removal of all gases. [t CO2e/yr]")
	team.want("SELECT name FROM lineage WHERE stage = 'sql.regional_sink' AND role = 'table'", "emissions")

	if got := team.run(); got != nil {
		t.Errorf("an unchanged run computed %v", got)
	}
	team.write("seeds/targets.csv", "region;target_t\nsouth;0,5\nnorth;200000\n")
	if got := team.run(); !slices.Equal(got, []string{"targets", "distance_to_target"}) {
		t.Errorf("a new seed computed %v", got)
	}
	team.want("SELECT target_t FROM history.targets WHERE region = 'south' ORDER BY 1", "0.5\n500000")

	pair, err := recalc.Open(team.store(), store.Previous, store.Current)
	storetest.Must(t, err)
	changes, err := pair.Changes()
	storetest.Must(t, err)
	want := recalc.TableChange{Kind: recalc.Revised, Table: "distance_to_target", OnlyPrevious: 24, OnlyLatest: 24}
	if len(changes.Tables) != 2 || changes.Tables[0] != want {
		t.Errorf("diff lists %v", changes.Tables)
	}
	compared, err := pair.Compare(recalc.Query{Quantity: "distance_to_target.surplus_t", By: []string{"region"}})
	storetest.Must(t, err)
	if last := compared.Rows[len(compared.Rows)-1]; last.Difference < 499_999.49 || last.Difference > 499_999.51 {
		t.Errorf("the last row of diff is %v", last)
	}

	storetest.Must(t, os.RemoveAll(filepath.Join(team.dir, "sql")))
	again, err := history.Reproduce(t.Context(), team.store(), pair.Previous.Run)
	if err != nil || again.Different != nil || !slices.Contains(again.Same, "distance_to_target") {
		t.Errorf("computed again from the kept files: %v, %v", again, err)
	}
}

func TestAFailedTestHoldsTheRunBackAndShowsItsRows(t *testing.T) {
	team := newTeam(t)
	team.run()
	team.write("seeds/targets.csv", "region,target_t\nsouth,1\n")
	_, err := team.try()
	if !errors.Is(err, runner.ErrHeld) || !strings.Contains(err.Error(), "north") {
		t.Errorf("got %v", err)
	}
	team.want("SELECT count(*) FROM targets", "2")
}

func TestLocalNamesAndPivotsAreNoCycles(t *testing.T) {
	team := newTeam(t)
	team.write("models/a.sql", "WITH RECURSIVE a AS (SELECT 1 AS n UNION ALL SELECT n + 1 FROM a WHERE n < 3)\n"+
		"SELECT sum(n) + (SELECT count(*) FROM b) AS n FROM a; -- done")
	team.write("models/b.sql", "PIVOT (SELECT year, region, sink_t AS b FROM regional_sink) ON region USING sum(b)")
	team.write("seeds/codes.csv", "\ufeffcode,day,note\n007,2020-02-29,\"it's, \"\"so\"\"\"\n1,,\n")
	team.run()
	team.want("FROM a", "30")
	team.want("SELECT code, year(day), note FROM codes", "007,2020,\"it's, \"\"so\"\"\"\n1,,")
}

func TestFaultsNameTheirFileAndLine(t *testing.T) {
	outside := filepath.Join(t.TempDir(), "outside.csv")
	storetest.Must(t, os.WriteFile(outside, []byte("a\n1\n"), 0o666))
	for _, c := range []struct{ file, text, want string }{
		{"models/x.sql", "SELECT 1\nFROM FROM", "x.sql:2:6: syntax error"},
		{"models/x.sql", "-- why\nSELECT year,\n net_co2\nFROM budget", `x.sql:3: there is no column "net_co2"`},
		{"models/x.sql", "SELECT 1\nFROM budgte", `x.sql:2: there is no table "budgte"; did you mean "budget"`},
		{"models/targets.sql", "SELECT 1", "targets.sql:1: the name targets clashes with that of sql/seeds"},
		{"models/Budget.sql", "SELECT 1", "Budget.sql:1: the name budget clashes"},
		{"models/runs.sql", "SELECT 1", "runs.sql:1: the name runs clashes"},
		{"models/regional_sink.sql", "SELECT *\nFROM distance_to_target", ":2: the models form a cycle"},
		{"models/x.sql", "\nFROM history.budget", "x.sql:2: a model cannot read history.budget"},
		{"models/x.sql", "FROM read_csv('" + outside + "')", "x.sql:1: a query can read only the tables"},
		{"models/x.sql", "COPY budget TO '" + outside + "'", "x.sql:1: a query must be one SELECT"},
		{"models/x.sql", "SELECT 1; SELECT 2", "x.sql:1: a query must be one SELECT"},
		{"seeds/x.csv", "# why\na,b\n1,2\n3\n", "x.csv:4:1: this is not a row"},
		{"tests/x.sql", "SELECT\nnothing FROM targets", "tests/x.sql:2: "},
	} {
		team := newTeam(t)
		team.write(c.file, c.text)
		_, err := runner.CheckSQL(t.Context(), team.open().Plan(), nil)
		if fault.Of(err) == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q gives %v, want %s", c.text, err, c.want)
		}
	}
}
