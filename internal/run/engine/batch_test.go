package engine

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/dev/synthetic"
	"github.com/forestcarbon/forestcarbon/pipelines/examples"
)

// country writes a generated country, and returns its folder and a function that
// plans its last years.
func country(t *testing.T, strata int) (string, func(set ...string) *Plan) {
	return generated(t, synthetic.Country{Strata: strata, Seed: 1})
}

func generated(t *testing.T, country synthetic.Country) (string, func(set ...string) *Plan) {
	dir := t.TempDir()
	if err := country.Write(dir); err != nil {
		t.Fatal(err)
	}
	return dir, func(set ...string) *Plan {
		cfg, err := config.Load(filepath.Join(dir, "forestcarbon.yaml"), config.Overrides{
			Set: append([]string{"years.first=2020"}, set...),
		})
		if err != nil {
			t.Fatal(err)
		}
		return NewPlan(cfg, Dir(dir))
	}
}

const someBatches = 4 * batchStrata

func mustRun(t *testing.T, plan *Plan, store Store, options Options) *Outcome {
	t.Helper()
	outcome, err := Run(t.Context(), plan, store, options)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func stepOf(o *Outcome, name string) Step {
	return o.Steps[slices.IndexFunc(o.Steps, func(s Step) bool { return s.Name == name })]
}

func tableOf(t *testing.T, o *Outcome, name string) *table.Table {
	t.Helper()
	data, err := o.Table(name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestNumbersDependNeitherOnThreadsNorOnBatches(t *testing.T) {
	_, plan := country(t, someBatches)
	one := mustRun(t, plan(), &Memory{}, Options{Threads: 1})
	many := mustRun(t, plan(), &Memory{}, Options{Threads: 7})
	if batches := stepOf(one, "budget").Batches; batches < 3 {
		t.Fatalf("only %d batches", batches)
	}
	if one.Manifest.ID != many.Manifest.ID {
		t.Error("the run depends on the number of threads")
	}

	_, smaller := country(t, 2*batchStrata/5) // its first regions, in one batch
	alone := tableOf(t, mustRun(t, smaller(), &Memory{}, Options{}), "budget")
	budget := tableOf(t, one, "budget")
	if budget.Filter(func(row int) bool { return row < alone.Len() }).Hash() != alone.Hash() {
		t.Error("a region's budget depends on the other regions")
	}

	years := budget.Ints("year")
	sum := 0.0
	for row, v := range budget.Floats("net_co2_t") {
		if years[row] == 2024 {
			sum += v
		}
	}
	national := tableOf(t, one, "national_budget").Floats("net_co2_t")[4]
	if !(math.Abs(national/sum-1) < 1e-12) {
		t.Errorf("the nation has %v, its regions %v", national, sum)
	}
}

type copying struct{ Memory }

func (*copying) CopiesTables() {}

func (c *copying) Put(data table.Data, content string) (manifest.Part, error) {
	return c.Memory.Put(data.Rows().Clone(), content)
}

func (c *copying) Get(part manifest.Part) (*table.Table, error) {
	stored, err := c.Memory.Get(part)
	if err != nil {
		return nil, err
	}
	return stored.Clone(), nil
}

// A store that copies lets the batches share memory, and keep the series of unstored tables as products.
func TestTheShortcutsOfABatchChangeNoFigure(t *testing.T) {
	for _, cells := range []bool{false, true} {
		_, plan := generated(t, synthetic.Country{Strata: someBatches, Seed: 1, Cells: cells})
		for _, set := range [][]string{
			{"storage.default=whole"},
			{"storage.default=none"},
			{"storage.default=none", "stages.biomass.factors=lehtonen2004_volume"}, // they change every year
			{"storage.default=none", "storage.litter=whole"},
		} {
			set = append(set, "years.first=2014")
			quick := mustRun(t, plan(set...), &copying{}, Options{Threads: 3})
			plain := mustRun(t, plan(set...), &Memory{}, Options{})
			if quick.Manifest.ID != plain.Manifest.ID {
				t.Errorf("cells %t, %v: the run differs from one without shortcuts", cells, set)
			}
		}
	}
}

func TestAnEditRecomputesOnlyItsBatch(t *testing.T) {
	dir, plan := country(t, someBatches)
	store := &Memory{}
	mustRun(t, plan(), store, Options{})
	for _, edit := range []struct {
		file, pattern, with string
		stock, soil         int
	}{
		{"inventory.csv", `(?m)^(N5,\d+,\d+,r0000050,mineral,pine,41-60,[\d.]+),\d+`, "$1,20000", 1, 1},
		{"climate.csv", `(?m)^2022,r0000003,[\d.]+`, "2022,r0000003,9", 0, 1},
		{"climate.csv", `(?m)^1930,r0000003,.*\n`, "", 0, 1}, // every later line moves
	} {
		path := filepath.Join(dir, edit.file)
		text, _ := os.ReadFile(path)
		text = regexp.MustCompile(edit.pattern).ReplaceAll(text, []byte(edit.with))
		if err := os.WriteFile(path, text, 0o666); err != nil {
			t.Fatal(err)
		}
		o := mustRun(t, plan(), store, Options{})
		stock := stepOf(o, "growing_stock").Computed
		soil := stepOf(o, "soil").Computed
		if stock != edit.stock || soil != edit.soil {
			t.Errorf("%s: %d batches of growing_stock and %d of soil were computed", edit.pattern, stock, soil)
		}
		if o.Manifest.ID != mustRun(t, plan(), &Memory{}, Options{}).Manifest.ID {
			t.Errorf("%s: the run differs from one computed afresh", edit.pattern)
		}
	}
}

func TestAnInterruptedRunResumes(t *testing.T) {
	_, plan := country(t, someBatches)
	store := &Memory{}
	ctx, interrupt := context.WithCancel(t.Context())
	_, err := Run(ctx, plan(), store, Options{Threads: 1, Progress: func(task string, done, _ int) {
		if task == batchesName && done == 2 {
			interrupt()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	step := stepOf(mustRun(t, plan(), store, Options{}), "soil")
	if step.Computed != step.Batches-2 {
		t.Errorf("%d of %d batches were computed after two had finished", step.Computed, step.Batches)
	}
}

func TestStorageChangesNoFigure(t *testing.T) {
	_, plan := country(t, someBatches)
	all := mustRun(t, plan(), &Memory{}, Options{})
	store := &Memory{}
	set := []string{"storage.default=none", "storage.biomass=summed"}
	lean := mustRun(t, plan(set...), store, Options{})
	if tableOf(t, all, "budget").Hash() != tableOf(t, lean, "budget").Hash() {
		t.Error("the budget depends on what is stored")
	}
	if lean.Manifest.Tables["litter"] != nil || lean.Manifest.Tables["growing_stock"] != nil {
		t.Error("a table was stored against the config")
	}
	sum := 0.0
	rows := 0
	for _, part := range lean.Manifest.Tables["biomass"] {
		stored, _ := store.Get(part)
		sum += floats.Sum(stored.Floats("carbon_t"))
		rows += part.Rows
		if stored.Filled("age_class") || stored.Filled("compartment") {
			t.Error("a summed table names an age class or compartment")
		}
	}
	detail := tableOf(t, all, "biomass")
	want := floats.Sum(detail.Floats("carbon_t"))
	if !(math.Abs(sum/want-1) < 1e-10) || rows*8*8 != detail.Len() {
		t.Errorf("%d summed rows hold %v, and %d rows %v", rows, sum, detail.Len(), want)
	}

	// A later stage that changes gets the whole tables, and not the sums.
	const change = "stages.litter.stem_removed=0.5"
	rerun := mustRun(t, plan(append(set, change)...), store, Options{})
	fresh := mustRun(t, plan(change), &Memory{}, Options{})
	if tableOf(t, rerun, "budget").Hash() != tableOf(t, fresh, "budget").Hash() {
		t.Error("a rerun from a summed table differs")
	}
}

func TestShardsGiveTheSameRun(t *testing.T) {
	_, large := country(t, someBatches)
	for name, plan := range map[string]func() *Plan{
		"batches": func() *Plan { return large() },
		"draws":   func() *Plan { return examplePlan(t, "liski2006", "years.last=1940", "uncertainty.draws=300") },
	} {
		store := &Memory{}
		delegated := 0
		shared := mustRun(t, plan(), store, Options{Delegate: func(ctx context.Context, work Work) (err error) {
			delegated++
			for index := range 3 {
				shard := Shard{Index: index, Of: 3, Until: work.Stage}
				err = errors.Join(err, RunShard(ctx, plan(), store, Options{}, shard))
			}
			return err
		}})
		if shared.Manifest.ID != mustRun(t, plan(), &Memory{}, Options{}).Manifest.ID {
			t.Errorf("%s: the shards' run differs from a local one", name)
		}
		if stepOf(shared, "soil").Computed > 0 || name == "draws" && delegated < 2 {
			t.Errorf("%s: work was done by the run itself (%d delegations)", name, delegated)
		}
	}
}

func TestWorkThatNoShardDidFailsTheRun(t *testing.T) {
	lost := errors.New("lost")
	_, plan := country(t, someBatches)
	options := Options{Delegate: func(context.Context, Work) error { return lost }}
	_, err := Run(t.Context(), plan(), &Memory{}, options)
	if !errors.Is(err, lost) {
		t.Errorf("got %v", err)
	}
}

func examplePlan(t testing.TB, name string, set ...string) *Plan {
	t.Helper()
	files := examples.Files(name)
	text, err := fs.ReadFile(files, "forestcarbon.yaml")
	if err != nil {
		t.Fatal(err)
	}
	cfg, err := config.Parse(name, text, config.Overrides{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	return NewPlan(cfg, Bundled{FS: files})
}

func TestAMisspeltRegionIsRefusedInARunOfManyBatches(t *testing.T) {
	dir, plan := country(t, someBatches)
	for input, text := range map[string]string{
		"energy_wood":        "region,year,residue,carbon_t\n%s,2022,crowns,1\n",
		"start_litter_years": "region,first_year,last_year\n%s,2021,2022\n",
		"litter_per_ha": "region,year,soil_type,origin,litter_class,litter_t_ha\n" +
			"%s,2022,mineral,harvest,non_woody,1\n",
	} {
		for _, region := range []string{"0 before all", "z after all"} {
			if err := os.WriteFile(filepath.Join(dir, "slip.csv"), fmt.Appendf(nil, text, region), 0o666); err != nil {
				t.Fatal(err)
			}
			_, err := Run(t.Context(), plan("inputs."+input+".path=slip.csv"), Scratch{}, Options{})
			if err == nil || !strings.Contains(err.Error(), "slip.csv:2: region") {
				t.Errorf("%s for the region %q gives %v", input, region, err)
			}
		}
	}
}

func TestMeasurementsOfTheWholeCountryServeEveryBatch(t *testing.T) {
	dir, plan := country(t, someBatches)
	const measured = "year,pool,carbon_t_ha\n2020,dead_wood,2\n2024,dead_wood,3\n"
	if err := os.WriteFile(filepath.Join(dir, "measured.csv"), []byte(measured), 0o666); err != nil {
		t.Fatal(err)
	}
	o := mustRun(t, plan("inputs.pool_measurements.path=measured.csv", "stages.pools.dead_wood.method=measured"),
		&Memory{}, Options{})
	emissions := tableOf(t, o, "emissions")
	rows := 0
	for row, mass := range emissions.Floats("mass_t") {
		if emissions.Text(row, "process") == "dead_wood" && emissions.Text(row, "year") == "2024" {
			rows++
			if !(mass < 0) {
				t.Fatalf("dead wood is no sink in %s", emissions.Label(row, "region", "soil_type"))
			}
		}
	}
	if rows == 0 || stepOf(o, "budget").Batches < 3 {
		t.Errorf("dead wood has %d rows in %d batches", rows, stepOf(o, "budget").Batches)
	}
}
