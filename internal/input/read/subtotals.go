package read

import (
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
)

// The search for subtotals is left out for more labels than these: by names, and by figures alone.
const (
	maxNamedLabels    = 2500
	maxSearchedLabels = 400
)

// settleSubtotals keeps a label from being added to others that it holds. It runs before
// rows are merged, so it sees the file's own labels whatever recode makes of them.
func (b *builder) settleSubtotals() {
	amounts := b.amounts()
	if len(amounts) == 0 || len(b.faults) > 0 {
		return
	}
	b.leftOut = map[int32]bool{}
	for _, c := range b.strata() {
		b.settleColumn(c, amounts)
	}
	for _, c := range amounts {
		if c.Combine == "sum" {
			b.checkCombined(c)
		}
	}
	for _, name := range []string{"plot", "stratum", "estimation_unit"} {
		if c := b.binding(name); c != nil && c.from >= 0 && len(c.order) > 1 {
			for _, l := range c.order {
				if l.cell != "all" && isTotalWord(l.cell) && c.parts.find(l.cell) < 0 && !l.total {
					b.warnOfSubtotal(c, l.cell, "is named like a total")
				}
			}
		}
	}
}

func (b *builder) leaveOut(rows []int32) {
	for _, row := range rows {
		b.leftOut[row] = true
	}
}

// settleColumn searches one stratum column, and acts on what is found.
func (b *builder) settleColumn(c *binding, amounts []*binding) {
	s := b.searchColumn(c, amounts)
	if s == nil {
		return
	}
	for _, m := range s.sure {
		b.settleSum(c, s, m)
	}
	for i, l := range s.labels {
		if b.settleMarkedPart(c, s.search, s.labels, i) {
			b.leaveOut(s.rowsOf(i))
			s.possible = slices.DeleteFunc(s.possible, func(m match) bool { return slices.Equal(m.parts, []int{i}) })
			b.notef("%q in %s is left out, since another row includes it; list it under parts if none does",
				l.cell, c.def.Name)
		}
	}
	if !s.hasTotal {
		b.checkClosingRow(c, s.search, s.labels[len(s.labels)-1])
	}
	for _, m := range s.possible {
		if !s.isWhole[m.whole] {
			b.warnOfSubtotal(c, s.names[m.whole], s.describe(m))
		}
	}
}

// settleSum keeps a label that is surely the sum of others from being counted beside them.
func (b *builder) settleSum(c *binding, s *columnSearch, m match) {
	l := s.labels[m.whole]
	isGrand := len(m.parts) == len(s.others(m.whole))
	switch {
	case l.recoded:
		b.failDoubleCount(c, l.cell, s.describe(m)+", and recode would count it beside them")
	case !m.gaps:
		b.leaveOut(s.rowsOf(m.whole))
		b.notef("%q in %s %s, and is left out as their total; list it under parts if it is not",
			l.cell, c.def.Name, s.describe(m))
	case isGrand && !s.hasTotal && b.takesTotals(): // it stands in for parts that some years lack
		for _, row := range s.rowsOf(m.whole) {
			b.column(c).Texts.Codes[row] = nullText
		}
		s.hasTotal = true
		b.notef("%q in %s %s, and is taken as the total over that column; list it under parts if it is not",
			l.cell, c.def.Name, s.describe(m))
	default:
		b.failDoubleCount(c, l.cell, s.describe(m)+" in most places, and would be counted twice")
	}
}

// checkClosingRow reports a last label that is the sum of those before it. If they rise towards it,
// it may be only the largest of a sorted list.
func (b *builder) checkClosingRow(c *binding, s *search, last *label) {
	const reason = "equals the sum of the other values and comes last, as their total would"
	if last.recoded || !s.isClosingRow() {
		return
	}
	switch rises, evenly := s.rise(); {
	case !rises:
		b.failDoubleCount(c, last.cell, reason)
	case !evenly:
		s.possible = slices.DeleteFunc(s.possible, func(m match) bool { return m.whole == len(s.names)-1 })
		b.warnOfSubtotal(c, last.cell, reason)
	}
}

// settleMarkedPart reports whether a label such as "of which pine" must be left out, because the row
// that includes it is counted. Where that is in doubt, it warns.
func (b *builder) settleMarkedPart(c *binding, s *search, labels []*label, i int) bool {
	if s.exempt[i] || s.isWhole[i] || !s.isMarkedAsPart(i) {
		return false
	}
	above := i - 1
	for above >= 0 && s.isMarkedAsPart(above) {
		above--
	}
	// The parts of a total, or of a subtotal that is left out, are counted.
	isPart := func(m match) bool { return m.whole == above && slices.Contains(m.parts, i) }
	if above < 0 || slices.ContainsFunc(s.sure, isPart) {
		return false
	}
	between := c.order[slices.Index(c.order, labels[above]):slices.Index(c.order, labels[i])]
	isSelected := slices.ContainsFunc(b.selected, func(f filter) bool { return f.keep.column == c.from })
	isCovered := s.covers(above, []int{i})
	switch {
	case slices.ContainsFunc(between, func(l *label) bool { return l.total }):
	case s.isOfWhich(i) && isCovered && !isSelected && !labels[i].recoded:
		return true
	case isCovered || s.isOfWhich(i) && !isSelected:
		b.warnAs("possible_subtotal", "%q in %s is marked as a part of another row, and is counted beside it; %s",
			s.names[i], c.def.Name, b.hint("leave it out with select, or list it under parts", "remove it if it is"))
	}
	return false
}

func (b *builder) warnOfSubtotal(c *binding, name, reason string) {
	b.warnAs("possible_subtotal", "%q in %s %s, so it may be a subtotal that is counted twice; %s",
		name, c.def.Name, reason,
		b.hint("leave it out with select, or list it under parts if it is none", "remove it if it is"))
}

// checkCombined refuses to add a total to its parts by combine: sum.
func (b *builder) checkCombined(c *binding) {
	lists := slices.DeleteFunc(slices.Clone(c.where), func(f filter) bool { return len(f.keep.cells) < 2 })
	if len(lists) != 1 || len(lists[0].keep.cells) > maxSearchedLabels {
		return
	}
	list := lists[0].keep
	places := make([]int, len(list.cells))
	for i := range places {
		places[i] = i
	}
	s := b.newSearch(list.cells, c.ranks, places, nil, []*binding{c})
	s.run()
	for i, name := range s.names {
		if !s.isWhole[i] && (isTotalWord(name) || s.isOfWhich(i)) {
			s.possible = slices.DeleteFunc(s.possible, func(m match) bool { return m.whole == i })
			b.warnAs("possible_subtotal", "%q is named like a total or a part of another value, and is added to "+
				"the others for %s; if it is counted twice, take it out of where", name, c.def.Name)
		}
	}
	for _, m := range s.sure {
		b.faults.Add(fault.Fault{
			File:    b.File,
			Column:  b.Name(list.column),
			Problem: fmt.Sprintf("%q %s, and combine would count it twice", s.names[m.whole], s.describe(m)),
			Hint:    "under where, list either the total or its parts",
		})
	}
	for _, m := range s.possible {
		b.warnAs("possible_subtotal", "%q %s, so it may be a subtotal that is counted twice in %s; if it is, "+
			"take it out of where", s.names[m.whole], s.describe(m), c.def.Name)
	}
}
