package project_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
)

// boreal has every input of the budget chain, each without a slip.
var boreal = projecttest.Files{
	"forestcarbon.yaml": `
years: {first: 2000, last: 2002}
inputs:
  inventory: {path: inventory.csv}
  drain: {path: drain.csv}
  growth_index: {path: index.csv}
  climate: {path: climate.csv}
  drained_area: {path: drained.csv}
  conversions: {path: conversions.csv}
  product_shares: {path: products.csv}
stages:
  growing_stock: {}
  biomass: {}
  litter: {}
  soil: {model: yasso07}
  organic_soil: {}
  wood_products: {}
`,
	"inventory.csv": `inventory,first_year,last_year,region,soil_type,species,stand_age,area_ha,volume_m3
A,2000,2000,south,mineral,pine,50,100,10000
A,2000,2000,south,organic,pine,50,50,4000
B,2002,2002,south,mineral,pine,50,100,11000
B,2002,2002,south,organic,pine,50,50,4200
`,
	"drain.csv": "year,fellings_m3,mortality_m3\n2001,400,0\n2002,400,0\n",
	"index.csv": "year,index\n2001,80\n2002,120\n",
	"climate.csv": "year,mean_temperature_c,temperature_amplitude_c,precipitation_mm\n2000,3.5,12.5,600\n" +
		"2001,3.5,12.5,600\n2002,3.5,12.5,600\n",
	"drained.csv":     "year,region,site_type,area_ha\n2001,south,Mtkg,30\n2002,south,Mtkg,30\n",
	"conversions.csv": "year,region,previous_use,area_ha\n2001,south,cropland,5\n",
	"products.csv":    "product,share\npaper,0.4\n",
}

var mineralOnly = []string{"stages.organic_soil=null", "inputs.drained_area=null", "inputs.conversions=null"}

// classes returns two inventories with the same species, age class, area and volume.
func classes(rows ...string) string {
	text := "inventory,first_year,last_year,region,species,age_class,area_ha,volume_m3\n"
	for _, row := range rows {
		text += "A,2000,2000,south," + row + "\nB,2002,2002,south," + row + "\n"
	}
	return text
}

func TestASlipThatGivesPlausibleResultsIsAFinding(t *testing.T) {
	sound := boreal.Run(t).Codes()
	slips := map[string]struct {
		files projecttest.Files
		set   []string
		code  string
	}{
		"a drain in thousands": {boreal.Replaced("drain.csv", "400", "0.4"), nil, "implausible_drain"},
		"a drain beyond the stock": {
			boreal.Replaced("drain.csv", "400", "40000").With("index.csv", "year,index\n2001,1\n2002,1\n"), nil,
			"implausible_drain",
		},
		"one year's drain in thousands": {
			boreal.Replaced("drain.csv", "2002,400", "2002,0.4"), nil, "implausible_drain",
		},
		"one inventory's area in ares": {
			boreal.Replaced("inventory.csv", "100,11000", "10000,11000"), nil, "inventory_jump",
		},
		"one year's sum above 5 degrees": {
			boreal.With("climate.csv",
				"year,degree_days,mean_temperature_c\n2000,2200,3.7\n2001,2150,3.7\n2002,1240,3.7\n"),
			[]string{"stages.soil.model=yasso05"}, "degree_days_low",
		},
		"an index on two scales":      {boreal.Replaced("index.csv", "120", "1.2"), nil, "growth_index_scale"},
		"a month's rain for a year's": {boreal.Replaced("climate.csv", "600", "50"), nil, "precipitation_low"},
		"the whole range of the year": {boreal.Replaced("climate.csv", "12.5", "25"), nil, "amplitude_high"},
		"conversions in square metres": {
			boreal.Replaced("conversions.csv", ",5\n", ",50000\n"), nil, "conversions_exceed_forest",
		},
		"a subtotal of age classes": {
			boreal.With("inventory.csv", classes("pine,1-20,40,1000", "pine,21-40,60,9000", "pine,1-40,100,10000")),
			mineralOnly, "age_classes_overlap",
		},
		"one area on every species": {
			boreal.With("inventory.csv", classes("pine,21-40,100,1000", "spruce,21-40,100,9000")), mineralOnly,
			"area_repeated",
		},
		"a hectare's soil for the region's": {
			boreal.With("start.csv", "region,carbon_t\nsouth,65\n"),
			[]string{"inputs.starting_soil.path=start.csv", "stages.soil.start=measured"}, "starting_soil_far",
		},
		"litter under another name": {
			boreal.With("litter.csv",
				projecttest.EveryYear("year,region,species,origin,compartment,carbon_t",
					"South,pine,living,foliage,100")),
			append(mineralOnly, "inputs.litter.path=litter.csv", "stages.litter=null", "stages.wood_products=null"),
			"land_without_stock",
		},
		"peat without its stage":       {boreal, []string{"stages.organic_soil=null"}, "unused_input"},
		"products without their stage": {boreal, []string{"stages.wood_products=null"}, "unused_input"},
		"a misspelt name in treat_as": {
			boreal, []string{"treat_as=[{column: region, name: suoth, as: north}]"}, "unused_treat_as",
		},
		"a misspelt region in the spin-up of peat": {
			projecttest.Example(t, "finland_ghg"),
			[]string{"stages.organic_soil.residues.start_litter=" +
				"[{region: suoth, first: 1995, last: 1999}, {first: 1990, last: 1994}]"},
			"unused_setting",
		},
		"a region unknown to the rates": {
			boreal.Replaced("inventory.csv", "south", "Åland"),
			append(mineralOnly, "treat_as=[{column: region, as: nroth}]"), "region_unknown",
		},
	}
	for name, c := range slips {
		t.Run(name, func(t *testing.T) {
			c.files.Run(t, c.set...).WantFinding(c.code)
			if slices.Contains(sound, c.code) {
				t.Errorf("%s is raised without the slip too", c.code)
			}
		})
	}
}

func TestARegionSpeltInTwoWaysIsNotCountedTwice(t *testing.T) {
	boreal.Replaced("inventory.csv", "2002,south", "2002,South").Refused(t, nil, `"South"`, "spell them alike")

	// Within one inventory, the two can only be meant as two.
	stands := projecttest.Tiny.With("inventory.csv",
		projecttest.Tiny["inventory.csv"]+"A,2000,2000,Here,oak,10,500\nB,2002,2002,Here,oak,10,600\n")
	stands.Run(t).Want(1700, "national_budget", "volume_m3", "year=2002")
}

func TestFaultsOfPeatAndConversionsComeWithTheOthers(t *testing.T) {
	bad := boreal.Replaced("drain.csv", "2002,400,0\n", "")
	bad = bad.Replaced("drained.csv", "2001,south", "2001,suoth")
	bad = bad.Replaced("drained.csv", "2002,south,Mtkg", "2002,south,bog")
	bad = bad.Replaced("conversions.csv", "south", "east")
	common := []string{
		"there is no drain for 2002", `drained.csv:2: region: "suoth" has no area on organic soil`,
		`drained.csv:3: site_type: the coefficients have no site type "bog"`,
		`conversions.csv:2: region: "east" has no forest`,
	}
	bad.Refused(t, nil, common...)
	bad.Refused(t, []string{"stages.organic_soil.method=finland"}, append(common, "needs basal areas")...)
}

func TestStandsOfTwoAgesAreAskedForClasses(t *testing.T) {
	boreal.With("inventory.csv", boreal["inventory.csv"]+"B,2002,2002,south,mineral,pine,90,10,2000\n").
		Refused(t, nil, "give each its own age_class")
}

func TestAFaultBringsNoFalseOnesWithIt(t *testing.T) {
	cases := map[string]projecttest.Files{
		"no climate for":    boreal.Replaced("forestcarbon.yaml", "years: {first: 2000, last: 2002}", ""),
		"needs this column": boreal.Replaced("climate.csv", ",3.5,", ",276.6,"),
	}
	for wrong, files := range cases {
		_, err := files.Open(t).Compute(t.Context())
		if err == nil || strings.Contains(err.Error(), wrong) {
			t.Errorf("got %v, want a fault other than %q", err, wrong)
		}
	}
}

func TestSoundFiguresThatResembleSlipsRaiseNothing(t *testing.T) {
	inventory := classes("pine,0-20,40,1000", "pine,20-40,60,9000", "pine,>40,5,900", "spruce,1-40,40,4000",
		"spruce,>40,6,900")
	files := boreal.With("inventory.csv", inventory).With("start.csv", "region,carbon_t\nsouth,9000\n")
	set := append(mineralOnly, "inputs.starting_soil.path=start.csv", "stages.soil.start=measured")
	codes := files.Run(t, set...).Codes()
	for _, code := range []string{"age_classes_overlap", "area_repeated", "starting_soil_far"} {
		if slices.Contains(codes, code) {
			t.Errorf("%s is raised", code)
		}
	}
}

func TestYearsThatCannotBeAreRefused(t *testing.T) {
	overrides := []string{"years={first: 2002, last: 2000}", "years.last=20002", "years.last=null", "years.first=2"}
	for _, set := range overrides {
		boreal.Refused(t, []string{set}, "years")
		boreal.Refused(t, []string{set, "projection.last_year=2010"}, "years")
	}
}
