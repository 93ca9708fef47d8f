package fia_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/app/fia"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
	"github.com/forestcarbon/forestcarbon/internal/dev/refdata"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
)

const (
	estimates = "plot_estimates"

	hectaresPerAcre = 0.40468564224
	tonnesPerPound  = 0.45359237e-3
)

func setUp(t *testing.T, folder string, evaluations ...int) *fia.Setup {
	t.Helper()
	setup, err := fia.New(folder, evaluations)
	if err != nil {
		t.Fatal(err)
	}
	return setup
}

func run(t *testing.T, text []byte, set ...string) projecttest.Result {
	t.Helper()
	p, err := project.Parse(project.ConfigFile, text, engine.Dir(t.TempDir()), config.Overrides{Set: set})
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := p.Compute(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return projecttest.Result{Outcome: outcome, T: t}
}

// The expected figures were computed from the formulas without this program.
func TestRhodeIsland(t *testing.T) {
	text := setUp(t, refdata.Path(t, "public/formats/fia")).Config
	after := run(t, text)
	before := run(t, text, "stages.plot_estimates.stratified=before")
	for _, c := range []struct {
		result           projecttest.Result
		quantity, column string
		want             float64
	}{
		{after, "total_area_ha", "total", 316452.5},
		{after, "total_area_ha", "se", 0},
		{after, "area_ha", "total", 146143.1},
		{after, "area_ha", "se", 4843.6},
		{after, "aboveground_carbon_t", "total", 11519696},
		{after, "aboveground_carbon_t", "se", 527801},
		{after, "belowground_carbon_t", "total", 2288734},
		{after, "belowground_carbon_t", "se", 105391},
		{after, "total_carbon_t", "total", 13808430},
		{after, "aboveground_carbon_t", "per_ha", 78.825},
		{after, "aboveground_carbon_t", "per_ha_se", 2.833},
		{after, "dead_aboveground_carbon_t", "total", 11892784 - 11519696},
		{before, "area_ha", "relative_se", 0.03378},
		{before, "aboveground_carbon_t", "relative_se", 0.04696},
	} {
		got := c.result.Sum(estimates, c.column, "domain=all", "quantity="+c.quantity)
		if !scalar.EqualWithinRel(got, c.want, 2e-4) {
			t.Errorf("%s of %s is %.8g, want %.8g", c.column, c.quantity, got, c.want)
		}
	}
}

// invented is a state of 100 acres and two plots that were visited in 1998 and 2019. The second
// has a macroplot, on which trees from 24 inches are tallied.
var invented = map[string]string{
	"POP_ESTN_UNIT": "EVALID,ESTN_UNIT,AREA_USED\n419801,1,100\n411901,1,100\n412003,1,100\n",
	"POP_STRATUM": "EVALID,ESTN_UNIT,STRATUMCD,P1POINTCNT,ADJ_FACTOR_SUBP,ADJ_FACTOR_MICR,ADJ_FACTOR_MACR\n" +
		"419801,1,1,7,1,1,1\n411901,1,1,7,1.1,1.2,1.3\n412003,1,1,7,1,1,1\n",
	"POP_PLOT_STRATUM_ASSGN": "PLT_CN,EVALID,ESTN_UNIT,STRATUMCD\n" +
		`"11",419801,1,1` + "\n12,419801,1,1\n21,411901,1,1\n22,411901,1,1\n21,412003,1,1\n",
	"PLOT": "CN,PREV_PLT_CN,PLOT,MEASYEAR,MACRO_BREAKPOINT_DIA\n11,,1,1998,\n12,,2,1998,\n21,11,1,2019,\n" +
		"22,12,2,2019,24\n",
	"COND": `PLT_CN,CONDID,COND_STATUS_CD,CONDPROP_UNADJ,PROP_BASIS,STDAGE
11,1,1,1,SUBP,40
12,1,2,1,SUBP,
21,1,1,1,SUBP,9999
22,1,1,0.5,MACR,60
22,2,5,0.5,MACR,
`,
	"TREE": `PLT_CN,SUBP,TREE,CONDID,STATUSCD,SPCD,DIA,TPA_UNADJ,VOLCFNET,CARBON_AG,CARBON_BG
11,1,1,1,1,122,20,6,60,1000,200
21,1,1,1,1,122,5.0,6,2,50,10
21,2,1,1,1,316,4.9,75,,40,8
21,2,2,1,3,316,,,,,
21,2,3,1,2,316,10,6,9,200,40
22,1,1,1,1,202,24.0,1,100,2000,400
22,1,2,1,1,202,23.9,6,90,1900,380
`,
}

func write(t *testing.T, prefix string, tables map[string]string) string {
	t.Helper()
	folder := filepath.Join(t.TempDir(), `a "state": #1`)
	files := map[string][]byte{prefix + "_SITETREE.csv": nil, prefix + "_SUBP_COND.csv": nil}
	for name, text := range tables {
		files[prefix+"_"+name+".csv"] = []byte(text)
	}
	if err := project.Write(folder, files); err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestTheLatestEvaluationOfAnyState(t *testing.T) {
	setup := setUp(t, write(t, "or", invented))
	if setup.State != "OR" || !slices.Equal(setup.Chosen, []string{"411901"}) ||
		!slices.Equal(setup.Others, []string{"419801"}) {
		t.Errorf("%s has the evaluation %v, and the others %v", setup.State, setup.Chosen, setup.Others)
	}
	r := run(t, setup.Config)
	r.Want(50*(1.1+0.5*1.3)*hectaresPerAcre, estimates, "total", "domain=all", "quantity=area_ha", "inventory=411901")
	r.Want(50*(6*50*1.1+75*40*1.2+2000*1.3+6*1900*1.1)*tonnesPerPound, estimates, "total",
		"domain=all", "quantity=aboveground_carbon_t")
	r.Want(50*(6*2*1.1+100*1.3+6*90*1.1)*0.028316846592, estimates, "total", "domain=all", "quantity=volume_m3")
}

func TestABudgetFollowsFromTwoEvaluations(t *testing.T) {
	text := setUp(t, write(t, "OR", invented), 411901, 419801).Config
	marks := regexp.MustCompile(`# (growing_stock|biomass|treat_as|years):`)
	r := run(t, marks.ReplaceAll(text, []byte("$1:")))
	for inventory, year := range map[string]string{"419801": "1998", "411901": "2019"} {
		volume := r.Sum(estimates, "total", "domain=all", "quantity=volume_m3", "inventory="+inventory)
		r.Want(volume, "national_budget", "volume_m3", "year="+year)
	}
}

func TestWhatIsMissingIsNamed(t *testing.T) {
	refused := func(folder, want string, evaluations ...int) {
		t.Helper()
		_, err := fia.New(folder, evaluations)
		if fault.Of(err) == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a fault with %q", err, want)
		}
	}
	folder := write(t, "OR", invented)
	refused(folder, "there is no evaluation 411801; give --evaluation one of 412003, 411901, 419801", 411801)
	refused(filepath.Join(folder, "nowhere"), "nowhere: cannot be read")
	refused(t.TempDir(), "lacks XX_TREE.csv")

	conditions := filepath.Join(folder, "OR_COND.csv")
	if err := os.WriteFile(conditions, []byte("PLT_CN,CONDID\n11,1\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	refused(folder, "lacks the columns CONDPROP_UNADJ, COND_STATUS_CD")
	if err := os.Rename(conditions, filepath.Join(folder, "WA_COND.csv")); err != nil {
		t.Fatal(err)
	}
	refused(folder, "several states: OR, WA")
	if err := os.Remove(filepath.Join(folder, "WA_COND.csv")); err != nil {
		t.Fatal(err)
	}
	refused(folder, "lacks OR_COND.csv")
}
