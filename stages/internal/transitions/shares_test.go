package transitions

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestSharedChangesSumToTheWholeAndMeetTheTargetsWhereTheyCan(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	met := 0
	for range 500 {
		parts := make([]forestPart, 1+random.IntN(4))
		area := 0.0
		for i := range parts {
			parts[i].Area = 100 * random.Float64()
			parts[i].Target = parts[i].Area * (0.7 + 0.6*random.Float64())
			area += parts[i].Area
		}
		gain := 0.2 * area * random.Float64()
		loss := 0.2 * area * random.Float64()
		scaleTargets(parts, area+gain-loss)
		shareChanges(parts, gain, loss)

		var gainShares, lossShares, rises, miss float64
		for _, p := range parts {
			gainShares += p.GainShare
			lossShares += p.LossShare
			rises += max(0, p.Target-p.Area)
			miss += math.Abs(p.Area + gain*p.GainShare - loss*p.LossShare - p.Target)
			if p.GainShare < 0 || p.LossShare < 0 || loss*p.LossShare > p.Area {
				t.Fatalf("%+v cannot take its shares of %g and %g", p, gain, loss)
			}
		}
		if math.Abs(gainShares-1)+math.Abs(lossShares-1) > 1e-9 {
			t.Fatalf("the shares sum to %g and %g", gainShares, lossShares)
		}
		if rises <= gain {
			met++
			if miss > 1e-9 {
				t.Fatalf("%+v miss their targets by %g", parts, miss)
			}
		}
	}
	if met == 0 || met == 500 {
		t.Errorf("the gain was enough in %d cases of 500, so one branch was not tried", met)
	}
}
