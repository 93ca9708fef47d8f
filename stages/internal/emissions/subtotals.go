package emissions

import (
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
)

// subtotals sums a batch's emissions over its regions, so that a national figure can be had without
// reading every region.
type subtotals struct {
	out *table.Panel
	// target is the subtotal of each series of emissions.
	target             []int
	co2e, notEstimated table.Series
}

func newSubtotals(years table.Span, all []*series) *subtotals {
	s := &subtotals{out: table.NewPanel(subtotalsTable, years), target: make([]int, len(all))}
	known := map[key]int{}
	for i, series := range all {
		at := series.key
		at.region = all[0].region
		if _, ok := known[at]; !ok {
			known[at] = at.addTo(s.out)
		}
		s.target[i] = known[at]
	}
	s.co2e = s.out.Make("co2e_t")
	s.notEstimated = s.out.Make("not_estimated")
	return s
}

func (s *subtotals) reset() {
	table.FillNull(s.co2e.All)
	clear(s.notEstimated.All)
}

// add adds series i of emissions, in which a code stands for NE.
func (s *subtotals) add(i int, from *series, notEstimated int32) {
	vector.AddKnown(s.co2e.Of(s.target[i]), from.co2e)
	count := s.notEstimated.Of(s.target[i])
	for t, notation := range from.notation {
		if notation == notEstimated {
			count[t]++
		}
	}
}
