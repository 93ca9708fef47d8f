package specs

import (
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/models/peat"
)

// PeatFactors declares the coefficients of [peat.Factors].
var PeatFactors = &coefficient.Spec{
	Name: "peat_ipcc",
	CSV:  peatCSV("peat_ipcc"),
	Parameters: []coefficient.Parameter{
		{Name: "emission_factor", Unit: "t C/ha/yr", Range: coefficient.Unlimited},
		{Name: "dissolved_carbon", Unit: "t C/ha/yr", Range: coefficient.Unlimited},
	},
}

// PeatModel declares the coefficients of [peat.Model].
var PeatModel = &coefficient.Spec{
	Name:        "peat_finland",
	CSV:         peatCSV("peat_finland"),
	Covariances: map[string]string{"ojanen2014": peatCSV("covariance_ojanen2014")},
	Parameters: []coefficient.Parameter{
		{Name: "decomposition_intercept", Unit: "g CO2/m2/yr", Range: coefficient.Unlimited},
		{Name: "decomposition_basal_area", Unit: "g CO2/m2/yr per m2/ha", Range: coefficient.Unlimited},
		{Name: "decomposition_temperature", Unit: "g CO2/m2/yr per degC", Range: coefficient.Unlimited},
		{Name: "ground_litter_intercept", Unit: "g/m2/yr", Range: coefficient.Unlimited},
		{Name: "ground_litter_basal_area", Unit: "g/m2/yr per m2/ha", Range: coefficient.Unlimited},
		{Name: "fine_root_intercept", Unit: "g/m2", Range: coefficient.Unlimited},
		{Name: "fine_root_basal_area", Unit: "g/m2 per m2/ha", Range: coefficient.Unlimited},
		{Name: "fine_root_shrub_cover", Unit: "g/m2 per percent", Range: coefficient.Unlimited},
		{Name: "shrub_cover", Unit: "percent", Range: coefficient.NotNegative},
		{Name: "deep_root_multiplier", Unit: "1", Range: coefficient.NotNegative},
		{Name: "fine_root_turnover", Unit: "1/yr", Range: coefficient.NotNegative},
		{Name: "litter_carbon_fraction", Unit: "1", Range: coefficient.Fraction},
	},
}

// PeatTurnover declares the share of a compartment of living trees that is shed in a year on drained peat.
var PeatTurnover = &coefficient.Spec{
	Name: "peat_turnover",
	CSV:  peatCSV("peat_turnover"),
	Parameters: []coefficient.Parameter{{
		Name:      "tree_turnover",
		Unit:      "1/yr",
		Range:     coefficient.NotNegative,
		Plausible: coefficient.Fraction,
		Hint:      "give a fraction: 0.2 for 20 % a year",
	}},
}

func peatCSV(name string) string {
	text, _ := peat.CSV(name) // embedded, so it is there
	return string(text)
}
