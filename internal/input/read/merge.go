package read

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/base/spill"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// groups yields the rows that agree in the named columns, in their order.
func (b *builder) groups(names []string) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		order := b.table.Order(names...)
		compare := b.table.Comparer(names...)
		for first := 0; first < len(order); {
			end := first + 1
			for end < len(order) && len(names) > 0 && compare(order[first], order[end]) == 0 {
				end++
			}
			if !yield(order[first:end]) {
				return
			}
			first = end
		}
	}
}

// merge sorts the rows and makes one of those that share a key. That is right
// only where the config asks for it, by recode or where; any other is a duplicate.
func (b *builder) merge() {
	kept := spill.Make[int32](len(b.lines))[:0]
	defer spill.Free(kept)
	gaps := 0
	for rows := range b.groups(b.schema.Key) {
		if len(b.leftOut) > 0 {
			rows = slices.DeleteFunc(rows, func(row int32) bool { return b.leftOut[row] })
			if len(rows) == 0 {
				continue
			}
		}
		if len(rows) > 1 && len(b.faults) < maxFaults {
			rows = slices.DeleteFunc(rows, func(row int32) bool { return b.badKeyLines[b.lines[row]] })
			if len(rows) == 0 {
				continue
			}
			b.mergeRows(rows)
		}
		if b.isGap(rows[0]) {
			gaps++
		} else {
			kept = append(kept, rows[0])
		}
	}
	if gaps > 0 && len(b.faults) == 0 {
		b.notef("%s without a figure left out", render.Count(gaps, "row"))
	}
	b.keep(kept)
}

// isGap reports whether a row stands only for a cell that the publisher left empty.
func (b *builder) isGap(row int32) bool {
	gap := false
	for _, c := range b.bindings {
		if c.sparse {
			gap = table.IsNull(b.column(c).Floats[row])
			if !gap {
				break
			}
		}
	}
	return gap
}

// mergeRows puts what rows of one key come to in the first.
func (b *builder) mergeRows(rows []int32) {
	if b.sources.Codes == nil && !slices.ContainsFunc(b.bindings, func(c *binding) bool { return c.sparse }) {
		for _, row := range rows[1:] {
			b.duplicate(rows[0], row)
		}
		return
	}
	// Each source is one stratum of the file.
	var sources [][]int32
	for _, row := range rows {
		i := slices.IndexFunc(sources, func(s []int32) bool { return b.source(s[0]) == b.source(row) })
		if i < 0 {
			i = len(sources)
			sources = append(sources, nil)
		}
		sources[i] = append(sources[i], row)
	}
	for _, s := range sources[1:] {
		if strings.Count(b.source(s[0]), unlisted) != strings.Count(b.source(rows[0]), unlisted) {
			b.clash(rows[0], s[0], "", "one row has the name that recode gives the other",
				"list it under total, or under from if it is a part")
			return
		}
	}
	for _, c := range b.bindings {
		column := b.column(c)
		switch c.def.Type {
		case schemas.Number:
			column.Floats[rows[0]] = b.sum(c, sources)
		case schemas.Integer:
			differs := func(row int32) bool { return column.Ints[row] != column.Ints[rows[0]] }
			if i := slices.IndexFunc(rows, differs); i > 0 {
				b.clash(rows[0], rows[i], c.def.Name, "the values differ", "make them agree, or keep the rows apart")
			}
		case schemas.Text:
			column.Texts.Set(int(rows[0]), joinTexts(c.def.Name, &column.Texts, rows))
		}
	}
}

func (b *builder) source(row int32) string {
	if b.sources.Codes == nil {
		return ""
	}
	return b.sources.At(int(row))
}

// sum adds a column over the strata that became one.
func (b *builder) sum(c *binding, sources [][]int32) float64 {
	values := make([]float64, len(sources))
	for i, rows := range sources {
		values[i] = b.pick(c, rows)
	}
	for i, v := range values {
		switch {
		case table.IsNull(v) != table.IsNull(values[0]):
			b.clash(sources[0][0], sources[i][0], c.def.Name, "one of the figures to be added is missing",
				"fill it in, or list its mark under zero if it means nil")
			return table.Null()
		case !c.additive() && v != values[0] && !table.IsNull(v):
			b.clash(sources[0][0], sources[i][0], c.def.Name,
				"the figures differ and are not of a kind that can be added",
				"list the column under ignore, or keep the rows apart")
			return table.Null()
		}
	}
	if !c.additive() {
		return values[0]
	}
	return addUp(values)
}

// addUp adds in order of size, so that the order of a file's rows leaves no trace.
func addUp(values []float64) float64 {
	slices.Sort(values)
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return sum
}

// pick returns a column's figure for one stratum of the file, whose rows may
// hold different measures.
func (b *builder) pick(c *binding, rows []int32) float64 {
	floats := b.column(c).Floats
	rank := func(row int32) int32 {
		if c.where == nil {
			return 0
		}
		return c.ranks[row]
	}
	filled := slices.DeleteFunc(slices.Clone(rows), func(row int32) bool { return table.IsNull(floats[row]) })
	if len(filled) == 0 {
		return table.Null()
	}
	slices.SortStableFunc(filled, func(a, b int32) int { return cmp.Compare(rank(a), rank(b)) })
	values := []float64{floats[filled[0]]}
	for i, row := range filled[1:] {
		before := filled[i]
		switch {
		case c.from < 0, c.where == nil && floats[row] == values[0] && b.otherMeasure(before, row):
			continue
		case rank(row) == rank(before):
			b.duplicate(before, row)
		case c.Combine == "":
			b.clash(before, row, c.def.Name, "several of the values under where have a figure",
				"set combine: first to take the first listed, or combine: sum")
		}
		values = append(values, floats[row])
	}
	if c.Combine != "sum" {
		return values[0]
	}
	isMissing := func(row int32) bool { return rank(row) >= 0 && table.IsNull(floats[row]) }
	if i := slices.IndexFunc(rows, isMissing); i >= 0 {
		b.clash(filled[0], rows[i], c.def.Name, "one of the figures to be added is missing",
			"fill it in, or list its mark under zero if it means nil")
	}
	return addUp(values)
}

// otherMeasure reports whether two rows differ in what where makes of them.
func (b *builder) otherMeasure(one, other int32) bool {
	return slices.ContainsFunc(b.bindings, func(c *binding) bool {
		return c.where != nil && c.ranks[one] != c.ranks[other]
	})
}

// statuses runs from the least sure.
var statuses = append(slices.Clone(coefficient.DoubtfulStatuses), coefficient.Derived, coefficient.Published)

// joinTexts names every source of merged rows, and their least sure status.
func joinTexts(column string, texts *table.Texts, rows []int32) string {
	var all []string
	for _, row := range rows {
		if text := texts.At(int(row)); text != "" {
			all = append(all, text)
		}
	}
	slices.Sort(all)
	all = slices.Compact(all)
	if column == "status" {
		for _, status := range statuses {
			if slices.Contains(all, status) {
				return status
			}
		}
	}
	return strings.Join(all, "; ")
}

func (b *builder) duplicate(first, second int32) {
	if len(b.faults) >= maxFaults {
		return
	}
	hint := "keep one of the rows"
	if len(b.unread) > 0 && !b.bare {
		var names []string
		for _, column := range b.unread {
			names = append(names, b.Name(column))
		}
		hint += ", or if they differ in " + fault.Names(names) + ", map that column or select one value of it"
	}
	if b.schema.Index("stand_age") >= 0 && slices.Contains(b.schema.Key, "age_class") {
		if ages := b.table.Floats("stand_age"); ages[first] < ages[second] || ages[first] > ages[second] {
			hint = "they differ in stand_age, so give each its own age_class"
		}
	}
	f := fault.Fault{
		File:    b.File,
		Line:    int(b.lines[second]),
		Problem: fmt.Sprintf("duplicate key: %s is also on line %d", b.describe(first), b.lines[first]),
		Hint:    hint,
	}
	if b.lines[first] == b.lines[second] {
		f.Problem = fmt.Sprintf("duplicate key: %s has more than one figure", b.describe(first))
	}
	b.faults.Add(f)
}

// clash reports two rows that cannot be made one.
func (b *builder) clash(first, second int32, column, problem, hint string) {
	if len(b.faults) >= maxFaults {
		return
	}
	place := b.describe(first)
	if b.lines[first] != b.lines[second] {
		place += fmt.Sprintf(", here and on line %d", b.lines[first])
	}
	b.faults.Add(fault.Fault{
		File:    b.File,
		Line:    int(b.lines[second]),
		Column:  column,
		Problem: place + ": " + problem,
		Hint:    hint,
	})
}

// describe names a row by its key.
func (b *builder) describe(row int32) string {
	var parts []string
	for _, name := range b.schema.Key {
		i := b.schema.Index(name)
		switch c := b.table.Column(i); b.schema.Columns[i].Type {
		case schemas.Text:
			if text := c.Texts.At(int(row)); text != "" {
				parts = append(parts, name+" "+text)
			}
		case schemas.Integer:
			if c.Ints[row] != table.NoInt {
				parts = append(parts, fmt.Sprint(name, " ", c.Ints[row]))
			}
		case schemas.Number:
			parts = append(parts, name+" "+plain(c.Floats[row]))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "the row")
}
