package landchange

import _ "embed"

// SoilChange returns the yearly change of carbon in mineral soil that had a stock when it took a new use:
//
//	ΔC = stock × (factor − 1) / years
//
// It is equation 2.25 of the IPCC's 2006 Guidelines, volume 4, for land that was forest, whose own stock
// change factors are 1.
func SoilChange(stock, factor float64, years int) float64 {
	return stock * (factor - 1) / float64(years)
}

//go:embed tier1.csv
var tier1 string

// Tier1CSV returns the IPCC's defaults for a change of land use, with the source of each.
func Tier1CSV() string { return tier1 }
