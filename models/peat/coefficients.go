package peat

import "embed"

//go:embed *.csv
var tables embed.FS

// CSV returns a bundled table, and whether there is one of that name. peat_ipcc has the [Factors] and
// peat_finland the [Model], and covariance_ojanen2014 the covariances of the model's errors. peat_turnover
// has the share of each compartment of living trees that is shed in a year on drained peat.
func CSV(name string) ([]byte, bool) {
	text, err := tables.ReadFile(name + ".csv")
	return text, err == nil
}
