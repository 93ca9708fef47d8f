package emissions

import (
	"slices"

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
	var known []key // they are few
	for i, series := range all {
		at := series.key
		at.region = all[0].region
		s.target[i] = slices.IndexFunc(known, func(k key) bool { return k.process == at.process && k == at })
		if s.target[i] < 0 {
			s.target[i] = at.addTo(s.out)
			known = append(known, at)
		}
	}
	s.co2e = s.out.Make("co2e_t")
	s.notEstimated = s.out.Make("not_estimated")
	return s
}

func (s *subtotals) reset() {
	table.FillNull(s.co2e.All)
	clear(s.notEstimated.All)
}

// add adds series i of emissions.
func (s *subtotals) add(i int, from *series) { vector.AddKnown(s.co2e.Of(s.target[i]), from.co2e) }

// notEstimatedOf returns the count of NE that series i of emissions adds to.
func (s *subtotals) notEstimatedOf(i int) []float64 { return s.notEstimated.Of(s.target[i]) }
