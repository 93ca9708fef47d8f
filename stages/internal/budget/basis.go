package budget

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// bases lists the values of basis from the firmest down. A sum takes the least
// firm of its parts.
var bases = []string{"inventory", "interpolated", "extrapolated", "projected"}

// markBasis gives each series of a panel the basis of the series of another that
// add up to it. from may be nil.
func markBasis(to, from *table.Panel, target []int) {
	basis := to.MakeNotes("basis")
	years := to.Years.Len()
	for _, name := range bases { // so that a code is a position in bases
		basis.Code(name)
	}
	if from == nil || from.Notes("basis").Codes == nil {
		return
	}
	parts := from.Notes("basis")
	rank := []int32{-1}
	for _, name := range parts.Names {
		rank = append(rank, int32(slices.Index(bases, name)))
	}
	for i, series := range target {
		codes := basis.Codes[series*years:][:years]
		for t, code := range parts.Codes[i*years:][:years] {
			codes[t] = max(codes[t], rank[code+1])
		}
	}
}

func (k *kernel) bindBasis(stock *table.Panel, lastData int) {
	var target []int
	if stock != nil {
		series := make(map[stage.Place]int, len(k.lands))
		for i, l := range k.lands {
			series[l.Place] = i
		}
		for _, s := range stage.Strata(stock) {
			target = append(target, series[s.Place()])
		}
	}
	markBasis(k.out, stock, target)
	basis := k.out.Notes("basis")
	for i := range k.lands {
		for t := lastData - k.Years.First + 1; t < k.Years.Len(); t++ {
			basis.Set(i*k.Years.Len()+t, "projected")
		}
	}
	markBasis(k.subtotals.out, k.out, k.subtotals.series)
}
