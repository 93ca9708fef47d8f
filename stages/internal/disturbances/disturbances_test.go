package disturbances_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
)

// forest has 100 m3 a hectare in two regions. A cubic metre holds 0.2 t of carbon in its stem and
// 0.05 t in its foliage.
var forest = projecttest.Tiny.
	With("inventory.csv", projecttest.InventoryHeader+"A,2000,2000,x,pine,30,3000\nA,2000,2000,y,pine,10,1000\n"+
		"B,2002,2002,x,pine,30,3000\nB,2002,2002,y,pine,10,1000\n").
	With("drain.csv", "year,fellings_m3,mortality_m3\n2001,200,100\n2002,200,100\n").
	With("shares.csv", "parameter,compartment,value\nburnt_share,foliage,0.8\nburnt_share,stem_wood,0.1\n").
	With("climate.csv", projecttest.EveryYear("year,mean_temperature_c,temperature_amplitude_c,precipitation_mm",
		"4,12,600"))

func disturbed(rows string) projecttest.Files {
	return forest.With("d.csv", "year,region,agent,area_ha,volume_m3,salvage_m3\n"+rows)
}

func with(more ...string) []string {
	return append(more, "inputs.disturbances.path=d.csv", "stages.disturbances.parameters=shares.csv")
}

func TestADisturbanceMovesTheDrainAndAddsNothing(t *testing.T) {
	files := disturbed("2001,y,storm,,180,120\n")
	r := files.Run(t, with()...)
	r.Want(120+80/4, "growing_stock", "fellings_m3", "year=2001", "region=y")
	r.Want(60+40/4, "growing_stock", "mortality_m3", "year=2001", "region=y")
	r.Want(25, "growing_stock", "mortality_m3", "year=2002", "region=y")
	r.Want(0.25*300, "national_budget", "biomass_losses_t", "year=2001")
	r.WantFinding("salvage_in_fellings")

	r = files.Run(t, with("stages.disturbances.mortality=additional")...)
	r.Want(0.25*360, "national_budget", "biomass_losses_t", "year=2001")
}

func TestContradictionsNameTheirRows(t *testing.T) {
	for rows, want := range map[string]string{
		"2001,y,storm,,50,60\n":                    "d.csv:2: salvage_m3: is 60, but only 50 m3 were killed",
		"2001,y,storm,,70,\n2001,x,insects,,70,\n": "(lines 3, 2), but drain.csv:2 has a mortality of only 100",
		"2002,,storm,,250,250\n":                   "(line 2), but drain.csv:3 has fellings of only 200",
		"2001,y,fire,11,,\n":                       "d.csv:2: area_ha: is 11, but y has 10 ha",
		"2001,y,storm,,5000,\n":                    "has a growing stock of 1000 m3",
		"2001,,fire,1,,\n2001,y,fire,0.1,,\n":      "d.csv:3: this fire in y overlaps that of line 2",
		"2001,z,fire,1,,\n":                        "d.csv:2: the inventories have no trees of z in 2001",
		"2001,y,fire,,,\n":                         "d.csv:2: volume_m3: the row has no figure",
	} {
		disturbed(rows).Refused(t, with(), want)
	}
}

func TestBurntTreesAreNoLitter(t *testing.T) {
	unburnt := forest.Run(t)
	const burnt = 50 * (0.2*0.1 + 0.05*0.8)
	for _, rows := range []string{"2001,y,fire,0.5,,\n", "2001,y,fire,,50,\n"} {
		r := disturbed(rows).Run(t, with()...)
		r.Want(0.5, "fire", "area_ha", "year=2001")
		r.Want(burnt, "fire", "trees_t", "year=2001", "region=y")
		r.Want(0, "fire", "trees_t", "year=2002")
		r.Want(math.NaN(), "fire", "litter_t", "year=2001", "region=y")
		r.Want(0.25*100-burnt, "litter", "carbon_t", "year=2001", "origin=mortality")
		for _, column := range []string{"net_co2_t", "npp_t", "biomass_losses_t"} {
			r.Want(unburnt.Sum("budget", column, "year=2001"), "budget", column, "year=2001")
		}
		r.WantFinding("fire_fuel_unknown")
	}

	// Salvaged stems leave the forest unburnt.
	disturbed("2001,y,fire,,50,50\n").Run(t, with()...).Want(50*0.05*0.8, "fire", "trees_t", "year=2001")

	r := disturbed("2001,y,fire,0.5,,\n").Run(t, with("inputs.drain=null", "stages.growing_stock.method=linear")...)
	r.Want(burnt, "fire", "trees_t", "year=2001")
}

func TestAnAreaThatHoldsMoreThanTheMortalityRaisesIt(t *testing.T) {
	r := disturbed("2001,y,fire,2,,\n").Run(t, with()...)
	r.Want(200, "growing_stock", "mortality_m3", "year=2001")
	r.WantFinding("mortality_raised")
}

func TestBurntLitterIsALossOfItsPoolAndDoesNotDecayAgain(t *testing.T) {
	soil := []string{
		"stages.soil={model: yasso07, start_litter: {first: 2001, last: 2002}}", "inputs.climate.path=climate.csv",
	}
	unburnt := forest.Run(t, soil...)
	r := disturbed("2001,y,controlled_burning,2,,\n").Run(t, with(soil...)...)

	burnt := 0.2 * 0.239 * r.Sum("soil", "carbon_t", "year=2000", "region=y", "ipcc_pool=litter")
	r.Want(burnt, "fire", "litter_t", "year=2001")
	more := func(year, process string) float64 {
		return r.Sum("emissions", "mass_t", year, process) - unburnt.Sum("emissions", "mass_t", year, process)
	}
	if got := more("year=2001", "process=litter"); burnt <= 0 || math.Abs(got-burnt*44/12) > 1e-9 {
		t.Errorf("burning %g t of litter emits %g t CO2 more", burnt, got)
	}
	if got := more("year=2001", "process=mineral_soil"); math.Abs(got) > 1e-9 {
		t.Errorf("the mineral soil emits %g t CO2 more", got)
	}
	if got := more("year=2002", "process=litter"); got >= 0 || got < -burnt*44/12 {
		t.Errorf("the year after the fire emits %g t CO2 more", got)
	}

	r = disturbed("2001,,fire,0.5,,\n2002,x,fire,1,90,30\n").Run(t, with(soil...)...)
	for _, year := range []string{"year=2001", "year=2002"} {
		net := r.Sum("budget", "net_co2_t", year)
		r.Want(net, "emissions", "mass_t", year)
		r.Want(-net*12/44, "budget", "nbp_t", year)
	}
}

func TestANationalFireIsCountedOnceAcrossBatchesOfRegions(t *testing.T) {
	var inventory strings.Builder
	inventory.WriteString(projecttest.InventoryHeader)
	for region := range 1500 {
		fmt.Fprintf(&inventory, "A,2000,2000,r%[1]d,pine,1,100\nB,2002,2002,r%[1]d,pine,1,100\n", region)
	}
	r := disturbed("2001,,fire,0.5,,\n").With("inventory.csv", inventory.String()).
		Run(t, with("stages.other_gases={}")...)
	r.Want(0.5, "fire_gases", "area_ha", "year=2001")
	r.Want(50*(0.2*0.1+0.05*0.8), "fire_gases", "carbon_t", "year=2001")
}

func TestFireAtTier1NeedsNoDrainOrLitter(t *testing.T) {
	set := with("inputs.drain=null", "stages.growing_stock.method=linear", "stages.litter=null",
		"stages.soil={model: ipcc_tier1}", "stages.other_gases={}")
	files := disturbed("2001,y,fire,0.5,,\n")
	const trees = 50 * (0.2*0.1 + 0.05*0.8)
	r := files.Run(t, set...)
	r.Want(trees/0.5*4.7/1000, "emissions", "mass_t", "year=2001", "process=fire", "gas=CH4")
	r.Want(0, "budget", "net_co2_t", "year=2001") // the change of the stock holds the fire already
	r.WantFinding("fire_fuel_tier1")

	r = files.With("shares.csv", files["shares.csv"]+"fuel_load,litter,20\n").Run(t, set...)
	r.Want(trees+0.5*20*0.239, "fire_gases", "carbon_t", "year=2001")
}

func TestASupersededInventoryDoesNotMoveTheDrain(t *testing.T) {
	const inventory = `A,1999,1999,x,pine,30,3000
A,1999,1999,y,pine,10,1000
B,2000,2002,x,pine,30,2000
B,2000,2002,y,pine,10,2000
C,2001,2003,x,pine,30,3000
C,2001,2003,y,pine,10,1000
`
	files := disturbed("2002,,fire,0,,\n").With("inventory.csv", projecttest.InventoryHeader+inventory).
		With("drain.csv", forest["drain.csv"]+"2000,200,100\n")
	r := files.Run(t, with()...)
	r.WantFinding("inventory_superseded")
	r.Want(50, "growing_stock", "fellings_m3", "year=2001", "region=y")
}

func TestAnAreaThatKillsNothingIsWarnedOf(t *testing.T) {
	disturbed("2001,y,storm,0.5,,\n").Run(t, with()...).WantFinding("damage_without_volume")
	for _, rows := range []string{"2001,y,storm,0.5,20,\n", "2001,y,controlled_burning,0.5,,\n"} {
		if slices.Contains(disturbed(rows).Run(t, with()...).Codes(), "damage_without_volume") {
			t.Errorf("%q is warned of", rows)
		}
	}
}

func TestTheModelsStockTakesThePlaceOfAFuelLoad(t *testing.T) {
	files := disturbed("2001,y,fire,0.5,,\n")
	set := with("inputs.climate.path=climate.csv", "stages.soil.model=yasso07")
	want := files.Run(t, set...).Sum("fire", "litter_t")
	r := files.Edited("shares.csv", `value$`, "value\nfuel_load,litter,30").Run(t, set...)
	r.Want(want, "fire", "litter_t")
	r.WantFinding("fire_fuel_own_stock")
}
