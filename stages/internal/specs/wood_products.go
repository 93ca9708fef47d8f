package specs

import (
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/models/woodproducts"
)

// WoodProducts declares the coefficients of wood products.
var WoodProducts = &coefficient.Spec{
	Name: "wood_products",
	CSV:  woodproducts.CSV(),
	Parameters: []coefficient.Parameter{
		{
			Name:      "half_life",
			Unit:      "yr",
			Range:     coefficient.NotNegative,
			Plausible: coefficient.Range{Min: 0.01, Max: 1000},
		},
		{
			Name:      "carbon_factor",
			Unit:      "t C/m3 or t C/t",
			Range:     coefficient.NotNegative,
			Plausible: coefficient.Range{Min: 0, Max: 1},
			Hint:      "give tonnes of carbon in a cubic metre or a tonne, such as 0.229",
		},
		{
			Name:      "inflow_growth",
			Unit:      "1/yr",
			Range:     coefficient.Unlimited,
			Plausible: coefficient.Range{Min: -0.05, Max: 0.2},
			Hint:      "give a fraction: 0.015 for 1.5 % a year",
		},
	},
}
