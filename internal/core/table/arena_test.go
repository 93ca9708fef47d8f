package table

import (
	"slices"
	"testing"
)

func panelIn(a *Arena, name string, years int) *Panel {
	p := a.NewPanel(name, Span{First: 1, Last: years})
	p.Add("north", "mineral", "pine")
	return p
}

func TestAnArenaIsUsedAgainAndCleared(t *testing.T) {
	a := &Arena{}
	numbers := panelIn(a, "removals", 100).Reserve("carbon_t").All
	FillNull(numbers)
	a.Reset()

	again := panelIn(a, "removals", 100).Make("carbon_t").All
	if &again[0] != &numbers[0] {
		t.Error("the memory was not used again")
	}
	if slices.ContainsFunc(again, func(v float64) bool { return v != 0 }) {
		t.Error("a column that was made is not all zeros")
	}
}

func TestTheColumnsOfAnArenaDoNotOverlap(t *testing.T) {
	a := &Arena{}
	var columns [][]float64
	for _, years := range []int{1, 7, 8, 9, blockWords - 100, 200, 3} {
		column := panelIn(a, "removals", years).Reserve("carbon_t").All
		if len(column) != years || cap(column) != years {
			t.Fatalf("a column of %d years has %d values, and room for %d", years, len(column), cap(column))
		}
		column[0] = float64(years)
		column[years-1] = float64(years)
		columns = append(columns, column)
	}
	for _, column := range columns {
		if years := len(column); column[0] != float64(years) || column[years-1] != float64(years) {
			t.Errorf("the column of %d years was overwritten", years)
		}
	}
}

func TestATableThatOutlivesItsBatchIsOutsideTheArena(t *testing.T) {
	for _, a := range []*Arena{nil, {Outliving: map[string]bool{"removals": true}}} {
		numbers := panelIn(a, "removals", 100).Reserve("carbon_t").All
		if !IsNull(numbers[7]) {
			t.Errorf("a new column starts as %v, and not as NULL", numbers[7])
		}
		if a != nil && a.blocks != nil {
			t.Error("the table took memory of the arena")
		}
	}
}
