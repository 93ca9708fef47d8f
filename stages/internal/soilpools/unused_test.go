package soilpools_test

import (
	"slices"
	"testing"
)

const conversions = "inputs.conversions.path=new.csv"

func TestTheSoilThatNewForestBringsIsNeverPassedOver(t *testing.T) {
	files := forest.
		With("new.csv", "year,region,previous_use,area_ha,soil_carbon_t_ha\n2001,south,cropland,10,40\n").
		With("m.csv", header+"2001,,,mineral_soil,,,,0.1\n")
	files.Refused(t, []string{conversions, measured, measurements},
		"new.csv:2: soil_carbon_t_ha", "the mineral soil is measured")
	files.Run(t, conversions, measured, measurements, "inputs.conversions.ignore=[soil_carbon_t_ha]")

	files.Run(t, conversions).WantFinding("unused_input")
	if codes := files.Run(t, conversions, tier1).Codes(); slices.Contains(codes, "unused_input") {
		t.Errorf("Tier 1 uses the column, but the findings are %q", codes)
	}
}

func TestAMisspeltMeasurementOfAllRegionsIsRefused(t *testing.T) {
	files := forest.With("m.csv", header+"2001,,,litter,,,,0.1\n2001,,spruse,litter,,,,0.5\n")
	files.Refused(t, []string{measured, measurements}, "m.csv:3: species", `"spruce"`)
	r := files.Replaced("m.csv", "spruse", "spruce").Run(t, measured, measurements)
	wantGain(r, 84*0.1+56*0.5, "process=litter", "year=2004")
}

func TestAMisspeltStockOfTier1IsWarnedOf(t *testing.T) {
	set := []string{tier1, conversions, "inputs.regions.path=regions.csv", "stages.pools.parameters=ipcc2019+own.csv"}
	files := forest.With("own.csv", "parameter,ecological_zone,value\nlitter_stock,boreal_conifer,10\n")
	files.Run(t, set...).WantFinding("unused_coefficients")

	r := files.Replaced("own.csv", "conifer", "coniferous").Run(t, set...)
	wantGain(r, 30*10.0/20, "category=4.A.2.a", "process=litter", "year=2003")
	if slices.Contains(r.Codes(), "unused_coefficients") {
		t.Error("a row that is used is warned of")
	}
}
