package promises

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestAWarehouseOfTheReleaseOpensWholeAndIsCarriedOn(t *testing.T) {
	released, present := builds(t)
	dir := t.TempDir()
	inWarehouse := func(b build, args ...string) string {
		t.Helper()
		return b.run(t, append(args, "--warehouse", filepath.Join(dir, "out"))...)
	}
	query := func(b build, sql string) string {
		t.Helper()
		return inWarehouse(b, "query", "--format", "csv", sql)
	}
	inWarehouse(released, "run", "--example", "finland", "--set", "uncertainty.draws=20", "--tag", "first")
	inWarehouse(released, "run", "--example", "finland", "--set", "stages.litter.stem_removed=0.88", "--tag", "second")

	const listViews = "select distinct table_schema || '.' || table_name from information_schema.columns"
	for _, view := range lines(query(released, listViews))[1:] {
		count := "select count(*) from " + view
		was := query(released, count)
		now := query(present, count)
		if was != now {
			t.Errorf("%s: the release counts %q and the present program %q", view, was, now)
		}
	}

	inWarehouse(present, "verify")
	inWarehouse(present, "verify", "--recompute", "second")
	inWarehouse(present, "explain", "national_budget.net_co2_t", "--where", "year=2020")
	inWarehouse(present, "report", "--output", filepath.Join(dir, "report.html"))
	inWarehouse(present, "export", "crt", "--years", "2020", "--output", filepath.Join(dir, "crt.xlsx"))
	if causes := inWarehouse(present, "diff", "first", "second", "--attribute"); !strings.Contains(causes,
		"stem_removed") {
		t.Errorf("the recalculation does not name its cause:\n%s", causes)
	}

	inWarehouse(present, "run", "--from", "second")
	const sinks = `select count(distinct run_id) as runs, count(distinct round(net_co2_t)) as sinks
		from history.national_budget where year = 2020`
	if got := query(present, sinks); got != "runs,sinks\n3,2\n" {
		t.Errorf("the rerun should be a third run with the second's sink, but history has\n%s", got)
	}
	inWarehouse(present, "restore", "first")
	inWarehouse(present, "verify")
}
