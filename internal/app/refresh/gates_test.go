package refresh

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/run/project"

	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
)

func TestABadDownloadNeverReplacesGoodData(t *testing.T) {
	j, drain, _ := newJob(t)
	good, _ := j.runs()
	j.write("metrics.prom", `forestcarbon_refresh_last_success_timestamp_seconds{pipeline="tiny"} 1234`)
	for _, c := range []struct {
		reply, outcome, status, said string
	}{
		{"down", Unavailable, "unavailable", `inputs.drain .*the source is down: the server answered 503`},
		{"year,fellings_m3,mortality_m3\n", badInput, "failed", `has no rows`},
		{jobDrain[:len(jobDrain)-6], badInput, "failed", `cut off`},
		{jobDrain[:len(jobDrain)-12], Held, "held", `lost figures: drain lacks those of 1 row`},
		{jobDrain[:len(jobDrain)-2], Held, "held", `ends in the middle of a line`},
		{strings.ReplaceAll(jobDrain, ",100,", ",0,"), Held, "held", `lacks those of 4 rows`},
	} {
		drain.Store(c.reply)
		j.refresh(c.outcome, nil, c.said)
		j.has(j.take("failed"), fmt.Sprintf("^%s %d\n", c.status, failureCode), c.said)
		if current, _ := j.runs(); current != good || j.take("changed") != "" {
			t.Fatalf("%q was published", c.reply)
		}
	}
	j.has(j.take("metrics.prom"), `last_success_timestamp_seconds{.*} 1234\n`, `exit_code{.*} 9\n`)
	j.refresh(Published, with("gates.allow_lost_figures=true"), `published`)
}

func TestOnlyASettingThatChoosesRowsExcusesLostOnes(t *testing.T) {
	j, drain, _ := newJob(t)
	text := j.take("forestcarbon.yaml")
	j.write("forestcarbon.yaml",
		strings.Replace(text, "/drain,", "/moved, decimal: point, columns: {name: fellings_m3, unit: m3},", 1))
	drain.Store(jobDrain[:len(jobDrain)-12])
	j.refresh(Held, nil, `drain lacks those of 1 row`)
	drain.Store(jobDrain[:len(jobDrain)-2])
	j.refresh(Held, nil, `ends in the middle of a line`)
	drain.Store(jobDrain)
	j.refresh(Published, []string{"inputs.drain.select={column: year, except: 2003}"})
}

func TestCheckTriesTheGates(t *testing.T) {
	for gate, faulty := range map[string]bool{
		"assertions={sql: select year from nosuch}":    true,
		"assertions={sql: select nothing from budget}": true,
		"max_age={input: drian, years: 1}":             true,

		"assertions=[{sql: select volume_m3 > 0 from national_budget}, {sql: from findings}]": false,
	} {
		p, err := project.Example("starter", config.Overrides{Set: with("gates." + gate)})
		storetest.Must(t, err)
		_, err = Check(t.Context(), p)
		if faulty && fault.Of(err) == nil || !faulty && err != nil {
			t.Errorf("%s gives the error %v", gate, err)
		}
	}
}

func TestCheckTriesAssertionsOnSQLModels(t *testing.T) {
	dir := t.TempDir()
	files, err := project.ExampleFiles("starter")
	storetest.Must(t, err)
	files["models/sink.sql"] = []byte("SELECT year FROM national_budget")
	storetest.Must(t, project.Write(dir, files))
	for sql, faulty := range map[string]bool{"from sink": false, "select nothing from sink": true} {
		set := append(with("gates.assertions={sql: "+sql+"}"), "sql.models=models")
		p, err := project.Open(filepath.Join(dir, project.ConfigFile), config.Overrides{Set: set})
		storetest.Must(t, err)
		_, err = Check(t.Context(), p)
		if faulty && fault.Of(err) == nil || !faulty && err != nil {
			t.Errorf("%s gives the error %v", sql, err)
		}
	}
}

func TestGatesHoldARunBackUntilItIsAccepted(t *testing.T) {
	j, _, inventory := newJob(t)
	good, _ := j.runs()
	inventory.Store(strings.Replace(jobInventory, "12400", "13640", 1)) // by 10 %, and 568 t CO2 a year
	held := ""
	restoreHint := regexp.MustCompile(`forestcarbon restore (\w+)`)
	for _, c := range []struct{ gate, said string }{
		{"max_revision=0.09", `max_revision: 1 row revised by over 9 %.*12,400 -> 13,640`},
		{"max_sink_revision_t=560", `max_sink_revision_t: 2 years moved by over 560 t`},
		{"max_age={input: drain, years: 5}", `max_age: the latest figure of drain is for 2003`},
		{
			"assertions={name: modest, sql: 'select max(volume_m3) < 13000 from budget'}",
			`assertion "modest": it is not true on 1 of 1 row`,
		},
		{
			"assertions={sql: 'select year from budget where volume_m3 > 13000'}",
			`it gave 1 row, the first with year=2002`,
		},
		{"assertions={sql: 'select true from budget where year = 1900'}", `it gave no row`},
	} {
		summary := j.refresh(Held, with("gates."+c.gate), c.said, `is held back`)
		held = restoreHint.FindStringSubmatch(summary)[1]
		if current, stored := j.runs(); current != good || stored != 2 {
			t.Fatalf("%s leaves %d runs, of which %s is current", c.gate, stored, current)
		}
	}
	j.refresh(badInput, with("gates.assertions={sql: 'select nothing from budget'}"),
		`refresh.gates.assertions\[0\].sql`)
	j.refresh(badInput, with("gates.max_age={input: drian, years: 1}"), `did you mean "drain"`)

	j.restore(held)
	j.refresh(Unchanged, with("gates.max_revision=0"), `^$`)
	j.refresh(Held, with("gates.max_age={input: inventory, years: 5}"), `nothing has changed`,
		`inventory is for 2002`)

	inventory.Store(strings.Replace(jobInventory, "12400", "12276", 1)) // by exactly 10 %
	j.refresh(Published, with("gates.max_revision=0.1", "gates.max_sink_revision_t=630",
		"gates.max_age={input: drain, years: 1000}",
		"gates.assertions=[{sql: 'select volume_m3 < 13000 from budget'}, "+
			"{sql: 'from budget where volume_m3 > 13000'}]"), `published`)
}

func TestANewFigureFarOutsideItsSeriesIsHeldBack(t *testing.T) {
	j, drain, inventory := newJob(t)
	for _, c := range []struct{ row, gate, said string }{
		{
			"2004,100000,10", "max_revision=0.05",
			`max_jump: 1 new figure over 100 % .* fellings_m3 has been from 100 to 100: added year=2004`,
		},
		{"2004,0,0", "max_revision=0.05", `max_jump: 2 new figures`},
		{"2004,151,10", "max_jump=0.5", `max_jump: 1 new figure over 50 %`},
	} {
		drain.Store(jobDrain + c.row + "\n")
		j.refresh(Held, with("gates."+c.gate), c.said)
	}
	drain.Store(jobDrain + "2004,200,5\n")
	j.refresh(Published, with("gates.max_revision=0.05"), `published`)
	inventory.Store(jobInventory + "C,2004,2004,r,pine,100,12.5\n")
	j.refresh(Held, with("gates.max_revision=0.05"), `inventory, whose volume_m3 has been from 10000 to 12400`)
}

func TestAnImplausibleRunIsHeldUntilTheConfigAcceptsIt(t *testing.T) {
	j, drain, _ := newJob(t)
	drain.Store(strings.Replace(jobDrain, ",100,", ",0,", 1))
	gate := with("gates.plausible=true")
	j.refresh(Held, gate, `plausible: .*fellings_m3 is 0`)
	j.refresh(Published, append(gate, "plausibility.accept={check: fellings_jump, reason: a ban}"))
}
