package table

import (
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// Lazy is a number column of a panel, for kernels that scale and add whole series.
//
// Most series of biomass are a factor times a volume, and most of a cell's litter a rate times one of those.
// In a table that is not stored, such a series is kept as that product until something asks for its years.
// Its sums have the same bits, and a batch of cells takes about half the memory.
type Lazy struct {
	// series holds the figures, unless products does.
	series   Series
	products []vector.Product
	// isOwn tells the products that are 1 × 1 × the series' own memory.
	isOwn []bool
	arena *Arena
	// chosen is scratch.
	chosen []vector.Product
}

// ReserveLazy is Reserve for a kernel that sets every series through the Lazy.
func (p *Panel) ReserveLazy(name string) *Lazy {
	if !p.arena.IsUnstored(p.schema.Name) {
		return &Lazy{series: p.Reserve(name)}
	}
	if p.lazy == nil {
		p.lazy = map[int]*Lazy{}
	}
	l := newProducts(p.series, p.Years, p.arena)
	p.lazy[position(p.schema, name, schemas.Number)] = l
	return l
}

// newProducts returns a column of so many series, of which none has been set.
func newProducts(count int, years Span, arena *Arena) *Lazy {
	return &Lazy{
		series:   Series{years: years.Len()},
		products: make([]vector.Product, count),
		isOwn:    make([]bool, count),
		arena:    arena,
	}
}

// Lazy returns a number column for reading, or nil if it is all NULL.
func (p *Panel) Lazy(name string) *Lazy {
	if l := p.lazy[p.schema.Index(name)]; l != nil {
		return l
	}
	if values := p.Values(name); values.All != nil {
		return &Lazy{series: values}
	}
	return nil
}

// LazyWithin returns some years of a number column for reading. A column that is all NULL has them too.
func (p *Panel) LazyWithin(name string, years Span) *Lazy {
	whole := p.Lazy(name)
	if whole != nil && years == p.Years {
		return whole
	}
	nulls := make([]float64, years.Len())
	FillNull(nulls)
	part := newProducts(p.series, years, nil)
	for i := range part.products {
		values := nulls
		if whole != nil {
			values = whole.Of(i)[years.First-p.Years.First:][:years.Len():years.Len()]
		}
		part.own(i, values)
	}
	return part
}

// workOut makes the column at a position of the schema an ordinary one, if it is lazy.
func (p *Panel) workOut(column int) {
	l := p.lazy[column]
	if l == nil {
		return
	}
	all := Series{All: p.arena.Zeros(p.Len()), years: p.Years.Len()}
	for i, product := range l.products {
		if isSet := product.Of != nil; isSet {
			vector.AddProducts(all.Of(i), product)
		}
	}
	*l = Lazy{series: all}
	p.columns[column].Floats = all.All
	delete(p.lazy, column)
}

// workedOut returns all columns, with none left lazy.
func (p *Panel) workedOut() []Column {
	for column := range p.lazy {
		p.workOut(column)
	}
	return p.columns
}

// Of returns the years of one series, which its kernel may change. It alone accepts a nil Lazy, and then gives nil.
// It works out a product, so a lazy column serves one goroutine, as its arena does.
func (l *Lazy) Of(i int) []float64 {
	switch {
	case l == nil:
		return nil
	case l.products == nil:
		return l.series.Of(i)
	case !l.isOwn[i]:
		values := l.arena.Zeros(l.series.years)
		if isSet := l.products[i].Of != nil; isSet {
			vector.AddProducts(values, l.products[i])
		}
		l.own(i, values)
	}
	return l.products[i].Of
}

func (l *Lazy) own(i int, values []float64) {
	l.products[i] = vector.Product{Outer: 1, Inner: 1, Of: values}
	l.isOwn[i] = true
}

// Set makes series i a factor times some values, which must not change afterwards.
func (l *Lazy) Set(i int, factor float64, values []float64) {
	if l.products == nil {
		vector.ScaleTo(l.series.Of(i), factor, values)
		return
	}
	l.products[i] = vector.Product{Outer: 1, Inner: factor, Of: values}
	l.isOwn[i] = false
}

// SetScaled makes series i a factor times series j of a column that is complete.
func (l *Lazy) SetScaled(i int, factor float64, from *Lazy, j int) {
	if l.products != nil {
		l.products[i] = from.scaled(factor, j)
		l.isOwn[i] = false
		return
	}
	values := l.Of(i)
	clear(values)
	from.AddScaledTo(values, factor, j)
}

// scaled returns a factor times series i. A product that has two factors already is worked out first,
// since joining two of the three would change the rounding.
func (l *Lazy) scaled(factor float64, i int) vector.Product {
	if l.products == nil || l.products[i].Outer != 1 {
		return vector.Product{Outer: factor, Inner: 1, Of: l.Of(i)}
	}
	return vector.Product{Outer: factor, Inner: l.products[i].Inner, Of: l.products[i].Of}
}

// AddScaledTo adds a factor times series i to a sum.
func (l *Lazy) AddScaledTo(sum []float64, factor float64, i int) {
	if l.products == nil {
		vector.AddScaled(sum, factor, l.series.Of(i))
		return
	}
	vector.AddProducts(sum, l.scaled(factor, i))
}

// AddEachTo adds each of some series in turn to a sum.
func (l *Lazy) AddEachTo(sum []float64, series []int32) {
	if l.products == nil {
		for _, i := range series {
			vector.AddScaled(sum, 1, l.series.Of(int(i)))
		}
		return
	}
	l.chosen = l.chosen[:0]
	for _, i := range series {
		l.chosen = append(l.chosen, l.products[i])
	}
	vector.AddProducts(sum, l.chosen...)
}

// AddTo adds each series from first up to end to a sum.
func (l *Lazy) AddTo(sum []float64, first, end int) {
	if l.products == nil {
		years := l.series.years
		vector.AddRows(sum, l.series.All[first*years:end*years])
		return
	}
	vector.AddProducts(sum, l.products[first:end]...)
}
