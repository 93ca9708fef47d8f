package table

import (
	"github.com/forestcarbon/forestcarbon/internal/base/spill"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// Span is a range of years, both ends included.
type Span struct{ First, Last int }

// Len returns the number of years.
func (s Span) Len() int { return s.Last - s.First + 1 }

// Has reports whether the year is in the span.
func (s Span) Has(year int) bool { return s.First <= year && year <= s.Last }

// Panel is a table whose key is text columns and year, held as one series of
// consecutive years for each combination of those texts. Labels are stored once
// a series, so binding costs nothing per year.
type Panel struct {
	Years Span

	schema *schemas.Table
	series int
	// columns has a code for each series in a label, and a value for each series and year in any
	// other column, which is nil if it is all NULL.
	columns []Column
	// labels points at the text columns of the key, once a series has been added.
	labels []*keyColumn
	// arena is nil unless the columns lie in one.
	arena *Arena
	// lazy holds, by position, the columns whose figures have not been worked out.
	lazy map[int]*Lazy
}

// NewPanel returns a panel with no series.
func NewPanel(name string, years Span) *Panel {
	schema := SchemaOf(name)
	return &Panel{Years: years, schema: schema, columns: make([]Column, len(schema.Columns))}
}

// Schema returns the table's definition.
func (p *Panel) Schema() *schemas.Table { return p.schema }

// Len returns the number of rows.
func (p *Panel) Len() int { return p.series * p.Years.Len() }

// Count returns the number of series.
func (p *Panel) Count() int { return p.series }

// Locate returns the series of a row, and its year as counted from the first.
func (p *Panel) Locate(row int) (series, y int) { return row / p.Years.Len(), row % p.Years.Len() }

// Column returns the column at a position of the schema. A label has a code for each series. The year
// has no values, and neither has a column that is all NULL.
func (p *Panel) Column(i int) *Column {
	p.workOut(i)
	return &p.columns[i]
}

// Add appends a series, with a label for each text column of the key in the
// key's order, and returns its number. Add every series before asking for values.
func (p *Panel) Add(labels ...string) int {
	if p.labels == nil {
		for _, name := range p.schema.Key {
			if name != "year" {
				p.labels = append(p.labels, &keyColumn{Texts: p.Labels(name)})
			}
		}
	}
	series := p.series
	for i, l := range p.labels {
		if series == cap(l.Codes) {
			l.Codes = append(room[int32](p, 2*series+1)[:0], l.Codes...)
		}
		l.Codes = l.Codes[:series+1]
		code, isRecent := l.recall(labels[i])
		if !isRecent {
			code = l.remember(labels[i])
		}
		l.Codes[series] = code
	}
	p.series++
	return series
}

// room returns n values for a column. They are zeros, unless the panel lies in an arena.
func room[T int32 | float64](p *Panel, n int) []T {
	if p.arena == nil {
		return make([]T, n)
	}
	return borrow[T](p.arena, n)
}

// Labels returns a text column of the key, with a code for each series.
func (p *Panel) Labels(name string) *Texts {
	return &p.columns[position(p.schema, name, schemas.Text)].Texts
}

// Series is a number column of a panel. The zero Series is a column of NULLs.
type Series struct {
	// All holds the values series by series.
	All   []float64
	years int
}

// Of returns the years of one series, or nil if the column is all NULL.
func (s Series) Of(series int) []float64 {
	if s.All == nil {
		return nil
	}
	first := series * s.years
	end := first + s.years
	return s.All[first:end:end]
}

// Values returns a number column for reading.
func (p *Panel) Values(name string) Series {
	return Series{All: p.Column(position(p.schema, name, schemas.Number)).Floats, years: p.Years.Len()}
}

// Numbers returns a column's numbers, or nil if it holds none.
func (p *Panel) Numbers(column string) []float64 { return p.Column(p.schema.Index(column)).Floats }

// Make allocates a number column of zeros and returns it. A column that is never
// made is NULL.
func (p *Panel) Make(name string) Series {
	p.columns[position(p.schema, name, schemas.Number)].Floats = p.arena.Zeros(p.Len())
	return p.Values(name)
}

// Reserve is Make for a kernel that sets every value, and saves clearing the memory of a large run twice.
// In an arena the values may be anything. Elsewhere they are NULL, so that a test shows any that is not set.
func (p *Panel) Reserve(name string) Series {
	numbers := room[float64](p, p.Len())
	if p.arena == nil {
		FillNull(numbers)
	}
	p.columns[position(p.schema, name, schemas.Number)].Floats = numbers
	return p.Values(name)
}

// Share makes a number column the very numbers of another.
func (p *Panel) Share(name, of string) Series {
	p.columns[position(p.schema, name, schemas.Number)].Floats = p.Numbers(of)
	return p.Values(name)
}

// Notes returns a text column outside the key, with a code for each row. It has
// no codes if it is all NULL.
func (p *Panel) Notes(name string) *Texts { return p.Labels(name) }

// MakeNotes allocates a text column outside the key, all NULL, and returns it.
func (p *Panel) MakeNotes(name string) *Texts {
	c := p.Notes(name)
	c.Codes = room[int32](p, p.Len())
	spill.Fill(c.Codes, noText)
	return c
}
