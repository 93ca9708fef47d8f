package biomass

import (
	"fmt"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/factorset"
)

// noAges is worded alike by the check and the kernel, so that the fault comes once.
const noAges = "no stratum has one"

func nameOfFactors(e *factorset.Evaluator) string {
	if e.Borrowed {
		return "the biomass factors or their borrowed shares"
	}
	return "the biomass factors"
}

// lackOfAges is the fault of factors that depend on an age which is not known.
func lackOfAges(e *factorset.Evaluator, lack string) fault.Fault {
	ageless := "take factors that need none (see forestcarbon factors choose)"
	if e.Borrowed {
		ageless += " and borrow_shares: lehtonen2004_volume"
	}
	return fault.Newf("%s depend on stand age, but %s", nameOfFactors(e), lack).
		WithHint("give the inventory age classes written like 21-40 or a column stand_age (classes numbered "+
			"1, 2, 3 are taken for codes), assume an age with stages.biomass.stand_age, or %s", ageless)
}

// unknownStand is the fault of a stand that lacks the age or the area that its factors depend on.
func unknownStand(e *factorset.Evaluator, name stage.Stratum, stand factorset.Stand) error {
	if e.ByAge && table.IsNull(stand.Age) {
		return lackOfAges(e, fmt.Sprintf("%s has none in %d", name, stand.Year))
	}
	return fault.Newf("%s depend on volume per hectare, but %s has volume and no area in %d",
		nameOfFactors(e), name, stand.Year).
		WithHint("give the inventory's area_ha, or take factors that need none (see forestcarbon factors choose)")
}
