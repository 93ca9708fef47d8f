package table

import (
	"runtime"
	"slices"
	"testing"
)

func longPanel() *Panel {
	p := NewPanel("removals", Span{First: 1, Last: leastRecycled})
	p.Add("north", "mineral", "pine")
	return p
}

func TestRecycledMemoryIsUsedAgainAndCleared(t *testing.T) {
	defer DropRecycled()
	first := longPanel()
	numbers := first.Reserve("carbon_t").All
	if !IsNull(numbers[7]) {
		t.Errorf("a new column starts as %v, and not as NULL", numbers[7])
	}
	first.Recycle()

	again := longPanel().Make("carbon_t").All
	if &again[0] != &numbers[0] {
		t.Error("the memory was not used again")
	}
	if slices.ContainsFunc(again, func(v float64) bool { return v != 0 }) {
		t.Error("a column that was made is not all zeros")
	}
}

func TestColumnsThatNobodyTakesAreLetGo(t *testing.T) {
	defer DropRecycled()
	most := panelsKept*runtime.GOMAXPROCS(0) + 1
	for range 2 * most {
		p := longPanel()
		p.Column(p.Schema().Index("carbon_t")).Floats = make([]float64, p.Len()) // as if read from a file
		p.Recycle()
	}
	if len(spare.columns) > most {
		t.Errorf("%d columns are kept, want at most %d", len(spare.columns), most)
	}
}
