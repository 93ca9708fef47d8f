package crosscheck_test

import (
	"math"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/app/crosscheck"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/countries"
	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
)

// awkward gives some countries with a trap in their statistics, and the caveat that must say so.
var awkward = map[string]string{
	"AUS": "not their volume",
	"TJK": "one standard factor",
	"IRL": "1990, 2000 is missing or repeated",
	"HND": "before 2000",
	"SWE": "1990 is missing or repeated",
	"DEU": "leaves out 2015",
	"BHR": "repeats a volume of wood",
	"SAU": "is not estimated",
	"NER": "outside the forest",
	"CAN": "opposite directions",
	"MOZ": "only dead wood and litter",
	"BDI": "larger than the forest",
	"SRB": "former state",
	"BLM": "FAO has no harvest",
}

func filesOf(t *testing.T, code string) projecttest.Files {
	t.Helper()
	c, err := countries.Find(code)
	storetest.Must(t, err)
	bundled, err := project.CountryFiles(c)
	storetest.Must(t, err)
	files := projecttest.Files{}
	for path, data := range bundled {
		files[path] = string(data)
	}
	return files
}

// of2020 sums a column by region, over the rows of 2020 that meet some conditions.
func of2020(r projecttest.Result, name, column string, where ...string) map[string]float64 {
	rows := r.Rows(name, append(where, "year=2020")...)
	sums := map[string]float64{}
	for row, v := range rows.Floats(column) {
		sums[rows.Text(row, "region")] += v
	}
	return sums
}

func TestTheWorld(t *testing.T) {
	outcome, err := project.ComputeExample(t.Context(), countries.WorldName)
	storetest.Must(t, err)
	world := projecttest.Result{Outcome: outcome, T: t}

	ours := of2020(world, "budget", "tree_carbon_t")
	fra := of2020(world, "reported", "value", "quantity=tree_carbon_t")
	for _, c := range countries.All() {
		if (ours[c.Code] > 0) != (c.Missing == "") {
			t.Errorf("%s has %g t of carbon, and what it lacks is %q", c.Code, ours[c.Code], c.Missing)
		}
		if want := fra[c.Code]; want > 0 && math.Abs(ours[c.Code]/want-1) > 0.001 {
			t.Errorf("%s has %g t of carbon, and FRA %g", c.Code, ours[c.Code], want)
		}
	}
	total := world.Sum("national_budget", "tree_carbon_t", "year=2020")
	if len(ours) != 209 || math.Abs(total/312e9-1) > 0.001 {
		t.Errorf("%d countries have %g t of carbon", len(ours), total)
	}

	rows, err := crosscheck.Of(outcome)
	storetest.Must(t, err)
	if got := rows.Score(true); got != (crosscheck.Score{Compared: 40, SameSign: 38, Near: 19}) {
		t.Errorf("Annex I has the score %+v; if that is right, renew docs/methods/validation.md", got)
	}

	for code, caveat := range awkward {
		t.Run(code, func(t *testing.T) {
			files := filesOf(t, code)
			if !strings.Contains(files["inputs/caveats.csv"], caveat) {
				t.Errorf("no caveat says %q", caveat)
			}
			files.Run(t).Want(world.Sum("emissions", "co2e_t", "region="+code), "emissions", "co2e_t")
		})
	}
}

func TestARepeatedStockIsNoSinkOfZero(t *testing.T) {
	// Germany has 3,617 million m3 in 2010, and 3,663 with 1,190.11 Mt of carbon in both 2015 and 2020.
	germany := filesOf(t, "DEU").Run(t)
	change := germany.Sum("budget", "tree_carbon_t", "year=2018") - germany.Sum("budget", "tree_carbon_t", "year=2017")
	if want := 4.6e6 * 1190.11 / 3663; math.Abs(change/want-1) > 1e-5 {
		t.Errorf("Germany's trees gain %g t in 2018, want %g", change, want)
	}
	filesOf(t, "SAU").Run(t).Want(table.Null(), "budget", "biomass_change_t")

	finland := filesOf(t, "FIN").Run(t, "years.last=2025")
	if finland.Sum("budget", "volume_m3", "year=2025") <= finland.Sum("budget", "volume_m3", "year=2020") {
		t.Error("Finland's stock stands still after 2020")
	}
}

func TestASuccessorHasItsShareOfEachFormerState(t *testing.T) {
	made := func(code, year string) float64 {
		return filesOf(t, code).Run(t).Sum("wood_production", "production", "product=sawnwood", "year="+year)
	}
	// The Soviet Union sawed 105 million m3 in 1990, and Serbia and Montenegro 497,000 in 2005.
	if got := made("UKR", "1990"); got != math.Round(105e6*0.0293) {
		t.Errorf("Ukraine has %g m3", got)
	}
	if got := made("SRB", "2005"); math.Abs(got-497e3*0.8575) > 1 {
		t.Errorf("Serbia has %g m3", got)
	}
}

func TestAnInventoryWithRegionsCanReplaceTheBundledOne(t *testing.T) {
	const inventory = "region,inventory,first_year,last_year,volume_m3\n" +
		"north,A,1990,1990,1000e6\nsouth,A,1990,1990,1815e6\nnorth,B,2020,2020,1300e6\nsouth,B,2020,2020,2363e6\n"
	own := filesOf(t, "DEU").With("inputs/inventory.csv", inventory).
		Edited("inputs/regions.csv", "^DEU(.*)$", "north$1\nsouth$1")
	own.Run(t).Want(3663e6, "national_budget", "volume_m3", "year=2020")
}
