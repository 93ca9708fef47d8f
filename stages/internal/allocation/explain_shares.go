package allocation

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
)

// shareKey names a share, a weight or the sum of the weights, of one step for one cell.
type shareKey struct {
	step     *step
	parent   cell
	code     int32 // open for the sum of the weights
	year     int
	hasTrees bool
	weight   bool
}

// fractionKey names the fraction of a row that goes to a cell, or to all cells.
type fractionKey struct {
	f      *inputColumn
	row    int32
	target cell
	all    bool
}

// split is how a step divides a cell in a year.
type split struct {
	shares []share
	// by names what the shares come from.
	by string
	// tables has the series of each share table that apply. Without share tables, it has those of borrowed.
	tables   [][]*weightSeries
	borrowed *weights
}

// splitOf returns the split that a share or a weight is a part of, which it works out once.
func (e *explainer) splitOf(key shareKey) *split {
	key = shareKey{step: key.step, parent: key.parent, year: key.year, hasTrees: key.hasTrees}
	if e.splits[key] != nil {
		return e.splits[key]
	}
	s := key.step
	found := &split{}
	e.splits[key] = found
	found.shares, found.by, _ = e.sharesOf(s, key.parent, key.year, key.hasTrees)
	for _, t := range s.tables {
		found.tables = append(found.tables, t.choose(key.parent, key.year))
	}
	used := slices.IndexFunc(s.fallbacks, func(f fallback) bool { return f.name == found.by })
	if used < 0 {
		return found
	}

	w := s.fallbacks[used].by(s.column)
	like := key.parent
	if !slices.ContainsFunc(w.of(like, key.year), func(sh share) bool { return e.usable(s, sh, key.hasTrees) }) {
		like = like.keep(1 << region)
	}
	found.borrowed = w
	found.tables = [][]*weightSeries{w.choose(like, key.year)}
	return found
}

// fraction returns the product of the shares that lead from a row to a cell, or
// nil if the row is not split. Several ways may lead to treeless land.
func (e *explainer) fraction(f *inputColumn, row int32, target cell, year int) *derivation.Term {
	return e.fractions.Get(fractionKey{f: f, row: row, target: target}, func() *derivation.Term {
		var ways []*derivation.Term
		var follow func(c cell, steps []step, product *derivation.Term)
		follow = func(c cell, steps []step, product *derivation.Term) {
			if e.names.treeless(c) {
				c = e.asTreeless(piece{cell: c}).cell
			}
			if len(steps) == 0 {
				if c.meets(target) && e.names.treeless(c) == e.names.treeless(target) {
					ways = append(ways, product)
				}
				return
			}
			s := &steps[0]
			if c[s.column] != open {
				follow(c, steps[1:], product)
				return
			}
			key := shareKey{step: s, parent: c, year: year, hasTrees: f.column != "area_ha"}
			shares := e.splitOf(key).shares
			for _, sh := range shares {
				c[s.column] = sh.code
				if sh.code == target[s.column] || s.column >= species && e.names.treeless(target) {
					follow(c, steps[1:], derivation.Mul(product, e.share(key, shares, sh)))
				}
			}
		}
		follow(f.cellOf(int(row)), f.steps, nil)
		if len(ways) == 1 {
			return ways[0]
		}
		return derivation.Add(ways...)
	})
}

// share is one weight of a step over the sum of them all.
func (e *explainer) share(key shareKey, all []share, own share) *derivation.Term {
	column := stage.StratumColumns[key.step.column]
	subject := func(code int32) string {
		return e.names.name(key.step.column, code) + " in " + e.names.describe(key.parent)
	}
	weight := func(sh share) *derivation.Term {
		key := key
		key.code = sh.code
		key.weight = true
		return e.shares.Get(key, func() *derivation.Term {
			formula, note := e.weight(key)
			if formula.Kind == derivation.KindCell {
				return formula
			}
			return derivation.Step("weight", "", formula).Of(subject(sh.code), key.year).Say(note).Equals(sh.weight)
		})
	}
	key.code = open
	sum := e.shares.Get(key, func() *derivation.Term {
		var weights []*derivation.Term
		for _, sh := range all {
			weights = append(weights, weight(sh))
		}
		return derivation.Sum("weights", weights)
	})
	key.code = own.code
	return e.shares.Get(key, func() *derivation.Term {
		return derivation.Step(column+" share", "", derivation.Div(weight(own), sum)).Of(subject(own.code), key.year)
	})
}

// weight is the product of a step's share tables, or else what sharesOf borrows.
func (e *explainer) weight(key shareKey) (product *derivation.Term, note string) {
	split := e.splitOf(key)
	w := split.borrowed
	fromTable := func(sh share, _ cell) *derivation.Term {
		return derivation.Cell(&e.allocator.shares.Floats("share")[sh.row])
	}
	if w == nil {
		for _, chosen := range split.tables {
			product = derivation.Mul(product, weightOf(chosen, key, fromTable))
		}
		return product, "From the share tables, interpolated between their years. Several tables are multiplied."
	}

	fromInventory := func(sh share, c cell) *derivation.Term {
		if w.reported {
			return e.reported(w.from, sh.row)
		}
		return e.measured(w.from, piece{cell: c, row: sh.row}).As("split figure").
			Of(e.names.describe(c), w.from.year(sh.row))
	}
	note = "No share table splits this, so it follows " + split.by + ", interpolated between their years."
	return weightOf(split.tables[0], key, fromInventory), note
}

// weightOf is the derivation of weights.of for one code, from the series that it chooses.
func weightOf(chosen []*weightSeries, key shareKey, termOf func(share, cell) *derivation.Term) *derivation.Term {
	var parts []*derivation.Term
	for _, s := range chosen {
		own := s.condition
		own[key.step.column] = key.code
		if key.step.column == region && own != s.condition {
			continue
		}
		parts = append(parts, derivation.Interpolate(s.years, key.year, func(i int) *derivation.Term {
			var terms []*derivation.Term
			shares := s.shares[i]
			for j, sh := range shares {
				isRepeat := j > 0 && shares[j-1].row == sh.row && shares[j-1].code == sh.code
				if sh.code == key.code && !isRepeat {
					terms = append(terms, termOf(sh, own))
				}
			}
			return derivation.Add(terms...)
		}))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	for i, part := range parts {
		if !part.IsOperand() {
			parts[i] = derivation.Step("part of a weight", "", part).Of("", key.year)
		}
	}
	return derivation.Sum("parts", parts)
}
