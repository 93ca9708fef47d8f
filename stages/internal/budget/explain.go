package budget

import (
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// explainer writes out the formulas of one year of a land, as the columns declare them.
type explainer struct {
	land         *land
	series, year int
	// notes collects those of the columns and operands that the formula uses.
	notes []string
}

func (k *kernel) explain(_, name string, row int) *derivation.Term {
	series, year := k.out.Locate(row)
	e := &explainer{land: k.lands[series], series: series, year: year}
	formula := e.formula(k.column(name))
	if e.notes == nil {
		return formula
	}
	return derivation.Say(strings.Join(e.notes, " "), formula)
}

// formula returns how a column comes about, or nil if it is NULL.
func (e *explainer) formula(c *boundColumn) *derivation.Term {
	if c.note != "" {
		e.notes = append(e.notes, c.note)
	}
	switch {
	case c.sources != nil:
		return e.sources(c)
	case c.stock != nil:
		return e.change(c.stock)
	case c.asCO2:
		return stage.Emission(e.sum(c))
	}
	return e.sum(c)
}

// cell refers to a year of a column, or is nil if that is NULL. A step on the way is written out in its place.
func (e *explainer) cell(c *boundColumn, year int) *derivation.Term {
	if c.stored.All == nil {
		own := e.year
		e.year = year
		defer func() { e.year = own }()
		return e.formula(c)
	}
	cell := &c.stored.Of(e.series)[year]
	if table.IsNull(*cell) {
		return nil
	}
	return derivation.Cell(cell)
}

func (e *explainer) sources(c *boundColumn) *derivation.Term {
	if !c.isKnown(e.land) {
		return nil
	}
	var totals []*derivation.Term
	for i, s := range c.sumsOf(e.land) {
		var cells []*derivation.Term
		for _, run := range s.runs {
			for series := run.first; series < run.end; series++ {
				figure := &c.bound[i].values.Of(int(series))[e.year]
				if !c.sources[i].sparse || !table.IsNull(*figure) {
					cells = append(cells, derivation.Cell(figure))
				}
			}
		}
		if s.known && (cells != nil || !c.sources[i].sparse) {
			totals = append(totals, derivation.Sum(c.sources[i].name, cells))
		}
	}
	total := derivation.Add(totals...)
	if totals == nil || table.IsNull(total.Value) {
		return nil
	}
	return total
}

func (e *explainer) change(stock *boundColumn) *derivation.Term {
	now := e.cell(stock, e.year)
	before := e.cell(stock, e.year-1)
	if now == nil || before == nil || stock.hasNoChange(e.land) {
		return nil
	}
	return derivation.Sub(now, before)
}

// sum adds the operands that have a figure.
func (e *explainer) sum(c *boundColumn) *derivation.Term {
	var plus, minus []*derivation.Term
	for _, o := range c.operands {
		term := e.cell(o.boundColumn, e.year)
		if term == nil && !c.knownOnly {
			return nil
		}
		if term == nil {
			continue
		}
		if note := c.operandNotes[o.name]; note != "" {
			e.notes = append(e.notes, note)
		}
		if o.sign > 0 {
			plus = append(plus, term)
		} else {
			minus = append(minus, term)
		}
	}
	if plus == nil && minus == nil {
		return nil
	}
	return derivation.Sub(derivation.Add(plus...), minus...)
}
