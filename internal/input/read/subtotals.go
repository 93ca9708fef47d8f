package read

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/schemas"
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

// labelsByRow returns a code for each row's label, and the position in c.order that each code stands for.
func (b *builder) labelsByRow(c *binding) (codes, positions []int32) {
	if c.rowLabels != nil {
		for i := range c.order {
			positions = append(positions, int32(i))
		}
		return c.rowLabels, positions
	}
	texts := &b.column(c).Texts
	positions = make([]int32, len(texts.Names))
	for i, l := range slices.Backward(c.order) {
		if l.code != nullText {
			positions[l.code] = int32(i)
		}
	}
	return texts.Codes, positions
}

// groupOf numbers the groups of rows that agree in the key, but for one column. It returns nil and
// 1 for a large table, whose rows are taken as one group.
func (b *builder) groupOf(except *binding, labels int) (groups []int, count int) {
	const maxFigures = 1_000_000
	if len(b.lines) > largeTable {
		return nil, 1
	}
	var columns [][]int32
	for _, c := range b.bindings {
		switch {
		case c == except || !slices.Contains(b.schema.Key, c.def.Name):
		case c.rowLabels != nil:
			columns = append(columns, c.rowLabels)
		case c.def.Type == schemas.Text:
			columns = append(columns, b.column(c).Texts.Codes)
		case c.def.Type == schemas.Integer:
			columns = append(columns, b.column(c).Ints)
		}
	}
	numbers := map[string]int{}
	var key []byte
	for row := range b.lines {
		key = key[:0]
		for _, codes := range columns {
			key = binary.LittleEndian.AppendUint32(key, uint32(codes[row]))
		}
		number, seen := numbers[string(key)]
		if !seen {
			number = len(numbers)
			numbers[string(key)] = number
		}
		groups = append(groups, number)
	}
	if len(numbers)*labels > maxFigures {
		return nil, 1
	}
	return groups, len(numbers)
}

// newSearch lays out amounts by label. A row's label is places[codes[row]], and it has none if either is negative.
func (b *builder) newSearch(names []string, codes []int32, places []int, except *binding, amounts []*binding) *search {
	groups, count := b.groupOf(except, len(names))
	d := &breakdown{names: names}
	for range names {
		d.figures = append(d.figures, slices.Repeat([]float64{table.Null()}, count*len(amounts)))
	}
	for i, amount := range amounts {
		values := b.column(amount).Floats
		codes := codes
		if groups == nil {
			codes, values = sumByCode(codes, values, len(places))
		}
		for row, v := range values {
			code := codes[row]
			if code < 0 || places[code] < 0 || table.IsNull(v) {
				continue
			}
			at := i
			if groups != nil {
				at += groups[row] * len(amounts)
			}
			figure := &d.figures[places[code]][at]
			if table.IsNull(*figure) {
				*figure = 0
			}
			*figure += v / amount.unit.factor // in the file's unit, where the rounding shows
		}
	}
	d.survey(len(amounts))
	return &search{breakdown: d, exempt: make([]bool, len(names)), isWhole: make([]bool, len(names))}
}

// sumByCode adds up the values of each code. It returns the codes that have any, and their sums.
func sumByCode(codes []int32, values []float64, count int) (found []int32, sums []float64) {
	all := make([]float64, count)
	hasValue := make([]bool, count)
	for row, code := range codes {
		if v := values[row]; code >= 0 && !table.IsNull(v) {
			all[code] += v
			hasValue[code] = true
		}
	}
	for code, sum := range all {
		if hasValue[code] {
			found = append(found, int32(code))
			sums = append(sums, sum)
		}
	}
	return found, sums
}

func (s *search) run() {
	s.byPrefix()
	if len(s.names) <= maxSearchedLabels {
		s.byFigures()
	}
}

func (s *search) describe(m match) string {
	var names []string
	for _, part := range slices.Sorted(slices.Values(m.parts)) {
		names = append(names, strconv.Quote(s.names[part]))
	}
	switch {
	case names == nil:
		return "is named like a total"
	case m.near:
		return "equals the sum of " + fault.Names(names)
	}
	return "seems by its name to include " + fault.Names(names)
}

// settleColumn searches one stratum column, and acts on what is found.
func (b *builder) settleColumn(c *binding, amounts []*binding) {
	if len(c.order) < 2 || len(c.order) > maxNamedLabels || c.hasOnlyParts() {
		return
	}
	codes, positions := b.labelsByRow(c)
	var labels []*label
	var names []string
	places := slices.Repeat([]int{-1}, len(positions))
	for code, position := range positions {
		// Our own tables say all where a column is not split.
		if l := c.order[position]; l.code != nullText && !l.total && l.cell != "all" && !isFeedstock(l.cell) {
			places[code] = len(labels)
			labels = append(labels, l)
			names = append(names, l.cell)
		}
	}
	if len(labels) < 2 {
		return
	}
	s := b.newSearch(names, codes, places, c, amounts)
	for i, l := range labels {
		s.exempt[i] = c.parts.find(l.cell) >= 0
	}
	s.run()

	forRows := func(i int, do func(row int32)) {
		for row, code := range codes {
			if code >= 0 && places[code] == i {
				do(int32(row))
			}
		}
	}
	leaveOut := func(i int) { forRows(i, func(row int32) { b.leftOut[row] = true }) }
	hasTotal := len(labels) < len(positions) || slices.Contains(b.column(c).Texts.Codes, nullText)
	for _, m := range s.sure {
		l := labels[m.whole]
		isGrand := len(m.parts) == len(s.others(m.whole))
		switch {
		case l.recoded:
			b.failDoubleCount(c, l.cell, s.describe(m)+", and recode would count it beside them")
		case !m.gaps:
			leaveOut(m.whole)
			b.notef("%q in %s %s, and is left out as their total; list it under parts if it is not",
				l.cell, c.def.Name, s.describe(m))
		case isGrand && !hasTotal && b.takesTotals(): // it stands in for parts that some years lack
			forRows(m.whole, func(row int32) { b.column(c).Texts.Codes[row] = nullText })
			hasTotal = true
			b.notef("%q in %s %s, and is taken as the total over that column; list it under parts if it is not",
				l.cell, c.def.Name, s.describe(m))
		default:
			b.failDoubleCount(c, l.cell, s.describe(m)+" in most places, and would be counted twice")
		}
	}
	for i, l := range labels {
		if b.settleMarkedPart(c, s, labels, i) {
			leaveOut(i)
			s.possible = slices.DeleteFunc(s.possible, func(m match) bool { return slices.Equal(m.parts, []int{i}) })
			b.notef("%q in %s is left out, since another row includes it; list it under parts if none does",
				l.cell, c.def.Name)
		}
	}
	if !hasTotal {
		b.checkClosingRow(c, s, labels[len(labels)-1])
	}
	for _, m := range s.possible {
		if !s.isWhole[m.whole] {
			b.warnOfSubtotal(c, names[m.whole], s.describe(m))
		}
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
