package recalc

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
)

// tiny can be worked on paper: its carbon in 2002 is 1300 m3 × 0.8 × 0.5 in the
// hills and 500 m3 × 0.7 × 0.5 on the coast.
var tiny = projecttest.Files{
	"forestcarbon.yaml": `
years: {first: 2000, last: 2002}
inputs: {inventory: {path: i.csv}, drain: {path: d.csv}}
stages: {growing_stock: {extrapolation: trend}, biomass: {factors: f.csv}}
`,
	"i.csv": `inventory,first_year,last_year,region,species,area_ha,volume_m3
A,2000,2000,hills,oak,10,1000
B,2002,2002,hills,oak,10,1300
A,2000,2000,coast,elm,5,500
B,2002,2002,coast,elm,5,500
`,
	"d.csv": "year,fellings_m3,mortality_m3\n2001,90,10\n2002,90,10\n",
	"f.csv": "species,compartment,factor,source\nelm,total,0.7,Elm study\noak,total,0.8,Oak study\n",
}

var carbon = Query{Quantity: "tree_carbon_t"}

// pairOf stores two runs. set is laid over the second.
func pairOf(t testing.TB, before, after projecttest.Files, set ...string) *Pair {
	t.Helper()
	s := storetest.Lock(t, t.TempDir())
	p, err := Open(s, before.Store(t, s).ID, after.Store(t, s, set...).ID)
	storetest.Must(t, err)
	return p
}

// attributed requires that the parts of each row add up to its difference to the
// last bit, forwards and backwards.
func attributed(t testing.TB, p *Pair, query Query) *Recalculation {
	t.Helper()
	a, err := p.Recalculation(t.Context(), query, true, nil)
	storetest.Must(t, err)
	for i, row := range a.Rows {
		var forwards, backwards float64
		parts := a.Attribution.Parts[i]
		for j := range parts {
			forwards += parts[j]
			backwards += parts[len(parts)-1-j]
		}
		if row.Both() != (parts != nil) || row.Both() && (forwards != row.Difference || backwards != row.Difference) {
			t.Errorf("the parts of %d are %v, and its difference is %v", row.Year, parts, row.Difference)
		}
	}
	return a
}

// wantParts requires the causes, and their parts in one year.
func wantParts(t *testing.T, a *Recalculation, year int, want map[string]float64) {
	t.Helper()
	got := map[string]float64{}
	for j, part := range a.Attribution.Parts[slices.IndexFunc(a.Rows, func(r Row) bool { return r.Year == year })] {
		got[a.Attribution.Causes[j].Name] = part
	}
	if !maps.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
		t.Errorf("the parts of %d are %v, want %v", year, got, want)
	}
}

func wantText(t *testing.T, got string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(got, text) {
			t.Errorf("no %q in:\n%s", text, got)
		}
	}
}

func textOf(t *testing.T, a *Recalculation) string {
	var page strings.Builder
	storetest.Must(t, a.WriteText(&page, false))
	return page.String()
}

func TestThePercentIsOfTheSignedPreviousValue(t *testing.T) {
	a := attributed(t, pairOf(t, tiny, tiny, "stages.biomass.carbon_fraction=0.55"), Query{})
	for _, r := range a.Rows {
		if r.Previous >= 0 || r.Difference >= 0 || math.Abs(r.Percent-10) > 1e-9 {
			t.Errorf("a sink that grew by a tenth gives %+v", r)
		}
	}
	if len(a.Rows) != 2 {
		t.Errorf("%d rows, want the two years that have a flux", len(a.Rows))
	}
	wantText(t, a.Markdown(), "(+10 %): a larger sink", "from `0.5` to `0.55` accounts for the whole difference")
}

// With three causes in a product, a cause's value is its step times the mean, over
// the orders, of the other two: (2·u·v + u·V + U·v + 2·U·V) / 6.
func TestThreeCausesGetTheirShapleyValues(t *testing.T) {
	after := tiny.Edited("i.csv", "10,1300", "10,1400").Edited("f.csv", "0.8,Oak study", "0.9,New *oak* study")
	a := attributed(t, pairOf(t, tiny, after, "stages.biomass.carbon_fraction=0.47", "name=renamed"), carbon)
	others := func(u, newU, v, newV float64) float64 { return (2*u*v + u*newV + newU*v + 2*newU*newV) / 6 }
	wantParts(t, a, 2002, map[string]float64{
		"i.csv": 100 * others(0.8, 0.9, 0.5, 0.47), "f.csv": 0.1 * others(1300, 1400, 0.5, 0.47),
		"stages.biomass.carbon_fraction": -0.03*others(1300, 1400, 0.8, 0.9) - 0.03*500*0.7,
	})
	if a.Attribution.Reruns != 8 || len(a.Attribution.Idle) != 1 {
		t.Errorf("%d reruns, with %v idle", a.Attribution.Reruns, a.Attribution.Idle)
	}
	wantText(t, textOf(t, a),
		"line 3: revised inventory=B, region=hills, species=oak: volume_m3 1,300 -> 1,400 (+7.7 %)",
		"factor [compartment=total, species=oak]: 0.8 -> 0.9; now citing New *oak* study")
	wantText(t, a.Markdown(), "`i.csv` (1 row revised)", `New \*oak\* study`)
}

func TestAToleranceLeavesOutSmallDifferencesButNoNewFigure(t *testing.T) {
	after := tiny.Edited("i.csv", "10,1300", "10,1400").Edited("d.csv", "^2002.*", "$0\n2003,90,10")
	p := pairOf(t, tiny, after, "years.last=2003")
	for text, want := range map[string][]string{
		"0": {"2001 hills", "2002 hills"}, "30": {"2002 hills"}, "5%": {"2002 hills"}, "40.1": nil,
	} {
		query := Query{Quantity: "tree_carbon_t", By: []string{"region"}, Tolerance: &Tolerance{}}
		storetest.Must(t, query.Tolerance.Set(text))
		c, err := p.Compare(query)
		storetest.Must(t, err)
		var got []string
		for _, r := range c.Rows {
			if r.Labels[0] == "hills" || !r.Both() {
				got = append(got, fmt.Sprint(r.Year, " ", r.Labels[0]))
			}
		}
		want = append(want, "2003 coast", "2003 hills")
		if !slices.Equal(got, want) {
			t.Errorf("within %s, the rows are %v, want %v", text, got, want)
		}
	}
}

func TestALongerSeriesDoesNotHideARevision(t *testing.T) {
	after := tiny.Edited("d.csv", "^2002.*", "2002,190,10\n2003,90,10")
	forth := pairOf(t, tiny, after, "years.last=2003", "stages.biomass.carbon_fraction=0.47")
	for _, p := range []*Pair{forth, {forth.Store, forth.Latest, forth.Previous}} {
		a := attributed(t, p, Query{Quantity: "growing_stock.fellings_m3"})
		wantParts(t, a, 2002, map[string]float64{"d.csv": a.Rows[1].Difference, "years.last": 0})
		if math.Abs(math.Abs(a.Rows[1].Difference)-100) > 1e-9 {
			t.Errorf("the fellings of 2002 moved by %v", a.Rows[1].Difference)
		}
	}
	a := attributed(t, forth, carbon)
	wantText(t, textOf(t, a), "the year 2003 appeared", "1 row revised (2002), 1 row added (2003)")
	wantText(t, a.Markdown(), "the year 2003 appeared")
}

func TestChangesThatCannotBeRerunApartAreOneLine(t *testing.T) {
	after := tiny.Edited("i.csv", "elm", "ash").Edited("f.csv", "elm,total,0.7", "ash,total,0.6")
	a := attributed(t, pairOf(t, tiny, after, "stages.biomass.carbon_fraction=0.4"), carbon)
	wantParts(t, a, 2002, map[string]float64{
		"f.csv + i.csv (cannot be rerun apart)": -50 * 0.45, "stages.biomass.carbon_fraction": -0.1 * (1040 + 325),
	})
	wantText(t, textOf(t, a), "species=ash, age_class=all appeared", "species=elm, age_class=all vanished",
		"one without the other gives")
}

func TestAFileStaysWithItsMapping(t *testing.T) {
	after := tiny.With("d.csv", "year,fellings_m3,mortality_m3\n2001,0.1,0.01\n2002,0.09,0.01\n")
	a := attributed(t, pairOf(t, tiny, after,
		"inputs.drain.columns=[{name: fellings_m3, unit: 1000 m3}, {name: mortality_m3, unit: 1000 m3}]"),
		Query{Quantity: "growing_stock.fellings_m3"})
	wantParts(t, a, 2001, map[string]float64{"inputs.drain": 10})
}

// Another program is played by a run whose config says other than it was computed from.
func TestAnotherProgramsDifferenceIsNotSpread(t *testing.T) {
	p := pairOf(t, tiny.Edited("forestcarbon.yaml", "f.csv", "f.csv, carbon_fraction: 0.4"),
		tiny.Edited("i.csv", "10,1300", "10,1400"))
	p.Previous.Build = "older"
	p.Previous.Config = strings.Replace(p.Previous.Config, "0.4", "0.5", 1)
	wantParts(t, attributed(t, p, carbon), 2002, map[string]float64{
		"i.csv": 100 * 0.8 * 0.5, "program version": 0.1 * 1390,
	})

	p.Previous.Config += "retired_key: 1\n"
	a := attributed(t, p, carbon)
	wantParts(t, a, 2002, map[string]float64{"all changes (cannot be rerun by this program version)": 40 + 139})
	wantText(t, textOf(t, a), "retired_key")
}

func TestAFigureThatAMixLacksIsNotSplit(t *testing.T) {
	given := tiny.With("g.csv",
		"year,region,species,compartment,carbon_t\n2000,hills,oak,mosses,1\n2001,hills,oak,mosses,2\n"+
			"2002,hills,oak,mosses,3\n").
		Edited("forestcarbon.yaml", "inputs: {", "inputs: {ground_vegetation: {path: g.csv}, ")
	after := tiny.Edited("i.csv", "^(inv.*)", "$1,stand_age").Edited("i.csv", "^([AB].*)", "$1,50")
	p := pairOf(t, given, after, "stages.ground_vegetation={}", "treat_as=[{column: species, as: pine}]")
	a := attributed(t, p, Query{Quantity: "ground_vegetation_carbon_t"})
	if !slices.ContainsFunc(a.Attribution.Causes, func(c Cause) bool { return c.Kind == Joint || c.Kind == Unsplit }) {
		t.Errorf("the causes are %v", a.Attribution.Causes)
	}
	wantText(t, textOf(t, a),
		"ground_vegetation_carbon_t of region=coast, soil_type=mineral went from NULL to a number in 2000-2002",
		"coverage in 2000-2002 went from")
}

func TestManyCausesAreSampledAndSaySo(t *testing.T) {
	// Eleven share tables are multiplied, and each is edited.
	before := maps.Clone(tiny)
	after := maps.Clone(tiny)
	var tables []string
	for i := range maxExact + 1 {
		name := fmt.Sprintf("s%02d.csv", i)
		before[name] = "region,share\nhills,1\ncoast,1\n"
		after[name] = "region,share\nhills,1.1\ncoast,1\n"
		tables = append(tables, "{path: "+name+"}")
	}
	for _, files := range []projecttest.Files{before, after} {
		files["forestcarbon.yaml"] += "allocation: {drain: [{split: region, shares: [" + strings.Join(tables,
			", ") + "]}]}\n"
	}
	a := attributed(t, pairOf(t, before, after), Query{Quantity: "growing_stock.fellings_m3", By: []string{"region"}})
	for j, part := range a.Attribution.Parts[1] { // by symmetry, each has an equal part
		want := a.Rows[1].Difference / 11
		se := a.Attribution.Errors[1][j]
		if se <= 0 || math.Abs(part-want) > 4*se {
			t.Errorf("cause %d has %v ± %v, want %v", j, part, se, want)
		}
	}
	wantText(t, textOf(t, a)+a.Markdown(), "sampled", "largest standard error")
	wantText(t, strings.Join(a.Caveats(), "\n"), "sampled")
}

func TestRowsThatOnlyMovedAreNoRevisions(t *testing.T) {
	a := attributed(t, pairOf(t, tiny, tiny.With("d.csv", "year,fellings_m3,mortality_m3\n2002,90,10\n2001,90,10\n")),
		carbon)
	if len(a.Changes.Inputs) > 0 || a.Moved() {
		t.Errorf("the revisions are %v", a.Changes.Inputs)
	}
	wantText(t, a.Markdown(), "No estimate of `tree_carbon_t` differs")
}

func TestRoundingIsNoRecalculation(t *testing.T) {
	files := projecttest.Example(t, "starter")
	after := files.Edited("inputs/drain.csv", `^2024,\d+`, "2024,900000").
		Edited("inputs/growth_index.csv", "^2024.*", "$0\n2025,130,generated")
	a := attributed(t, pairOf(t, files, after), Query{})
	if s := a.Summaries(); len(s) != 1 || !slices.Equal(s[0].Years, []int{2024}) {
		t.Errorf("the recalculated years are %v", s)
	}
	wantText(t, a.Markdown(), "(1 row added for 2025) made no difference")
}

func TestTheParagraphSpeaksOnlyOfTheYearsCompared(t *testing.T) {
	p := pairOf(t, tiny, tiny.Edited("i.csv", "10,1300", "10,1400"))
	for year, want := range map[int]string{
		2000: "No estimate of `tree_carbon_t` for 2000 differs",
		2010: "There is no estimate of `tree_carbon_t` for 2010",
	} {
		wantText(t, attributed(t, p, Query{Quantity: "tree_carbon_t", Years: table.Span{First: year, Last: year}}).
			Markdown(), want)
	}
}

func TestASumOverSoilsSaysWhichItCovers(t *testing.T) {
	files := projecttest.Example(t, "liski2006")
	p := pairOf(t, files, files, "stages.litter.stem_removed=0.88")
	for quantity, want := range map[string]string{"npp_t": "mineral and organic soils", "rh_t": "mineral soils"} {
		a := attributed(t, p, Query{Quantity: quantity})
		wantText(t, textOf(t, a), "the sum over "+want)
	}
	if a := attributed(t, p, Query{}); a.Soils != nil {
		t.Errorf("the net emission is said to cover %v", a.Soils)
	}
}

func TestTwoJointCausesStayTwo(t *testing.T) {
	files := projecttest.Example(t, "starter").
		Edited("forestcarbon.yaml", "factors: lehtonen2004", "factors: ipcc2006, borrow_shares: lehtonen2004")
	a := attributed(t, pairOf(t, files, projecttest.Example(t, "starter"), "stages.growing_stock.method=linear",
		"inputs.drain=null"), Query{})
	if causes := a.Attribution.Causes; len(causes) != 2 || causes[0].Kind != Joint || causes[1].Kind != Joint {
		t.Errorf("the causes are %v", causes)
	}
}

func TestATableThatWasNotStoredIsNotSaidToVanish(t *testing.T) {
	p := pairOf(t, tiny, tiny, "storage.default=none")
	if a := attributed(t, p, carbon); len(a.Changes.Scope) > 0 {
		t.Errorf("the scope changed: %v", a.Changes.Scope)
	}
	if _, err := p.Compare(Query{Quantity: "biomass.carbon_t"}); fault.Of(err) == nil {
		t.Errorf("got %v, want a fault", err)
	}
}

func TestANationalTableTellsOfItsSeriesAndTheYearsAreListedOnce(t *testing.T) {
	const shares = "product,share,half_life_yr\nbeams,0.2,30\n"
	files := projecttest.Example(t, "starter").With("wood.csv", shares)
	s := storetest.Lock(t, t.TempDir())
	set := []string{"inputs.product_shares.path=wood.csv", "stages.wood_products={}"}
	lastYear := files.Open(t).Config.Years.Last
	before := files.Store(t, s, append(set, fmt.Sprint("years.last=", lastYear-1))...)
	after := files.With("wood.csv", shares+"pallets,0.1,3\n").Store(t, s, set...)

	scope, err := (&Pair{Store: s, Previous: Run{Run: before}, Latest: Run{Run: after}}).scope()
	storetest.Must(t, err)
	got := fmt.Sprint(scope)
	want := fmt.Sprintf("[the year %d appeared the series product=pallets appeared in wood_products]", lastYear)
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// BenchmarkThreeCauses attributes a recalculation of Finland's century.
func BenchmarkThreeCauses(b *testing.B) {
	files := projecttest.Example(b, "liski2006")
	p := pairOf(b, files, files.Edited("inputs/drain.csv", "^1991,46", "1991,47"),
		"stages.biomass.factors=finland_nfi10", "stages.litter.stem_removed=0.88")
	for b.Loop() {
		attributed(b, p, Query{})
	}
}
