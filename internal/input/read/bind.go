package read

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// binding fills one column of the table.
type binding struct {
	def *schemas.Column
	config.Column
	// from is the file's column, or -1 for the config's value.
	from int
	unit conversion
	// rowUnits lists what the file's columns of units say of the figures, by their cells in rowUnitKeys.
	rowUnits    []rowUnit
	rowUnitKeys []string
	// takesRowUnits is set if each row's figure is converted by what those columns say.
	takesRowUnits bool
	// unitSettled is set once the unit has been compared with the one that the file states.
	unitSettled bool
	// unitsCell is the column's cell in a row of units.
	unitsCell string
	// girth is set if the file has girths for our diameters.
	girth bool
	// firstLabels holds the unread cells of the first row that has the column's figure.
	firstLabels []string
	// codes lists the figures that are written like a code for missing.
	codes []codeLike
	// labelled is set if a year is taken from a label.
	labelled bool
	// sparse is set if a row without this figure is a gap, not a fault.
	sparse bool

	where filters
	// rank is that of the current row by where, and ranks that of each row.
	rank  int
	ranks []int32

	// recoded lists the values that recode names, and targets their new names.
	recoded, totals, parts *valueList
	targets                []string
	// order remembers what each of cells came to, and last the latest.
	cells []string
	index table.Index[string]
	order []*label
	last  *label
	// rowLabels holds the position in order of each row's label, where recode may hide it.
	rowLabels []int32

	reported []string
	out      table.Column
}

var stratumColumns = []string{"region", "soil_type", "species", "age_class"}

// sums reports whether figures are added where recode gives rows one name.
func (c *binding) sums() bool {
	return len(c.targets) > 0 && (slices.Contains(stratumColumns, c.def.Name) || c.def.Name == "compartment")
}

// isAmount reports whether the column is in cubic metres, hectares or tonnes.
func (c *binding) isAmount() bool {
	unit := strings.TrimSuffix(c.def.Unit, "/yr")
	base, _, _ := strings.Cut(unit, " ")
	return !strings.Contains(unit, "/") && (base == "m3" || base == "ha" || base == "t" || base == "kt")
}

// additive reports whether the column's figures can be added, as means and
// ratios cannot.
func (c *binding) additive() bool { return c.isAmount() || c.def.Name == "share" }

func (b *builder) binding(name string) *binding {
	if i := slices.IndexFunc(b.bindings, func(c *binding) bool { return c.def.Name == name }); i >= 0 {
		return b.bindings[i]
	}
	return nil
}

// fillable lists the schema's columns that a file may fill.
func (b *builder) fillable() []string {
	var names []string
	for _, c := range b.schema.Columns {
		if c.Name != "file" && c.Name != "line" {
			names = append(names, c.Name)
		}
	}
	return names
}

// bind finds each column's source: the config's mapping, else the file's column
// of the same name.
func (b *builder) bind(in config.Input) {
	fillable := b.fillable()
	mapped := b.mappedColumns(in.Columns, fillable)

	var used []int
	for _, name := range in.Ignore {
		used = append(used, b.need(name))
	}
	ignored := slices.Clone(used)
	b.selected = b.filters(in.Select)
	b.numbers.columns = []int{}
	for _, name := range fillable {
		column, listed := mapped[name]
		c := &binding{def: &b.schema.Columns[b.schema.Index(name)], Column: column, from: -1}
		from := b.Column(name)
		switch {
		case c.Value != "" && c.From != "":
			b.failf(0, "keep one", "the config gives the column %s both from and value", name)
			continue
		case c.Value != "":
		case listed || from >= 0 && !slices.Contains(ignored, from):
			c.from = b.need(cmp.Or(c.From, name))
			if c.from < 0 {
				continue
			}
		case c.def.Default != "":
			c.Value = c.def.Default
		case c.def.Required:
			b.faults.Add(fault.Fault{
				File:    b.File,
				Line:    b.HeaderLine,
				Column:  name,
				Problem: "the column is missing",
				Hint:    b.hintMissing(name),
			})
			continue
		default:
			continue
		}
		b.prepare(c)
		b.bindings = append(b.bindings, c)
		used = append(used, c.from)
		for _, f := range c.where {
			used = append(used, f.keep.column)
		}
	}

	for _, f := range b.selected {
		if len(f.keep.cells) == 1 {
			used = append(used, f.keep.column)
		}
	}
	b.findUnitColumns(ignored)
	for _, c := range b.bindings {
		if c.takesRowUnits {
			for _, u := range b.unitColumns {
				if u.column >= len(b.Variables) {
					used = append(used, u.column)
				}
			}
		} else if c.def.Type == schemas.Number {
			b.checkMultipliers(c)
		}
	}
	b.findUnread(used)
}

// mappedColumns returns the config's entries by the column that each fills.
func (b *builder) mappedColumns(entries []config.Column, fillable []string) map[string]config.Column {
	mapped := map[string]config.Column{}
	for _, c := range entries {
		if _, twice := mapped[c.Name]; twice {
			b.failf(0, "keep one entry", "the config fills the column %s twice", c.Name)
		} else if !slices.Contains(fillable, c.Name) {
			b.failf(0, fault.Suggest(c.Name, fillable),
				"the config fills the column %q, which the table %s does not have", c.Name, b.schema.Name)
		}
		mapped[c.Name] = c
	}
	return mapped
}

func (b *builder) hintMissing(name string) string {
	nearest, likely := fault.Nearest(name, b.names())
	switch {
	case b.bare && likely && b.schema.Index(nearest) < 0:
		return fmt.Sprintf("if %q is meant, rename it", nearest)
	case b.bare:
		return "add it; the header has " + fault.Names(b.names())
	case len(b.Header) == 1:
		return fmt.Sprintf("the header reads as one column, %q: set separator or header_line", excerpt(b.Header))
	case name == "year" && len(b.YearColumns()) > 0:
		return "the years lie across the columns: add across: {} and name the column value under columns"
	case likely && b.schema.Index(nearest) < 0:
		return fmt.Sprintf("if %q is meant, rename it or add columns: [{name: %s, from: %q}]", nearest, name, nearest)
	}
	return "add it, or map one of " + fault.Names(b.names()) + " to it under columns, as forestcarbon inspect suggests"
}

// prepare resolves a binding's settings against the sheet.
func (b *builder) prepare(c *binding) {
	name := c.def.Name
	isNumber := c.def.Type == schemas.Number
	holdsYear := c.def.Type == schemas.Integer && strings.HasSuffix(name, "year")
	refuse := func(key string, misplaced bool) {
		if misplaced {
			b.faults.Add(fault.Fault{
				File:    b.File,
				Column:  name,
				Problem: "the config's " + key + " has no meaning for this column",
				Hint:    "remove it",
			})
		}
	}
	refuse("unit", c.Unit != "" && !isNumber)
	refuse("where", len(c.Where) > 0 && !isNumber)
	refuse("combine", c.Combine != "" && len(c.Where) == 0)
	refuse("take", c.Take != "" && !holdsYear)
	refuse("recode", len(c.Recode) > 0 && (isNumber || c.from < 0))
	isKeyText := c.def.Type == schemas.Text && c.from >= 0 && slices.Contains(b.schema.Key, name)
	refuse("total", len(c.Total)+len(c.Parts) > 0 && !isKeyText)

	// Without a unit in the config, the numbers are taken as they are.
	c.unit.factor = 1
	c.where = b.filters(c.Where)
	c.sparse = isNumber && (c.where != nil || c.from >= 0 && c.from == b.valueColumn)
	c.labelled = holdsYear && (c.From != "" || c.Take != "" || b.valueColumn >= 0)
	if c.Take == "" && (name == "first_year" || name == "last_year") {
		c.Take = strings.TrimSuffix(name, "_year")
	}

	var recoded []string
	for _, r := range c.Recode {
		for _, value := range r.From {
			if slices.Contains(recoded, value) || slices.Contains(c.Total, value) {
				b.failf(0, "list it once", "the config lists %q twice for the column %s", value, name)
			}
			recoded = append(recoded, value)
			c.targets = append(c.targets, r.To)
		}
	}
	column := max(c.from, 0)
	c.recoded = b.valueList(column, recoded)
	c.totals = b.valueList(column, c.Total)
	c.parts = b.valueList(column, c.Parts)
	if isNumber {
		if v, err := strconv.ParseFloat(c.Value, 64); err == nil {
			c.Value = b.numbers.stored(strconv.FormatFloat(v, 'e', -1, 64)) // a form that is never ambiguous
		}
		b.numbers.columns = append(b.numbers.columns, c.from)
		b.prepareUnit(c)
		b.prepareGirth(c)
		b.numbers.amounts = b.numbers.amounts || c.from >= 0 && c.isAmount()
	}
}

func (b *builder) prepareUnit(c *binding) {
	if c.Unit == "" {
		return
	}
	var problem *fault.Fault
	c.unit, problem = convert(c.Unit, c.def.Unit)
	if problem != nil {
		problem.Column = c.def.Name
		b.fail(problem)
	}
}

// findUnread reports the columns that nothing uses.
func (b *builder) findUnread(used []int) {
	for i, name := range b.Header {
		switch {
		case slices.Contains(used, i) || name == "" || b.Format == "rwl" || b.Format == "crn" && name == "series":
		case i == b.valueColumn && len(b.faults) == 0:
			b.failf(0, "add an entry such as {name: "+b.firstNumberColumn()+", from: "+name+"} under columns",
				"the config does not say what the figures are")
		case b.Variables != nil && (i > b.valueColumn || i < b.valueColumn && len(b.Variables[i].Categories) == 1):
		case isRemark(name):
		default:
			b.unread = append(b.unread, i)
			b.Unread = append(b.Unread, name)
		}
	}
	if b.Format != "crn" {
		b.noteUnread(slices.DeleteFunc(b.fillable(), func(name string) bool { return b.binding(name) != nil }))
	}
}

func (b *builder) firstNumberColumn() string {
	for _, c := range b.schema.Columns {
		if c.Type == schemas.Number && c.Name != "stand_age" {
			return c.Name
		}
	}
	return "COLUMN"
}
