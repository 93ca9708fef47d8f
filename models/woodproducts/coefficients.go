package woodproducts

import _ "embed"

//go:embed coefficients.csv
var coefficients string

// CSV returns the IPCC's default half-lives, carbon factors and growth of the inflow, with the source of each.
func CSV() string { return coefficients }
