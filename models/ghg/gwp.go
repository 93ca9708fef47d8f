package ghg

import _ "embed"

//go:embed gwp.csv
var potentials string

// PotentialsCSV returns the global warming potentials over 100 years, with the source of each. That of CO2 is
// 1 by definition, and is not listed.
func PotentialsCSV() string { return potentials }
