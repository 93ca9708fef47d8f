package table

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/schemas"
)

// Rows returns the panel row by row, a series after another.
func (p *Panel) Rows() *Table {
	n := p.Len()
	years := p.Years.Len()
	columns := make([]Column, len(p.columns))
	for i, def := range p.schema.Columns {
		from := p.Column(i)
		to := &columns[i]
		switch {
		case def.Name == "year":
			to.Ints = make([]int32, n)
			for row := 0; row < n; row += years {
				for y := range years {
					to.Ints[row+y] = int32(p.Years.First + y)
				}
			}
		case slices.Contains(p.schema.Key, def.Name):
			to.Texts = Texts{Names: slices.Clip(from.Texts.Names), Codes: make([]int32, 0, n)}
			for _, code := range from.Texts.Codes {
				to.Texts.Codes = extend(to.Texts.Codes, years, code)
			}
		case def.Type == schemas.Text:
			codes := from.Texts.Codes
			to.Texts = Texts{Names: slices.Clip(from.Texts.Names), Codes: extend(codes, n-len(codes), noText)}
		case def.Type == schemas.Integer:
			to.Ints = extend(nil, n, int32(NoInt))
		default:
			to.Floats = extend(from.Floats, n-len(from.Floats), Null())
		}
	}
	return Of(p.schema, n, columns)
}

// Panel is the reverse of Panel.Rows: the table must hold whole series over the years, one after
// another. Numbers are shared, not copied, and a column of NULLs is left out.
func (t *Table) Panel(years Span) *Panel {
	p := &Panel{Years: years, schema: t.schema, columns: make([]Column, len(t.columns))}
	if t.n == 0 {
		return p
	}
	p.series = t.n / years.Len()
	firstRows := make([]int32, p.series)
	for series := range firstRows {
		firstRows[series] = int32(series * years.Len())
	}
	for i, def := range t.schema.Columns {
		from := &t.columns[i]
		to := &p.columns[i]
		switch {
		case def.Type == schemas.Integer:
		case slices.Contains(t.schema.Key, def.Name):
			to.Texts = from.Texts.take(firstRows)
		case !t.Filled(def.Name):
		case def.Type == schemas.Text:
			to.Texts = Texts{Names: slices.Clip(from.Texts.Names), Codes: from.Texts.Codes}
		default:
			to.Floats = from.Floats
		}
	}
	return p
}

// AsPanel returns the data as a panel over the years that it holds, with its
// series in order of first appearance. A year that a series lacks is NULL.
// Unless the data is a panel already, every row is copied, so keep the result.
func AsPanel(data Data) *Panel {
	if p, ok := data.(*Panel); ok {
		return p
	}
	t := data.Rows()
	years := t.Ints("year")
	span := Span{First: 0, Last: -1}
	if t.n > 0 {
		span = Span{First: int(slices.Min(years)), Last: int(slices.Max(years))}
	}
	p := &Panel{Years: span, schema: t.schema, columns: make([]Column, len(t.columns))}
	cells := p.place(t)
	for i, def := range t.schema.Columns {
		if slices.Contains(t.schema.Key, def.Name) || def.Type == schemas.Integer || !t.Filled(def.Name) {
			continue
		}
		from := &t.columns[i]
		to := &p.columns[i]
		if def.Type == schemas.Text {
			to.Texts = Texts{
				Names: slices.Clip(from.Texts.Names),
				Codes: scatter(from.Texts.Codes, cells, p.Len(), noText),
			}
		} else {
			to.Floats = scatter(from.Floats, cells, p.Len(), Null())
		}
	}
	return p
}

// place adds the series of t to p, and returns where each row of t belongs.
func (p *Panel) place(t *Table) []int {
	var keys []*Texts
	for _, name := range t.schema.Key {
		if name != "year" {
			keys = append(keys, t.Texts(name))
		}
	}
	const mostLabels = 8
	var last [mostLabels]int32
	known := map[[mostLabels]int32]int{}
	series := -1
	cells := make([]int, t.n)
	years := t.Ints("year")
	labels := make([]string, len(keys))
	for row := range t.n {
		var key [mostLabels]int32
		for k, c := range keys {
			key[k] = c.Codes[row]
		}
		if series < 0 || key != last {
			if _, ok := known[key]; !ok {
				for k, c := range keys {
					labels[k] = c.At(row)
				}
				known[key] = p.Add(labels...)
			}
			series = known[key]
			last = key
		}
		cells[row] = series*p.Years.Len() + int(years[row]) - p.Years.First
	}
	return cells
}

// scatter returns n cells with each value in its own, and null in the others.
func scatter[T int32 | float64](values []T, cells []int, n int, null T) []T {
	out := extend(nil, n, null)
	for row, cell := range cells {
		out[cell] = values[row]
	}
	return out
}
