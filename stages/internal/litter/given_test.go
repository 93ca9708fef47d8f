package litter_test

import (
	"math"
	"slices"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
)

const perHectareHeader = "year,region,soil_type,origin,litter_class,fraction,litter_t_ha\n"

// ownStock takes the growing stock from stock.csv.
var ownStock = []string{
	"inputs.growing_stock.path=stock.csv", "inputs.inventory=null", "inputs.drain=null", "stages.growing_stock=null",
}

// withGiven is the stand, of 10 ha, with rows of litter_per_ha. Its fellings leave 2.8 t in 2001 and 9.1 t in 2002.
func withGiven(rows string) projecttest.Files {
	return stand.Replaced("forestcarbon.yaml", "inputs:\n", "inputs:\n  litter_per_ha: {path: given.csv}\n").
		With("given.csv", perHectareHeader+rows)
}

func TestGivenLitterReplacesItsOriginAndTheDifferenceIsStored(t *testing.T) {
	r := withGiven("2000,south,mineral,harvest,fine_woody,,0.2\n2002,south,mineral,harvest,fine_woody,,0.6\n").Run(t)
	r.Want(4, "litter", "carbon_t", "year=2001", "origin=harvest")
	r.Want(4, "litter", "carbon_t", "year=2001", "species=all", "compartment=fine_woody")
	r.Want(2.5, "litter", "carbon_t", "year=2001", "origin=mortality")
	r.Want(2.8, "litter_adjustment", "computed_t", "year=2001")
	r.Want(4-2.8, "litter_adjustment", "adjustment_t", "year=2001")
	r.Want(6-9.1, "litter_adjustment", "adjustment_t", "year=2002")
	r.Want(50*0.25, "budget", "biomass_losses_t", "year=2001")
	if slices.Contains(r.Codes(), "given_litter_far") {
		t.Error("a warning of litter that is near the computed")
	}
}

func TestEachRuleForTheYearsBeyondTheGiven(t *testing.T) {
	files := withGiven("2001,,mineral,harvest,non_woody,,0.4\n")
	for rule, want := range map[string]float64{"computed": 9.1, "held": 4, "scaled": 4 * 9.1 / 2.8} {
		r := files.Run(t, "stages.litter.beyond_given="+rule)
		r.Want(4, "litter", "carbon_t", "year=2001", "origin=harvest")
		r.Want(want, "litter", "carbon_t", "year=2002", "origin=harvest")
		r.WantFinding("beyond_given_litter")
	}
	files.Run(t, "stages.litter.beyond_given=held", "projection.last_year=2004").
		WantFinding("litter_held_in_projection")
}

func TestGivenLitterNeedsNoDrain(t *testing.T) {
	r := withGiven("2001,,mineral,harvest,non_woody,,0.4\n").Run(t, "inputs.drain=null")
	r.Want(4, "litter", "carbon_t", "year=2001", "origin=harvest")
	r.Want(math.NaN(), "litter_adjustment", "adjustment_t", "year=2001")
}

func TestGivenLitterInAnotherUnitIsNoticed(t *testing.T) {
	withGiven("2001,,mineral,harvest,non_woody,,4\n").Run(t).WantFinding("given_litter_far")
}

func TestGivenLitterThatCannotBeUsedIsRefused(t *testing.T) {
	const harvest = "2001,south,mineral,harvest,"
	for rows, want := range map[string]string{
		"2001,suoth,mineral,harvest,non_woody,,1\n":                          "given.csv:2: region",
		harvest + "non_woody,A,1\n":                                          "lacks some of the fractions",
		harvest + "non_woody,A,1\n" + harvest + "non_woody,,1\n":             "both whole and by fraction",
		harvest + "non_woody,,1\n2002,south,mineral,harvest,fine_woody,,1\n": "for the same years",
	} {
		withGiven(rows).Refused(t, nil, want)
	}
	scaled := []string{"stages.litter.beyond_given=scaled"}
	withGiven("1990,,mineral,harvest,non_woody,,1\n").Refused(t, scaled, "cannot be scaled from 1990")
	withGiven(harvest+"non_woody,,1\n").
		With("stock.csv", projecttest.EveryYear("year,region,species,volume_m3", "south,spruce,1000")).
		Refused(t, ownStock, "strata without area_ha")
}

func TestGroundVegetationMayShedAConstantLitter(t *testing.T) {
	const bundled = "stages.litter.ground_vegetation=finland_inventory"
	r := stand.Run(t, bundled, "stages.ground_vegetation={}", "stages.litter.turnover=liski2006")
	r.Want(10*0.5064, "litter", "carbon_t", "year=2001", "origin=ground_vegetation")
	r.Want(10*0.1153, "litter", "carbon_t", "year=2001", "compartment=non_woody_W")

	r = stand.With("mine.csv", "A,W,E,N\n0.1,0.1,0,0.1\n").Run(t, "stages.litter.ground_vegetation=mine.csv")
	r.Want(3, "litter", "carbon_t", "year=2002", "origin=ground_vegetation")
	stand.Replaced("inventory.csv", "south", "east").Refused(t, []string{bundled}, "east")
}

func withEnergyWood(rows string) projecttest.Files {
	return stand.Replaced("forestcarbon.yaml", "inputs:\n", "inputs:\n  energy_wood: {path: energy.csv}\n").
		With("energy.csv", "year,region,residue,carbon_t\n"+rows)
}

func TestEnergyWoodLeavesTheLitterAndJoinsTheRemovals(t *testing.T) {
	r := withEnergyWood("2001,south,crowns,0.5\n").Run(t)
	r.Want(2-0.5, "litter", "carbon_t", "year=2001", "origin=harvest", "compartment=foliage")
	r.Want(0.8, "litter", "carbon_t", "year=2001", "origin=harvest", "compartment=stem_wood")
	r.Want(7.2+0.5, "budget", "removals_t", "year=2001")
	r.Want(9.1, "litter", "carbon_t", "year=2002", "origin=harvest")
	r.WantFinding("energy_wood_ends")
}

func TestEnergyWoodNeedsNoRegionWhereTheInventoriesHaveNone(t *testing.T) {
	files := projecttest.Tiny.Replaced("inventory.csv", "region,", "").Replaced("inventory.csv", "here,", "").
		With("energy.csv", "year,residue,carbon_t\n2001,crowns,0.5\n")
	files.Run(t, "inputs.energy_wood.path=energy.csv").Want(7.2+0.5, "budget", "removals_t", "year=2001")
}

func TestAProjectionKeepsTheLastShareOfEnergyWood(t *testing.T) {
	r := withEnergyWood("2002,south,crowns,1.3\n").Run(t, "projection.last_year=2004")
	felled := r.Sum("biomass", "felled_carbon_t", "year=2004", "compartment=foliage")
	r.Want(0.8*felled, "litter", "carbon_t", "year=2004", "origin=harvest", "compartment=foliage")
}

func TestMoreEnergyWoodThanThereIsIsRefused(t *testing.T) {
	withEnergyWood("2001,south,crowns,3\n").
		Refused(t, nil, "energy.csv:2: carbon_t", "leave only 2 t C of crowns in 2001")
	withEnergyWood("2001,south,stumps,0.05\n").Refused(t, nil, "0.05 t C is taken")
	withEnergyWood("2001,south,stumps,1\n").Refused(t, nil, "leave only 0 t C of stumps")
	withEnergyWood("2001,east,crowns,1\n").Refused(t, nil, `no trees in the region "east"`)
	withEnergyWood("2001,south,crowns,1\n").Refused(t, []string{"inputs.drain=null"}, "has no fellings in 2001")
}

func TestDrawsMoveGivenLitterAndEnergyWood(t *testing.T) {
	files := withGiven("2001,,mineral,mortality,non_woody,,0.3\n").
		With("energy.csv", "year,region,residue,carbon_t,relative_sd\n2001,south,crowns,1.9,0.5\n")
	r := files.Run(t, "inputs.energy_wood.path=energy.csv", "uncertainty.draws=40",
		"uncertainty.quantities=[removals_t]",
		"uncertainty.errors=[{input: litter_per_ha, relative_sd: 0.1}]")
	r.Want(7.2+2, "uncertainty", "p975", "year=2001", "quantity=removals_t", "region=south") // all the crowns
}

func TestABlankStandAgeInALaterYear(t *testing.T) {
	const stock = "year,region,species,stand_age,volume_m3\n2000,south,spruce,30,1000\n2001,south,spruce,,500\n" +
		"2002,south,spruce,32,1000\n"
	files := stand.With("rates.csv", steppedRates).With("stock.csv", stock)
	files.Refused(t, ownStock, "depends on a stand age")
	files.Replaced("stock.csv", ",500", ",0").Run(t, ownStock...).
		Want(0, "litter", "carbon_t", "year=2001", "origin=living")
}
