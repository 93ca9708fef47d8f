package history_test

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/countries"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/dev/synthetic"
	"github.com/forestcarbon/forestcarbon/internal/input/raster"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
	"github.com/forestcarbon/forestcarbon/pipelines/examples"
)

// rerun runs a project into a warehouse. It requires that a dry run foretold
// the stages computed, and that the result is what a run without a warehouse gives.
func rerun(t *testing.T, s *store.Store, p *project.Project) (*engine.Outcome, []string, error) {
	t.Helper()
	fresh, freshErr := p.Compute(t.Context())
	preview, previewErr := history.Foresee(t.Context(), p.Plan(), s.Dir(), engine.Options{})
	outcome, err := engine.Run(t.Context(), p.Plan(), s, engine.Options{})
	if (err == nil) != (freshErr == nil) || err == nil && previewErr != nil {
		t.Fatalf("with the warehouse: %v\nwithout: %v\ndry: %v", err, freshErr, previewErr)
	}
	if err != nil {
		return nil, nil, err
	}
	if outcome.Manifest.ID != fresh.Manifest.ID || preview.RunID != "" && preview.RunID != outcome.Manifest.ID {
		t.Errorf("the run is %s with the warehouse, %s without and %q dry",
			outcome.Manifest.ID, fresh.Manifest.ID, preview.RunID)
	}
	var computed []string
	for i, step := range outcome.Steps {
		if foreseen := preview.Steps[i]; foreseen.Computed != step.Computed {
			t.Errorf("%s was %s, and the dry run said %s", step.Name, step.Status(), foreseen.Status())
		}
		isCheck := step.Name == "regional_checks" || step.Name == "plausibility" // these follow any change
		if step.Computed > 0 && !isCheck {
			computed = append(computed, step.Name)
		}
	}
	return outcome, computed, nil
}

func publish(t *testing.T, s *store.Store, p *project.Project, run manifest.Run) {
	t.Helper()
	for _, file := range run.Files {
		data, err := p.Files.Read(file.Path)
		storetest.Must(t, err)
		_, err = s.PutFile(bytes.NewReader(data))
		storetest.Must(t, err)
	}
	storetest.Must(t, s.Save(run))
	storetest.MakeCurrent(t, s, run.ID)
}

// desk is the starter example on disk, with its warehouse.
type desk struct {
	*testing.T
	dir   string
	store *store.Store
}

func newDesk(t *testing.T) desk {
	d := desk{t, t.TempDir(), storetest.Lock(t, t.TempDir())}
	files, err := project.ExampleFiles("starter")
	storetest.Must(t, err)
	storetest.Must(t, project.Write(d.dir, files))
	return d
}

// run publishes a run, and returns it with the names of the stages computed.
func (d desk) run(set ...string) (manifest.Run, string) {
	d.Helper()
	p, err := project.Open(filepath.Join(d.dir, project.ConfigFile), config.Overrides{Set: set})
	storetest.Must(d, err)
	outcome, computed, err := rerun(d.T, d.store, p)
	storetest.Must(d, err)
	publish(d.T, d.store, p, outcome.Manifest)
	return outcome.Manifest, strings.Join(computed, " ")
}

func (d desk) computes(want string, set ...string) manifest.Run {
	d.Helper()
	run, got := d.run(set...)
	if got != want {
		d.Errorf("with %v the stages computed are %q, want %q", set, got, want)
	}
	return run
}

// edit replaces text in an input, and keeps the file's time.
func (d desk) edit(name, old, now string) {
	path := filepath.Join(d.dir, "inputs", name)
	info, err := os.Stat(path)
	storetest.Must(d, err)
	text, err := os.ReadFile(path)
	storetest.Must(d, err)
	storetest.Must(d, os.WriteFile(path, bytes.ReplaceAll(text, []byte(old), []byte(now)), 0o666))
	storetest.Must(d, os.Chtimes(path, info.ModTime(), info.ModTime()))
}

const (
	lessRemoved = "stages.litter.stem_removed=0.88"
	fromLitter  = "litter soil budget emissions national_budget"
)

func TestAnEditThatKeepsSizeAndTimeIsSeen(t *testing.T) {
	d := newDesk(t)
	d.run()
	d.computes("")
	d.edit("climate.csv", "2001,south,2117", "2001,south,2171")
	d.computes("climate soil budget emissions national_budget")
}

func TestAChangeThatLeavesAnOutputTheSameStopsThere(t *testing.T) {
	d := newDesk(t)
	first, _ := d.run()
	d.edit("drain.csv", "\n", "\r\n")
	if again := d.computes("drain"); again.ID != first.ID {
		t.Error("other line endings made another run")
	}
	d.edit("climate.csv", "2001,south,2117,3.6", "2001,south,2117,3.7") // the original Yasso takes no mean temperature
	d.computes("climate soil")
}

func TestGoingBackComputesNothingUntilGCHasTakenTheRun(t *testing.T) {
	d := newDesk(t)
	a, _ := d.run()
	b := d.computes(fromLitter, lessRemoved)
	if again := d.computes(""); again.ID != a.ID {
		t.Error("A, B, A did not end at A")
	}
	_, err := d.store.Collect(t.Context(), store.Retention{}, func() error { return nil })
	storetest.Must(t, err)
	d.computes("")
	if again := d.computes(fromLitter, lessRemoved); again.ID != b.ID {
		t.Error("after gc, B is another run")
	}
}

func TestAnOldRunIsReproducedAndRepairedWithItsFilesGone(t *testing.T) {
	d := newDesk(t)
	old, _ := d.run()
	d.edit("drain.csv", "653000", "700000")
	d.run()
	storetest.Must(t, os.RemoveAll(d.dir))

	r, err := history.Reproduce(t.Context(), d.store, old)
	if err != nil || r.Different != nil || !slices.Contains(r.Same, "national_budget") {
		t.Errorf("got %+v, %v", r, err)
	}
	forged := old
	forged.Config = strings.Replace(old.Config, "stem_removed: 0.91", "stem_removed: 0.9", 1)
	if r, err := history.Reproduce(t.Context(), d.store, forged); err != nil ||
		!slices.Contains(r.Different, "litter") || !slices.Contains(r.Same, "biomass") {
		t.Errorf("a config that is not the run's gave %+v, %v", r, err)
	}

	for i, name := range slices.Sorted(maps.Keys(old.Tables)) {
		path := d.store.ObjectPath(old.Tables[name][0])
		if i%2 == 0 {
			storetest.Flip(t, path, 300)
		} else {
			storetest.Must(t, os.Remove(path))
		}
	}
	repaired, left, err := history.Repair(t.Context(), d.store)
	if audit, _ := d.store.Verify(t.Context()); repaired != len(old.Tables) || left != nil || err != nil ||
		audit.Damage != nil {
		t.Errorf("repaired %d of %d, leaving %v, %v; verify finds %v",
			repaired, len(old.Tables), left, err, audit.Damage)
	}
}

func TestOnlyStoredFiguresAreComparedInARunOfManyBatches(t *testing.T) {
	d := desk{t, t.TempDir(), storetest.Lock(t, t.TempDir())}
	storetest.Must(t, synthetic.Country{Strata: 2500, Seed: 1, Cells: true}.Write(d.dir))
	run, _ := d.run("years.first=2020", "storage.default=none", "storage.litter=summed")
	if len(run.Tables["litter"]) < 2 {
		t.Fatal("the run has one batch")
	}
	r, err := history.Reproduce(t.Context(), d.store, run)
	if err != nil || r.Different != nil || !slices.Contains(r.Unstored, "biomass") ||
		!slices.Contains(r.Same, "litter") {
		t.Errorf("got %+v, %v", r, err)
	}
	run.Tables["litter"][1].Content = "of other figures"
	if r, err := history.Reproduce(t.Context(), d.store, run); err != nil ||
		!slices.Equal(r.Different, []string{"litter"}) {
		t.Errorf("a summed part with other figures gave %+v, %v", r, err)
	}
}

func textOf(t *testing.T, p *project.Project) string {
	text, err := p.Config.YAML()
	storetest.Must(t, err)
	return string(text)
}

var manyDraws = regexp.MustCompile(`\b(draws|rounds): \d{3,}`)

// quickExamples returns the examples that can run here, with few draws, the starter first.
func quickExamples(t *testing.T) []*project.Project {
	var list []*project.Project
	for _, name := range examples.Names() {
		p, err := project.Example(name, config.Overrides{})
		storetest.Must(t, err)
		if p.Config.Stages.SatelliteMap != nil && raster.Installed() != nil {
			t.Logf("%s is left out, as GDAL is not installed", name)
			continue
		}
		p, err = project.Parse(name, []byte(manyDraws.ReplaceAllString(textOf(t, p), "$1: 20")), p.Files,
			config.Overrides{})
		storetest.Must(t, err)
		list = append(list, p)
		if name == "starter" {
			slices.Reverse(list)
		}
	}
	return list
}

// forgetful is a warehouse that has lost the results of one stage.
type forgetful struct {
	*store.Store
	lost []string
}

func (f forgetful) Recall(identity string) (manifest.Result, bool) {
	if slices.Contains(f.lost, identity) {
		return manifest.Result{}, false
	}
	return f.Store.Recall(identity)
}

// A table that comes from the warehouse has another form in memory than one
// just computed: a column of NULLs, for one, is absent.
func TestEachStageGivesTheSameFromStoredTablesAsFromFreshOnes(t *testing.T) {
	for _, p := range quickExamples(t) {
		isSlow := p.Config.Stages.SatelliteMap != nil || p.Config.Name == countries.WorldName
		if isSlow && !*thorough {
			continue
		}
		s := storetest.Lock(t, t.TempDir())
		plan := p.Plan()
		whole, err := engine.Run(t.Context(), plan, s, engine.Options{})
		storetest.Must(t, err)
		for _, stage := range whole.Manifest.Stages {
			if len(stage.Reads) == 0 {
				continue
			}
			again, err := engine.Run(t.Context(), plan, forgetful{s, stage.Identities}, engine.Options{})
			if err != nil || again.Manifest.ID != whole.Manifest.ID {
				t.Errorf("%s: the stage %s gives another result from stored tables; %v", p.Config.Name, stage.Name, err)
				break
			}
		}
	}
}
