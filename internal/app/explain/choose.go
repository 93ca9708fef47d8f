package explain

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// choice is the rows that a request names: one, or several to be summed.
type choice struct {
	*source
	column schemas.Column
	rows   []int
	key    string
	notes  []string
}

func (c *choice) cell(i int) cell {
	return cell{source: c.source, row: c.rows[i], column: c.column.Name}
}

// sum adds the figures as SQL would. It is NULL if they all are.
func (c *choice) sum() *derivation.Term {
	var cells []*derivation.Term
	for i := range c.rows {
		if pointer := c.cell(i).pointer(); !table.IsNull(*pointer) {
			cells = append(cells, derivation.Cell(pointer))
		}
	}
	if cells == nil {
		return derivation.Number(table.Null())
	}
	return derivation.Sum("", cells)
}

// byRegions yields the chosen rows a region at a time.
func (c *choice) byRegions() iter.Seq2[string, []int] {
	return func(yield func(string, []int) bool) {
		regions := c.source.rows.Texts("region")
		for rest := c.rows; len(rest) > 0; {
			n := 1
			for n < len(rest) && regions.Codes[rest[n]] == regions.Codes[rest[0]] {
				n++
			}
			if !yield(regions.At(rest[0]), rest[:n]) {
				return
			}
			rest = rest[n:]
		}
	}
}

// Figures lists the TABLE.COLUMN of each quantity that a run stored.
func Figures(run manifest.Run) []string {
	var names []string
	for _, name := range tablesOf(run) {
		for _, c := range table.SchemaOf(name).Columns {
			if c.Type == schemas.Number {
				names = append(names, name+"."+c.Name)
			}
		}
	}
	return names
}

func tablesOf(run manifest.Run) []string {
	var names []string
	for _, t := range schemas.All() {
		if !t.Hidden && catalog.Has(run, t.Name) {
			names = append(names, t.Name)
		}
	}
	return names
}

func columnNames(schema *schemas.Table) []string {
	names := make([]string, len(schema.Columns))
	for i, c := range schema.Columns {
		names[i] = c.Name
	}
	return names
}

// keyOf returns the key, or else every column that holds no quantity.
func keyOf(schema *schemas.Table) []string {
	if schema.Key != nil {
		return schema.Key
	}
	return slices.DeleteFunc(columnNames(schema), func(name string) bool {
		return schema.Columns[schema.Index(name)].Type == schemas.Number
	})
}

func (r *replay) choose(request Request) (*choice, error) {
	name, column, qualified := strings.Cut(strings.ToLower(request.Figure), ".")
	if !qualified {
		like := slices.DeleteFunc(Figures(r.run), func(f string) bool {
			return !strings.HasSuffix(f, "."+name) && !strings.HasPrefix(f, name+".")
		})
		if len(like) == 0 {
			like = []string{"national_budget.net_co2_t"}
		}
		return nil, fault.Newf("%q is not TABLE.COLUMN", request.Figure).
			WithHint("write it as in %s", fault.Names(like))
	}
	if r.writer(name) != nil && len(r.run.Tables[name]) == 0 {
		return nil, fault.Newf("the run computed %s but did not store it", name).
			WithHint("explain a figure of budget, whose working passes through it, or change storage in the config")
	}
	if tables := tablesOf(r.run); !slices.Contains(tables, name) {
		tables = append(tables, slices.Sorted(maps.Keys(r.run.UserTables))...)
		return nil, fault.Newf("the run has no table %q", name).WithHint("%s", fault.Suggest(name, tables))
	}

	schema := table.SchemaOf(name)
	if schema.Index(column) < 0 {
		return nil, fault.Newf("%s has no column %q", name, column).
			WithHint("%s", fault.Suggest(column, columnNames(schema)))
	}
	conditions, err := parseWhere(request.Where, schema)
	if err != nil {
		return nil, err
	}
	stored, err := r.candidates(schema, column, conditions)
	if err != nil {
		return nil, err
	}
	c := &choice{source: stored, column: schema.Columns[schema.Index(column)]}
	return c, c.narrow(conditions)
}

// distinct lists the values of a column among the chosen rows.
func (c *choice) distinct(column string) []string {
	var values []string
	seen := map[string]bool{}
	for _, row := range c.rows {
		if text := cmp.Or(c.source.rows.Text(row, column), "NULL"); !seen[text] {
			seen[text] = true
			values = append(values, text)
		}
	}
	return values
}

func (c *choice) keep(by condition) error {
	t := c.source.rows
	kept := slices.DeleteFunc(slices.Clone(c.rows), func(row int) bool { return t.Text(row, by.column) != by.value })
	if len(kept) > 0 {
		c.rows = kept
		return nil
	}
	hint := fault.Suggest(by.value, c.distinct(by.column))
	if t.Schema().Columns[t.Schema().Index(by.column)].Type == schemas.Integer {
		var numbers []int
		for _, row := range c.rows {
			if n := t.Ints(by.column)[row]; n != table.NoInt {
				numbers = append(numbers, int(n))
			}
		}
		slices.Sort(numbers)
		if numbers != nil {
			hint = "it has " + fault.Years(slices.Compact(numbers))
		}
	}
	return fault.Newf("%s has no such row with %s=%s", c.name(), by.column, cmp.Or(by.value, "NULL")).
		WithHint("%s", hint)
}

// shownChoices bounds the values of a column that a note offers.
const shownChoices = 8

// narrow applies the conditions. It takes the latest year if they name none. Over
// the rest of the key it sums where that has a meaning, and else takes the first row.
func (c *choice) narrow(conditions []condition) error {
	t := c.source.rows
	schema := c.source.rows.Schema()
	if t.Len() == 0 {
		return fault.Newf("%s has no rows", schema.Name)
	}
	for row := range t.Len() {
		c.rows = append(c.rows, row)
	}
	for _, by := range conditions {
		if err := c.keep(by); err != nil {
			return err
		}
	}
	if slices.Contains(schema.Key, "year") && len(c.distinct("year")) > 1 {
		years := t.Ints("year")
		latest := t.Text(slices.MaxFunc(c.rows, func(a, b int) int { return cmp.Compare(years[a], years[b]) }), "year")
		c.notes = append(c.notes, "This is the latest year; --where year=YEAR names another.")
		if err := c.keep(condition{"year", latest}); err != nil {
			return err
		}
	}

	var fixed, open, choices []string
	for _, column := range keyOf(schema) {
		values := c.distinct(column)
		if len(values) == 1 {
			fixed = append(fixed, column)
			continue
		}
		if len(values) > shownChoices {
			values = append(values[:shownChoices], "...")
		}
		open = append(open, column)
		choices = append(choices, column+" ("+strings.Join(values, ", ")+")")
	}
	c.key = t.Label(c.rows[0], fixed...)
	if len(c.rows) == 1 {
		return nil
	}
	if !table.Additive(schema, c.column.Name) {
		c.notes = append(c.notes, fmt.Sprintf("This is the first of %d rows; --where names another, by %s.",
			len(c.rows), strings.Join(choices, "; ")))
		c.rows = c.rows[:1]
		c.key = t.Label(c.rows[0], keyOf(schema)...)
		return nil
	}
	if table.IsByGas(schema, c.column.Name) && slices.Contains(open, "gas") {
		gases := fault.Names(c.distinct("gas"))
		return fault.Newf("tonnes of different gases do not add up: these rows have %s", gases).
			WithHint("name one, as in --where gas=CH4, or explain emissions.co2e_t")
	}
	c.notes = append(c.notes,
		fmt.Sprintf("This is the sum of %d rows, over %s.", len(c.rows), strings.Join(open, ", ")))
	return nil
}
