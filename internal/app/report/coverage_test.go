package report

import "testing"

func TestCoverageIsPutInPlainWords(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		coverage    string
		hasPeatland bool
		want        string
	}{
		{
			"trees, ground vegetation on mineral soils, soil on mineral soils, drained peat", true,
			"trees and drained peat; outside peatland, the plants of the forest floor and the soil with its dead " +
				"wood and litter",
		},
		{
			"trees on mineral soils and organic soils of some regions", true,
			"outside peatland and on peatland (in some countries only), trees",
		},
		{
			"trees on mineral soils of some regions, litter on mineral soils of some regions, soil organic matter",
			false, "the soil itself; in some countries only, trees and litter",
		},
		{"soil organic matter on mineral soils", false, "the soil itself"},
	} {
		if got := wordCoverage(c.coverage, c.hasPeatland, "countries"); got != c.want {
			t.Errorf("%s is worded %q", c.coverage, got)
		}
	}
}
