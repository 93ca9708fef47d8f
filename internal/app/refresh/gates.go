package refresh

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/app/recalc"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/input/read"
	"github.com/forestcarbon/forestcarbon/internal/input/source"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
	"github.com/forestcarbon/forestcarbon/internal/run/sqlmodel"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// gatekeeper checks a stored run against the config's gates.
type gatekeeper struct {
	config.Gates
	*Summary
	config   *config.Config
	store    *store.Store
	run      manifest.Run
	findings []manifest.Finding
	remote   *downloads
	now      time.Time

	failed []store.Failure
	// zero caches allZero, by table and column.
	zero map[[2]string]bool
}

// failf fails a gate. If a person accepts that, it holds for this run alone.
func (g *gatekeeper) failf(format string, args ...any) {
	reason := fmt.Sprintf(format, args...)
	g.failed = append(g.failed, store.Failure{Reason: reason, Marks: []string{markOf(g.RunID, reason)}})
}

// failRows fails a named check for some rows. If a person accepts those, the same rows pass in later runs.
// Without rows, it is failf.
func (g *gatekeeper) failRows(name, reason string, rows []string) {
	if len(rows) == 0 {
		g.failf("%s", reason)
		return
	}
	marks := make([]string, len(rows))
	for i, row := range rows {
		marks[i] = markOf(name, row)
	}
	g.failed = append(g.failed, store.Failure{Reason: reason, Marks: marks})
}

// markOf identifies a fault by some texts.
func markOf(texts ...string) string {
	const length = 20
	return manifest.HashOf(fmt.Appendf(nil, "%q", texts))[:length]
}

// runGates applies the gates that belong to the run itself, as every command that computes or approves
// a run does.
func (g *gatekeeper) runGates(ctx context.Context) error {
	failures, err := sqlmodel.Test(ctx, g.store, g.run)
	for _, failure := range failures {
		g.failRows(failure.File, failure.Text, failure.Rows)
	}
	return err
}

// table reads an input of the run. It is empty if the run has none.
func (g *gatekeeper) table(name string) (*table.Table, error) {
	if len(g.run.Tables[name]) == 0 {
		return table.New(table.SchemaOf(name), 0), nil
	}
	return g.store.Table(g.run, name)
}

// configGates applies the gates of the config's section refresh, as refresh and publish do.
func (g *gatekeeper) configGates(ctx context.Context) error {
	g.zero = map[[2]string]bool{}
	if !g.AllowLostFigures {
		g.lostFigures()
		g.cutOff()
	}
	g.revisions()
	g.sink()
	g.plausible()
	if err := cmp.Or(g.jumps(), g.ages()); err != nil {
		return err
	}
	for i, a := range g.Assertions {
		if err := g.assert(ctx, i, a); err != nil {
			return err
		}
	}
	return nil
}

func faultAt(cfg *config.Config, key string, f fault.Fault) fault.Fault {
	f.File, f.Line, f.Offset = cfg.Position(key)
	f.Column = key
	return f
}

// yearColumn returns the column that dates a table's rows, or "".
func yearColumn(name string) string {
	for _, column := range []string{"year", "last_year"} {
		if table.SchemaOf(name).Index(column) >= 0 {
			return column
		}
	}
	return ""
}

// checkGates finds the gates that could never hold anything back.
func checkGates(cfg *config.Config, gates config.Gates) fault.List {
	var (
		dated  []string
		faults fault.List
	)
	for _, src := range source.All(cfg) {
		if yearColumn(src.Table) != "" && !slices.Contains(dated, src.Table) {
			dated = append(dated, src.Table)
		}
	}
	for i, age := range gates.MaxAge {
		if !slices.Contains(dated, age.Input) {
			unknown := fault.Newf("%q is not an input with years in this config", age.Input).
				WithHint("%s", fault.Suggest(age.Input, dated))
			faults.Add(faultAt(cfg, fmt.Sprintf("refresh.gates.max_age[%d].input", i), unknown))
		}
	}
	return faults
}

// lostFigures holds back a run whose inputs have lost rows or figures.
func (g *gatekeeper) lostFigures() {
	var tables []string
	lost := map[string][]recalc.Revision{}
	for _, r := range g.Revisions {
		emptied := slices.ContainsFunc(r.Cells, func(c recalc.Cell) bool {
			return !table.IsNull(c.Previous) &&
				(table.IsNull(c.Latest) || c.Latest == 0 && g.allZero(r.Table, c.Column))
		})
		if r.Kind == recalc.Removed || emptied {
			lost[r.Table] = append(lost[r.Table], r)
			if len(lost[r.Table]) == 1 {
				tables = append(tables, r.Table)
			}
		}
	}
	for _, name := range tables {
		if !readsOtherRows(g.Previous, g.run, name) {
			g.failf("lost figures: %s lacks those of %s that the current run has, such as: %v",
				name, render.Count(len(lost[name]), "row"), lost[name][0])
		}
	}
}

// allZero reports whether a column of the new run holds nothing but zeros.
func (g *gatekeeper) allZero(name, column string) bool {
	key := [2]string{name, column}
	if _, known := g.zero[key]; !known {
		t, err := g.table(name)
		g.zero[key] = err == nil &&
			!slices.ContainsFunc(t.Numbers(column), func(v float64) bool { return math.Abs(v) > 0 })
	}
	return g.zero[key]
}

// cutOff holds back a download of delimited text that, unlike the last, ends in
// the middle of a line: its last figure may have lost digits, and nothing else
// in that format would show it.
func (g *gatekeeper) cutOff() {
	for _, sharing := range g.remote.sources {
		src := sharing[0]
		fresh := g.remote.data[src.Name()]
		if endsLine(fresh) || g.remote.ended[src.Name()] {
			continue
		}
		kept, err := history.Files{Store: g.store, Kept: g.Previous.Files}.Read(formerName(g.Previous, src))
		if err != nil || !endsLine(kept) {
			continue
		}
		sheet, err := read.Open(read.File{Name: src.Name(), Data: fresh}, src.Input)
		if err == nil && sheet.Format == "csv" {
			g.failf("lost figures: the download for %s ends in the middle of a line, and the last one did not",
				src.Table)
		}
	}
}

func endsLine(data []byte) bool {
	data = bytes.TrimSuffix(data, []byte{0}) // UTF-16
	return bytes.HasSuffix(data, []byte("\n")) || bytes.HasSuffix(data, []byte("\r"))
}

// rounding lets a change of exactly the limit pass.
const rounding = 1e-12

func (g *gatekeeper) revisions() {
	if g.MaxRevision == nil {
		return
	}
	limit := *g.MaxRevision
	over := slices.DeleteFunc(slices.Clone(g.Revisions), func(r recalc.Revision) bool {
		return largestChange(r) <= limit+rounding
	})
	if len(over) > 0 {
		worst := slices.MaxFunc(over, func(a, b recalc.Revision) int {
			return cmp.Compare(largestChange(a), largestChange(b))
		})
		g.failf("max_revision: %s revised by over %.4g %%, the most in %s: %v",
			render.Count(len(over), "row"), 100*limit, worst.Table, worst)
	}
}

func (g *gatekeeper) sink() {
	if g.MaxSinkRevision == nil {
		return
	}
	over := slices.DeleteFunc(slices.Clone(g.Sink), func(r recalc.Row) bool {
		return !r.Both() || math.Abs(r.Difference) <= *g.MaxSinkRevision
	})
	if len(over) > 0 {
		worst := slices.MaxFunc(over, func(a, b recalc.Row) int {
			return cmp.Compare(math.Abs(a.Difference), math.Abs(b.Difference))
		})
		g.failf("max_sink_revision_t: %s moved by over %s t, the most in %s",
			render.Count(len(over), "year"), render.Grouped(*g.MaxSinkRevision, 0), sinkLine(worst))
	}
}

// plausible holds back a run that fails a check of the table plausibility, unless the config accepts that.
func (g *gatekeeper) plausible() {
	if !g.Plausible {
		return
	}
	for _, f := range g.findings {
		if f.Stage == "plausibility" && f.Severity == manifest.Warning {
			g.failf("plausible: %s", f.Message)
		}
	}
}

func (g *gatekeeper) ages() error {
	for _, age := range g.MaxAge {
		t, err := g.table(age.Input)
		if err != nil {
			return err
		}
		latest := latestYear(t, yearColumn(age.Input))
		oldest := g.now.Year() - age.Years
		if latest < oldest {
			g.failf("max_age: the latest figure of %s is for %d, and one for %d or later is needed",
				age.Input, latest, oldest)
		}
	}
	return nil
}

// latestYear passes over rows that have a year and no figure yet.
func latestYear(t *table.Table, column string) (latest int) {
	for row, year := range t.Ints(column) {
		for i := range t.Schema().Columns {
			values := t.Column(i).Floats
			if int(year) > latest && values != nil && !table.IsNull(values[row]) {
				latest = int(year)
			}
		}
	}
	return latest
}
