package trees

import (
	"math"
	"testing"
)

func TestErrorsOfSamplingAndOfFactorsAddInQuadrature(t *testing.T) {
	s := NewSurvey([]Plot{{"a", "", 10}, {"a", "", 10}, {"b", "", 5}, {"b", "", 5}})
	total, se := s.ExpandedTotal([][]Expansion{
		// 1500 t, with 500 t of sampling error and 150 t from the factor.
		{{Plot: 0, Volume: 100, Factor: 0.5, RelativeSD: 0.1}, {Plot: 1, Volume: 200, Factor: 0.5, RelativeSD: 0.1}},
		// 600 t, with none and 120 t.
		{{Plot: 2, Volume: 100, Factor: 0.6, RelativeSD: 0.2}, {Plot: 3, Volume: 100, Factor: 0.6, RelativeSD: 0.2}},
	})
	near(t, "the total", total, 2100, 1e-12)
	near(t, "its error", se, math.Sqrt(500*500+150*150+120*120), 1e-12)
}

func TestInventoriesAreCorrelatedAsFarAsTheySharePlots(t *testing.T) {
	inventory := func(names string, volumes ...float64) (plots []Measurement) {
		for i, name := range names {
			plots = append(plots, Measurement{Plot: Plot{Area: 10}, Name: string(name), PerHectare: volumes[i]})
		}
		return plots
	}
	first := inventory("abcd", 90, 110, 90, 110)
	for names, want := range map[string]float64{"abcd": 1, "abxy": 0.5, "bacd": 0, "wxyz": 0} {
		near(t, names, ErrorCorrelation(first, inventory(names, 100, 140, 100, 140)), want, 1e-12)
	}
}
