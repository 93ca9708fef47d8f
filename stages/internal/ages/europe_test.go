package ages

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestEuropesMeanDamageIsThatOfTheSource(t *testing.T) {
	const years = europeLast - europeFirst + 1
	mean := 0.0
	for _, s := range europe() {
		if len(s.Volume) != years {
			t.Fatalf("%s has %d years of %s", s.Country, len(s.Volume), s.Agent)
		}
		mean += floats.Sum(s.Volume) / years
	}
	if math.Abs(mean-52.4e6) > 0.05e6 {
		t.Errorf("the mean is %g m3 a year, want 52.4 million", mean)
	}
}
