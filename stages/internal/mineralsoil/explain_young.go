package mineralsoil

import "github.com/forestcarbon/forestcarbon/internal/core/derivation"

// treeShare is the category's part of the site's trees, or else of its land.
func (s streamExplainer) treeShare(y int) *derivation.Term {
	if s.site.allTrees(y) == 0 {
		return s.areaShare(y)
	}
	cells := derivation.Cells(s.site.trees, y)
	return derivation.Div(cells[s.category], derivation.Sum("all tree carbon", cells))
}

// litterShare is the category's part of the stream's litter.
func (s streamExplainer) litterShare(y int) *derivation.Term {
	var ground, all []*derivation.Term
	s.site.eachGroundSeries(s.stream, func(series []float64) { ground = append(ground, derivation.Cell(&series[y])) })
	if ground == nil || s.site.allTrees(y) == 0 {
		return s.treeShare(y)
	}
	for _, input := range s.inputs {
		all = append(all, derivation.Cells(s.site.seriesOf(input), y)...)
	}
	return s.step("share of the litter", "", 0, y, func() *derivation.Term {
		litter := derivation.Sum("litter", all)
		if litter.Value == 0 {
			return s.treeShare(y)
		}
		ofGround := derivation.Div(derivation.Sum("ground vegetation's litter", ground), litter)
		ofTrees := derivation.Sub(derivation.Number(1), ofGround)
		return derivation.Say("The ground vegetation's litter is shared by area, and the trees' by their carbon.",
			derivation.Add(derivation.Mul(ofGround, s.areaShare(y)), derivation.Mul(ofTrees, s.treeShare(y))))
	})
}
