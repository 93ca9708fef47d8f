package explain

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// tiny can be worked on paper. In 2001 the increment is (1300 − 1000 + 2 × 100) / 2,
// so the volume is 1000 + 250 − 100 = 1150 m3, and its carbon 1150 × 0.8 × 0.5 = 460 t.
var tiny = projecttest.Files{
	"forestcarbon.yaml": `
years: {first: 2000, last: 2004}
inputs: {inventory: {path: i.csv}, drain: {path: d.csv}}
stages: {growing_stock: {}, biomass: {factors: f.csv}}
`,
	"i.csv": `inventory,first_year,last_year,region,species,area_ha,volume_m3,source,status
A,2000,2000,"Hills, and dales",oak,10,1000,Survey A,published
B,2002,2002,"Hills, and dales",oak,10,1300,Survey B,unconfirmed
C,2004,2004,"Hills, and dales",oak,10,1400,Survey C,published
A,2000,2000,coast,elm,5,500,Survey A,published
B,2002,2002,coast,elm,5,500,Survey B,published
C,2004,2004,coast,elm,5,500,Survey C,published
`,
	"d.csv": yearly("year,region,fellings_m3,mortality_m3", 2001, 2004, `"Hills, and dales",90,10`, "coast,5,0"),
	"f.csv": "species,compartment,factor,source\nelm,total,0.7,Elm study\noak,total,0.8,Oak study\n",
}

const hills = "region='Hills, and dales'"

type stored struct {
	*testing.T
	store *store.Store
	run   manifest.Run
}

func keep(t *testing.T, files projecttest.Files, set ...string) stored {
	s := storetest.Lock(t, t.TempDir())
	return stored{t, s, files.Store(t, s, set...)}
}

// explain requires an explanation whose text has each of the texts.
func (s stored) explain(request Request, texts ...string) *Explanation {
	s.Helper()
	x, err := Explain(s.Context(), s.store, s.run, request)
	storetest.Must(s, err)
	var page strings.Builder
	storetest.Must(s, x.WriteText(&page))
	for _, text := range texts {
		if !strings.Contains(strings.Join(strings.Fields(page.String()), " "), text) {
			s.Errorf("no %q in:\n%s", text, &page)
		}
	}
	return x
}

func places(x *Explanation) string {
	var all []string
	for _, in := range x.Inputs {
		all = append(all, place(in.File, in.Line))
	}
	for _, c := range x.Coefficients {
		all = append(all, cmp.Or(place(c.File, c.Line), c.Parameter))
	}
	return strings.Join(all, " ")
}

func TestAFigureIsFollowedToItsOwnRowsAndNoOthers(t *testing.T) {
	x := keep(t, tiny).explain(Request{Figure: "budget.tree_carbon_t", Where: []string{"year=2001", hills}},
		"= 460 t C", "= volume_m3 × factor × carbon_fraction = 1,150 × 0.8 × 0.5",
		"= volume_m3(2000) + normal increment × growth index − fellings_m3 − mortality_m3 = 1,000 + 250 × 1 − 90 − 10",
		"= (1,300 − 1,000 + 200) / 2", "1,000 volume_m3 i.csv:2 published", "unconfirmed: 1 input row.", "Oak study")
	got := places(x)
	want := "i.csv:2 i.csv:3 d.csv:2 d.csv:4 carbon_fraction f.csv:3"
	if got != want {
		t.Errorf("it rests on %s, want %s", got, want)
	}
}

func TestRowsAreSummedInTheLatestYear(t *testing.T) {
	x := keep(t, tiny).explain(Request{Figure: "growing_stock.volume_m3", Depth: 1}, "= 1,900 m3", "latest year",
		"sum of 2 rows")
	if len(x.Steps) != 1 || places(x) != "i.csv:4 i.csv:7" {
		t.Errorf("%d steps are shown, and it rests on %s", len(x.Steps), places(x))
	}
}

func TestRowsThatOverlapAreNotSummed(t *testing.T) {
	keep(t, tiny).explain(Request{Figure: "inventory.volume_m3", Where: []string{"region=coast"}},
		"(inventory=A, region=coast, species=elm) = 500 m3", "first of 3 rows", "inventory (A, B, C)", "i.csv:5")
}

func TestAllShowsEveryStep(t *testing.T) {
	s := keep(t, tiny)
	all := s.explain(Request{Figure: "national_budget.net_co2_t", All: true})
	some := s.explain(Request{Figure: "national_budget.net_co2_t"})
	if len(all.Steps) != all.Worked || len(some.Steps) >= all.Worked || places(all) != places(some) {
		t.Errorf("%d and %d of %d steps are shown", len(all.Steps), len(some.Steps), all.Worked)
	}
}

func TestConditionsMayBeWrittenAsInSQL(t *testing.T) {
	s := keep(t, tiny)
	for _, where := range []string{
		"year=2001,region=Hills, and dales", "region = 'Hills, and dales' AND year = 2001",
		`YEAR==2001 and region="Hills, and dales"`,
	} {
		s.explain(Request{Figure: "growing_stock.volume_m3", Where: []string{where}}, "= 1,150 m3")
	}
	s.explain(Request{Figure: "drain.fellings_m3", Where: []string{"year=2002 and species is null and region=coast"}},
		"= 5 m3/yr", "d.csv:5")
}

func TestAWrongRequestNamesTheHint(t *testing.T) {
	s := keep(t, tiny, "storage.growing_stock=none")
	for _, c := range [][3]string{
		{"net_co2_t", "", "budget.net_co2_t, national_budget.net_co2_t"},
		{"budgit.net_co2_t", "", `did you mean "budget"`},
		{"budget.net_co2", "", `did you mean "net_co2_t"`},
		{"budget.net_co2_t", "year=1990", "it has 2000-2004"},
		{"budget.net_co2_t", "region=cost", `did you mean "coast"`},
		{"budget.net_co2_t", "yer=2001", `did you mean "year"`},
		{"budget.net_co2_t", "year>2001", "write COLUMN=VALUE"},
		{"growing_stock.volume_m3", "", "did not store it"},
	} {
		_, err := Explain(t.Context(), s.store, s.run, Request{Figure: c[0], Where: []string{c[1]}})
		if fault.Of(err) == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s where %s: %v, want %s", c[0], c[1], err, c[2])
		}
	}
}

func TestNullAndTextAreExplainedInWords(t *testing.T) {
	s := keep(t, tiny)
	s.explain(Request{Figure: "national_budget.net_co2_t", Where: []string{"year=2000"}}, "= NULL", "has no changes")
	s.explain(Request{Figure: "national_budget.soil_carbon_t"}, "The row covers: trees")
	s.explain(Request{Figure: "national_budget.coverage"}, "= trees", "Stage budget")
}

func TestTablesThatAreNotStoredWholeAreComputedAgain(t *testing.T) {
	request := Request{Figure: "biomass.carbon_t", Where: []string{"year=2001"}}
	keep(t, tiny, "storage.default=summed").explain(request, "= 635 t C", "stored summed", "1,150 × 0.8 × 0.5")
	request.Figure = "budget.tree_carbon_t"
	keep(t, tiny, "storage.default=none").explain(request, "= 635 t C", "1,150 × 0.8 × 0.5")
}

func TestATableGivenAsAnInputHasItsLines(t *testing.T) {
	files := tiny.With("stock.csv",
		yearly("year,region,species,volume_m3", 2000, 2004, "coast,oak,10#", "coast,elm,20#"))
	x := keep(t, files, "inputs={growing_stock: {path: stock.csv}}", "stages.growing_stock=null").
		explain(Request{Figure: "biomass.carbon_t", Where: []string{"year=2001,species=elm"}})
	got := places(x)
	want := "stock.csv:5 carbon_fraction f.csv:2"
	if got != want {
		t.Errorf("it rests on %s, want %s", got, want)
	}
}

// A run that this program would compute otherwise is made by giving it another config.
func TestNoWorkingIsShownForAFigureThatIsNotReproduced(t *testing.T) {
	s := keep(t, tiny)
	s.run.Config = strings.Replace(s.run.Config, "carbon_fraction: 0.5", "carbon_fraction: 0.47", 1)
	s.run.Build = "older"
	x := s.explain(Request{Figure: "national_budget.tree_carbon_t"}, "The steps cannot be shown", "build older",
		"Stage biomass", "carbon_fraction 0.5 ")
	if len(x.Steps) > 0 {
		t.Errorf("%d steps are shown", len(x.Steps))
	}
}

func TestAWorkingThatDriftsIsCaught(t *testing.T) {
	s := keep(t, tiny)
	r := newReplay(t.Context(), s.store, s.run)
	b, err := r.bind("biomass", "coast")
	storetest.Must(t, err)
	right := b.explain
	b.explain = func(name, column string, row int) *derivation.Term {
		return derivation.Mul(right(name, column, row), derivation.Number(1+1e-7))
	}
	chosen, err := r.choose(Request{Figure: "national_budget.tree_carbon_t"})
	storetest.Must(t, err)
	var x Explanation
	storetest.Must(t, r.work(chosen, Request{}, &x, newDependencies()))
	if len(x.Wrong) != 1 || !strings.Contains(x.Wrong[0], "biomass.carbon_t (region=coast") {
		t.Errorf("the wrong steps are %q", x.Wrong)
	}
}

func TestTheFiguresStageGivesItsMethod(t *testing.T) {
	keep(t, tiny).explain(Request{Figure: "biomass.carbon_t"}, "= the sum of", "Stage biomass",
		"For each compartment: dry mass", "See docs/methods/")
}

func TestMonteCarloRestsOnTheStagesThatItReruns(t *testing.T) {
	keep(t, tiny, "uncertainty={draws: 2, sensitivity: false}").explain(Request{Figure: "uncertainty.mean"},
		"Stage uncertainty", "Stage national_budget", "Stage biomass", "Oak study")
}

func TestTheWorkingEndsAtACalculationThatGivesNone(t *testing.T) {
	s := keep(t, tiny)
	for name, hasSteps := range map[string]bool{"biomass.carbon_t": false, "budget.tree_carbon_t": true} {
		r := newReplay(t.Context(), s.store, s.run)
		biomass := r.traitsOf("biomass")
		bind := biomass.Bind
		biomass.Bind = func(c *stage.Context) (stage.Kernel, error) {
			kernel, err := bind(c)
			kernel.Explain = nil
			return kernel, err
		}
		x, err := r.explain(Request{Figure: name, Where: []string{"region=coast"}})
		storetest.Must(t, err)
		isDescribed := slices.ContainsFunc(x.Stages, func(s Stage) bool {
			return s.Name == "biomass" && s.Method != ""
		})
		if !isDescribed || (len(x.Steps) > 0) != hasSteps || !strings.Contains(places(x), "f.csv:2") {
			t.Errorf("%s has %d steps and the stages %v, and rests on %s", name, len(x.Steps), x.Stages, places(x))
		}
	}
}

func TestAFitIsDescribedAloneAndBehindTheBudget(t *testing.T) {
	s := keep(t, projecttest.Example(t, "needles"))
	texts := []string{
		"Stage needle_turnover", "Fits logit P", "inputs/needle_cohorts.csv, lines 2-", "generated", "yellowing_loss",
	}
	s.explain(Request{Figure: "needle_turnover.rate", Where: []string{"species=pine"}}, texts...)
	if x := s.explain(Request{Figure: "litter.carbon_t", Where: []string{"compartment=foliage,origin=living"}},
		texts...); len(x.Steps) == 0 {
		t.Error("the litter has no working")
	}
}

func TestATreeIsFoundInItsFile(t *testing.T) {
	files := projecttest.Files{
		"forestcarbon.yaml": "inputs: {trees: {path: t.csv}}\nstages: {tree_biomass: {equations: " +
			"laasasenaho1982+repola2009}}\n",
		"t.csv": "plot,tree,species,diameter_cm,height_m,trees_per_ha\np,1,pine,20,18,100\n" +
			"p,2,spruce,25,21,100\n",
	}
	x := keep(t, files).explain(Request{Figure: "tree_biomass.foliage_kg", Where: []string{"tree=2"}}, "diameter_cm=25",
		"file=t.csv; line=3", "Stage tree_biomass", "equations: laasasenaho1982+repola2009",
		"pine foliage, in kg: let s")
	if len(x.Coefficients) == 0 {
		t.Error("no coefficients are listed")
	}
}

// BenchmarkNationalFigure follows Finland's latest net emission through the century.
func BenchmarkNationalFigure(b *testing.B) {
	s := storetest.Lock(b, b.TempDir())
	run := projecttest.Example(b, "finland").Store(b, s)
	for b.Loop() {
		x, err := Explain(b.Context(), s, run, Request{Figure: "national_budget.net_co2_t"})
		storetest.Must(b, err)
		b.ReportMetric(float64(x.Worked), "steps")
	}
}

func TestEmissionsAreExplainedAlsoInARunThatWasStoredWithoutThem(t *testing.T) {
	s := keep(t, projecttest.Example(t, "finland"))
	old := s
	old.run.ID += "00"
	old.run.Tables = maps.Clone(s.run.Tables)
	delete(old.run.Tables, "emissions")
	old.run.Stages = slices.DeleteFunc(slices.Clone(s.run.Stages), func(stage manifest.Stage) bool {
		return stage.Writes["emissions"] != ""
	})
	storetest.Must(t, s.store.Save(old.run))

	for _, run := range []stored{s, old} {
		for where, text := range map[string]string{
			"region=south,process=mineral_soil":                "taken out of the whole",
			"category=4.G":                                     "wood_products.net_co2_t",
			"region=south,soil_type=organic,process=dead_wood": "It was not estimated.",
		} {
			x := run.explain(Request{Figure: "emissions.co2e_t", Where: []string{"year=1924", where}}, text)
			if x.Wrong != nil {
				t.Errorf("the working of %s is wrong: %v", where, x.Wrong)
			}
		}
	}
}

func TestATableThatTheRunsProgramLackedIsComputed(t *testing.T) {
	const areas = "inventory,first_year,last_year,region,area_ha\n" +
		"A,2000,2000,coast,5\nB2,2001,2001,coast,6\nC,2004,2004,coast,5\n"
	files := tiny.Edited("i.csv", "(?m)^.*Hills.*\n", "").Edited("d.csv", "(?m)^.*Hills.*\n", "").
		Edited("i.csv", "area_ha,", "").Edited("i.csv", "elm,5,", "elm,")
	s := keep(t, files.With("a.csv", areas), "inputs.area.path=a.csv")
	request := Request{Figure: "budget.area_ha", Where: []string{"year=2001,region=coast"}}
	want := s.explain(request, "allocated_area")
	delete(s.run.Tables, "allocated_area")
	for _, written := range s.run.Stages {
		delete(written.Writes, "allocated_area")
	}
	if got := s.explain(request); got.Worked != want.Worked || places(got) != places(want) {
		t.Errorf("got %d steps on %s, and the notes %q", got.Worked, places(got), got.Notes)
	}
}
