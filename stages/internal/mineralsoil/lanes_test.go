package mineralsoil

import (
	"fmt"
	"math"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/dev/soiltest"
)

// troubledCells has a few regions more than fill the lanes. The forest of some comes late, vanishes or stays
// as it is, and the litter of some is not estimated.
func troubledCells() *soiltest.Country {
	c := randomCountry(manySites+7, table.Span{First: 2000, Last: 2022})
	c.Area["region1"] = stepAt(2004, 0, 900)
	c.Area["region2"] = stepAt(2010, 1000, 0)
	c.Area["region3"] = always(1000)
	c.Area["region4"] = stepAt(2012, 1000, 0.5)
	for i, litter := range c.Litter {
		c.Origins = append(c.Origins, fmt.Sprint("origin", i%(len(c.Litter)/len(c.Area))))
		switch {
		case litter.Compartment != "stump":
		case litter.Region == "region5":
			c.Litter[i].Carbon = stepAt(2001, table.Null(), 3)
		case litter.Region == "region12":
			c.Litter[i].Carbon = stepAt(2015, 3, table.Null())
		}
	}
	return c
}

func TestLanesGiveTheBitsOfOneSiteAtATime(t *testing.T) {
	advance := advanceLanes
	if advance == nil {
		t.Skip("this build has no vector lanes")
	}
	defer func() { advanceLanes = advance }()
	measured := "region,carbon_t\n"
	for i := range manySites + 7 {
		measured += fmt.Sprintf("region%d,%d\n", i, 50_000+i)
	}
	const ownYears = "region,first_year,last_year\nregion7,2005,2009\n"
	for keys, c := range map[string]*soiltest.Country{
		"model: yasso07":                            troubledCells(),
		"model: yasso20, change_window: 5":          troubledCells(),
		"model: yasso15, land_use_transfers: false": troubledCells(),
		"model: yasso07, start: measured":           troubledCells().Input(t, "starting_soil", measured),
		"model: yasso15":                            troubledCells().Input(t, startYearsTable, ownYears),
	} {
		streams := 0
		advanceLanes = func(st *streamInLanes) {
			streams++
			advance(st)
		}
		together := c.Run(t, keys)
		advanceLanes = nil
		alone := c.Run(t, keys)
		if streams == 0 {
			t.Errorf("%s: no sites were stepped together", keys)
		}
		for name, want := range alone.Outputs {
			if together.Outputs[name].Hash() != want.Hash() {
				t.Errorf("%s: %s differs", keys, name)
			}
		}
		if len(together.Findings) != len(alone.Findings) || math.IsNaN(together.Stock(2022, "region", "region5")) {
			t.Errorf("%s: the findings are %v, want %v", keys, together.Findings, alone.Findings)
		}
	}
}
