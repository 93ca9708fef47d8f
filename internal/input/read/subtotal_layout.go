package read

import (
	"encoding/binary"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/schemas"
)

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

// columnSearch is the search among the labels of a stratum column.
type columnSearch struct {
	*search
	labels []*label
	// A row's label is labels[places[codes[row]]], and it has none if either is negative.
	codes  []int32
	places []int
	// hasTotal says that some rows are known to be the total over the column.
	hasTotal bool
}

// searchColumn returns nil for a column that has too few labels to search, or too many.
func (b *builder) searchColumn(c *binding, amounts []*binding) *columnSearch {
	if len(c.order) < 2 || len(c.order) > maxNamedLabels || c.hasOnlyParts() {
		return nil
	}
	codes, positions := b.labelsByRow(c)
	s := &columnSearch{codes: codes, places: slices.Repeat([]int{-1}, len(positions))}
	var names []string
	for code, position := range positions {
		// Our own tables say all where a column is not split.
		if l := c.order[position]; l.code != nullText && !l.total && l.cell != "all" && !isFeedstock(l.cell) {
			s.places[code] = len(s.labels)
			s.labels = append(s.labels, l)
			names = append(names, l.cell)
		}
	}
	if len(s.labels) < 2 {
		return nil
	}
	s.hasTotal = len(s.labels) < len(positions) || slices.Contains(b.column(c).Texts.Codes, nullText)
	s.search = b.newSearch(names, codes, s.places, c, amounts)
	for i, l := range s.labels {
		s.exempt[i] = c.parts.find(l.cell) >= 0
	}
	s.run()
	return s
}

// rowsOf lists the rows that have a label.
func (s *columnSearch) rowsOf(label int) (rows []int32) {
	for row, code := range s.codes {
		if code >= 0 && s.places[code] == label {
			rows = append(rows, int32(row))
		}
	}
	return rows
}
