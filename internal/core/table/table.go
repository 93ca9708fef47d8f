// Package table holds a table in memory as plain Go slices, which kernels index
// directly and Arrow wraps without a copy.
//
// NULL is NaN among numbers, NoInt among integers and "" among texts. A Table
// is any set of rows. A Panel is a set of annual series over the same years,
// the form that the stages of the budget compute in.
package table

import (
	"fmt"
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/spill"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// NoInt is NULL in an integer column.
const NoInt = math.MinInt32

// Null is NULL in a number column.
func Null() float64 { return math.NaN() }

// IsNull reports whether a number is NULL.
func IsNull(v float64) bool { return math.IsNaN(v) }

// FillNull sets every number to NULL.
func FillNull(values []float64) { vector.Fill(values, Null()) }

// Ratio returns a/b, or NULL where b is 0.
func Ratio(a, b float64) float64 {
	if b == 0 {
		return Null()
	}
	return a / b
}

// Is reports whether a value of any column is null, which is that column's NULL.
func Is[T int32 | float64](v, null T) bool { return v == null || IsNull(float64(v)) }

// HasNull reports whether any of a column's values is null, that column's NULL.
func HasNull[T int32 | float64](values []T, null T) bool {
	return FirstNull(values, null) < len(values)
}

// FirstNull returns the position of the first value that is null, or else the number of values.
func FirstNull[T int32 | float64](values []T, null T) int {
	if numbers, ok := any(values).([]float64); ok {
		return vector.FirstNaN(numbers)
	}
	if i := slices.Index(values, null); i >= 0 {
		return i
	}
	return len(values)
}

// FirstKnown returns the position of the first value that is not null, or else the number of values.
func FirstKnown[T int32 | float64](values []T, null T) int {
	i := 0
	for i < len(values) && Is(values[i], null) {
		i++
		if i < len(values) && Is(values[i], null) { // most NULLs stand alone
			i += vector.RunLength(values[i:])
		}
	}
	return i
}

// Add adds two numbers of which either may be NULL, as a sum in SQL does.
func Add(a, b float64) float64 {
	switch {
	case IsNull(a):
		return b
	case IsNull(b):
		return a
	}
	return a + b
}

// Data is a table in either form.
type Data interface {
	Schema() *schemas.Table
	Len() int
	// Rows returns the data row by row. Numbers are shared, not copied.
	Rows() *Table
	// Numbers returns a column's numbers, or nil if it holds none.
	Numbers(column string) []float64
	// Column returns the column at a position of the schema, in the form in which it is held.
	Column(i int) *Column
	// Hash identifies the content.
	Hash() string
	// Inspect returns the Hash, and the first column that holds an infinity, if any does.
	Inspect() (hash, infinite string)
}

// Column holds the values of one column, in the field for its type.
type Column struct {
	Texts  Texts
	Ints   []int32
	Floats []float64
}

// Table is rows under a schema.
type Table struct {
	schema  *schemas.Table
	columns []Column
	n       int
}

// SchemaOf returns the named schema. An unknown name is a programming error.
func SchemaOf(name string) *schemas.Table {
	s := schemas.Named(name)
	if s == nil {
		panic("table: no schema named " + name)
	}
	return s
}

// New returns a table of n rows of NULLs.
func New(schema *schemas.Table, n int) *Table {
	t := &Table{schema: schema, columns: make([]Column, len(schema.Columns))}
	t.Grow(n)
	return t
}

// Of returns a table of n rows that takes over the given columns, one for each
// of the schema's.
func Of(schema *schemas.Table, n int, columns []Column) *Table {
	return &Table{schema: schema, columns: columns, n: n}
}

// Schema returns the table's definition.
func (t *Table) Schema() *schemas.Table { return t.schema }

// Len returns the number of rows.
func (t *Table) Len() int { return t.n }

// Rows returns t.
func (t *Table) Rows() *Table { return t }

// Grow appends n rows of NULLs and returns the index of the first. Slices
// fetched earlier are stale afterwards.
func (t *Table) Grow(n int) int {
	for i, def := range t.schema.Columns {
		c := &t.columns[i]
		switch def.Type {
		case schemas.Text:
			c.Texts.Codes = extend(reserve(t.schema, c.Texts.Codes, n), n, noText)
		case schemas.Integer:
			c.Ints = extend(reserve(t.schema, c.Ints, n), n, NoInt)
		case schemas.Number:
			c.Floats = extend(reserve(t.schema, c.Floats, n), n, Null())
		}
	}
	t.n += n
	return t.n - n
}

// reserve makes room for n more values. Annual series never spill: each batch of regions has its own,
// which must be collected when it is done.
func reserve[T int32 | float64](schema *schemas.Table, s []T, n int) []T {
	if schema.Series {
		return slices.Grow(s, n)
	}
	return spill.Grow(s, n)
}

func extend[T int32 | float64](s []T, n int, value T) []T {
	old := len(s)
	s = slices.Grow(s, n)[:old+n]
	spill.Fill(s[old:], value)
	return s
}

// Column returns the column at a position of the schema.
func (t *Table) Column(i int) *Column { return &t.columns[i] }

// Has reports whether the schema has the column.
func (t *Table) Has(name string) bool { return t.schema.Index(name) >= 0 }

// Texts returns a text column.
func (t *Table) Texts(name string) *Texts {
	return &t.columns[position(t.schema, name, schemas.Text)].Texts
}

// Ints returns an integer column.
func (t *Table) Ints(name string) []int32 {
	return t.columns[position(t.schema, name, schemas.Integer)].Ints
}

// Floats returns a number column.
func (t *Table) Floats(name string) []float64 {
	return t.columns[position(t.schema, name, schemas.Number)].Floats
}

// Numbers returns a column's numbers, or nil if it holds none.
func (t *Table) Numbers(column string) []float64 { return t.columns[t.schema.Index(column)].Floats }

// Filled reports whether the column has any value.
func (t *Table) Filled(name string) bool {
	c := &t.columns[t.schema.Index(name)]
	return slices.ContainsFunc(c.Texts.Codes, func(v int32) bool { return v != noText }) ||
		slices.ContainsFunc(c.Ints, func(v int32) bool { return v != NoInt }) ||
		slices.ContainsFunc(c.Floats, func(v float64) bool { return !IsNull(v) })
}

func position(schema *schemas.Table, name string, kind schemas.Type) int {
	i := schema.Index(name)
	if i < 0 || schema.Columns[i].Type != kind {
		panic(fmt.Sprintf("table: %s has no %s column %s", schema.Name, kind, name))
	}
	return i
}
