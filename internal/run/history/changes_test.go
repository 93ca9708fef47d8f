package history_test

import (
	"fmt"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
)

func resolved(t *testing.T, run manifest.Run, set ...string) string {
	t.Helper()
	cfg, err := history.Config(run, set...)
	storetest.Must(t, err)
	text, err := cfg.YAML()
	storetest.Must(t, err)
	return string(text)
}

func TestChangesNamesEachAndItsSettingsLeadFromOneRunToTheOther(t *testing.T) {
	before := manifest.Run{
		Version: "v1", Build: "a",
		Files: []manifest.File{
			{Path: "a.csv", SHA256: "1"}, {Path: "b.csv", SHA256: "2"}, {Path: "c.csv", SHA256: "3"},
		},
	}
	after := manifest.Run{
		Version: "v2", Build: "b",
		Files: []manifest.File{
			{Path: "b.csv", SHA256: "4"}, {Path: "c.csv", SHA256: "3"}, {Path: "d.csv", SHA256: "5"},
		},
	}
	before.Config = resolved(t, manifest.Run{
		Config: "{name: 'a: b', inputs: {drain: {path: a.csv}}, stages: {litter: {}}}",
	})
	after.Config = resolved(t, manifest.Run{Config: `{name: '12', years: {first: 1990, last: 2000},
		inputs: {drain: {path: d.csv}},
treat_as: [{column: species, name: 'Picea, sp.', as: spruce}], stages: {litter: {stem_removed: 0.88}}}`})
	changes, err := history.Changes(before, after)
	storetest.Must(t, err)
	got := ""
	var set []string
	for _, c := range changes {
		got += fmt.Sprintln(c)
		if c.Kind == history.Setting {
			set = append(set, c.Set())
		}
	}
	const want = `the program: v1 (a) -> v2 (b)
name: a: b -> 12
years: (not set) -> {first: 1990, last: 2000}
inputs.drain.path: a.csv -> d.csv
treat_as: (not set) -> [{column: species, name: 'Picea, sp.', as: spruce}]
stages.litter.stem_removed: 0.91 -> 0.88
a.csv: no longer read
b.csv: edited
d.csv: newly read
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if reached := resolved(t, before, set...); reached != after.Config {
		t.Errorf("the changes lead to\n%snot to\n%s", reached, after.Config)
	}
}

func TestAKeyThatAnOlderProgramLackedIsNoChangeAtItsDefault(t *testing.T) {
	old := manifest.Run{Build: "a", Config: "{stages: {litter: {turnover: liski2006}}}"}
	now := manifest.Run{Build: "b", Config: resolved(t, old, "stages.litter.stem_removed=0.88")}
	for _, runs := range [][2]manifest.Run{{old, now}, {now, old}} {
		changes, err := history.Changes(runs[0], runs[1])
		storetest.Must(t, err)
		if len(changes) != 2 || changes[1].Name != "stages.litter.stem_removed" {
			t.Errorf("the changes are %v", changes)
		}
	}
}
