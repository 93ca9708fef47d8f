package specs

import (
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/models/landchange"
)

// LandChange declares the IPCC's defaults for a change of land use.
var LandChange = &coefficient.Spec{
	Name: "land_change",
	CSV:  landchange.Tier1CSV(),
	Parameters: []coefficient.Parameter{
		{Name: "dead_wood_stock", Unit: "t C/ha", Range: coefficient.NotNegative},
		{Name: "litter_stock", Unit: "t C/ha", Range: coefficient.NotNegative},
		{Name: "soil_reference_stock", Unit: "t C/ha", Range: coefficient.NotNegative},
		{Name: "land_use_factor", Unit: "1", Range: coefficient.NotNegative},
		{Name: "first_year_growth", Unit: "t C/ha", Range: coefficient.NotNegative},
		{Name: "organic_soil_loss", Unit: "t C/ha/yr", Range: coefficient.Unlimited},
	},
}
