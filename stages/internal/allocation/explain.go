package allocation

import (
	"cmp"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// explainer gives the derivation of the allocated tables.
type explainer struct {
	*allocator
	// kept lists the cells that each row of an input was split to.
	kept    map[*inputColumn]rowPieces
	shares  derivation.Memo[shareKey]
	volumes derivation.Memo[[2]int]
	// fractions holds what a row gives to a cell, and with no cell what it gives in all.
	fractions derivation.Memo[fractionKey]
	// splits holds each step's split of a cell, which all the parts of that cell rest on.
	splits map[shareKey]*split
	// sharing lists the groups that share each row of a flow.
	sharing map[*flow]map[int32][]*group
	// stratumOf gives the cell of a row of allocated_inventory.
	stratumOf func(row int) cell
}

func (e *explainer) explain(name, column string, row int) *derivation.Term {
	if e.kept == nil {
		e.kept = map[*inputColumn]rowPieces{}
		e.splits = map[shareKey]*split{}
		e.sharing = map[*flow]map[int32][]*group{}
		e.stratumOf = e.names.cells(e.out.Table)
		e.index(&e.volume.inputColumn, e.volume.pieces)
		e.index(&e.area.inputColumn, e.area.pieces)
		for _, w := range e.flows {
			e.index(&w.inputColumn, w.pieces)
			e.indexGroups(w)
		}
	}
	if name == "allocated_inventory" {
		return e.inventory(column, row)
	}
	if name == areaTable {
		origin := e.areas.origins[row]
		return e.surveyed(e.area, origin.survey, origin.stratum)
	}
	w := e.flows[slices.IndexFunc(e.flows, func(w *flow) bool { return w.out.Schema().Name == name })]
	p := w.pieces[row]
	year := int(w.out.Ints("year")[row])
	if column == "base_volume_m3" || column == "base_area_ha" {
		return e.base(w, strings.TrimPrefix(column, "base_"), row, year)
	}
	given := func(row int32) *derivation.Term { return e.drained(column, row) }
	if name == "allocated_increment" {
		given = e.measuredIncrement
	}
	return e.piece(&w.inputColumn, e.remainder(&w.inputColumn, p.row, given), p, year)
}

// rowPieces finds the pieces of a row. A map by row would take several times the memory of the pieces.
type rowPieces struct {
	pieces []piece
	// order holds the positions in pieces, by ascending row.
	order []int32
}

func (e *explainer) index(f *inputColumn, pieces []piece) {
	order := make([]int32, len(pieces))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return int(cmp.Or(pieces[a].row-pieces[b].row, a-b)) })
	e.kept[f] = rowPieces{pieces, order}
}

// cells lists those that a row was split to.
func (r rowPieces) cells(row int32) (cells []cell) {
	first, _ := slices.BinarySearchFunc(r.order, row, func(i, row int32) int { return int(r.pieces[i].row - row) })
	seen := map[cell]bool{}
	for _, i := range r.order[first:] {
		p := r.pieces[i]
		if p.row != row {
			break
		}
		if !seen[p.cell] {
			seen[p.cell] = true
			cells = append(cells, p.cell)
		}
	}
	return cells
}

func (e *explainer) indexGroups(w *flow) {
	e.sharing[w] = map[int32][]*group{}
	for _, g := range w.groups {
		for _, row := range g.rows {
			e.sharing[w][row] = append(e.sharing[w][row], g)
		}
	}
}

func (e *explainer) inventory(column string, row int) *derivation.Term {
	i, found := slices.BinarySearchFunc(e.out.blocks, row, func(b block, row int) int { return b.start - row })
	if !found {
		i--
	}
	b := &e.out.blocks[i]
	stratum := b.strata[(row-b.start)/len(b.years)]
	k := (row - b.start) % len(b.years)
	anchor := b.anchors[k]
	own := indexOfSurvey(b.areas, anchor.name)
	switch {
	case column == "stand_age":
		return e.age(b, stratum, row)
	case column == "volume_m3":
		return e.surveyed(e.volume, anchor, stratum)
	case own >= 0:
		return e.surveyed(e.area, b.areas[own], stratum)
	}
	known := e.anchors(e.area, b.areas)
	area := derivation.Interpolate(yearsOf(known), anchor.year, func(i int) *derivation.Term {
		t := e.surveyed(e.area, known[i], stratum)
		t.Unit = "ha"
		return t.As("area").Of(known[i].name, known[i].year)
	})
	const note = "The inventory has no area, so it is interpolated between those that have, or held at the nearest."
	return derivation.Say(note, area)
}

// surveyed returns what an inventory gives to a stratum.
func (e *explainer) surveyed(m *measure, s survey, stratum cell) *derivation.Term {
	var parts []*derivation.Term
	for i, p := range s.pieces {
		isRepeat := i > 0 && s.pieces[i-1].cell == p.cell && s.pieces[i-1].row == p.row
		if p.cell == stratum && !isRepeat {
			parts = append(parts, e.measured(m, p))
		}
	}
	switch len(parts) {
	case 0:
		return derivation.Say("The inventory has none of this stratum.", derivation.Number(0))
	case 1:
		return parts[0]
	}
	for _, part := range parts {
		part.As("part of a row")
	}
	return derivation.Say("Several rows give to this stratum.", derivation.Sum("", parts))
}

func (e *explainer) reported(m *measure, row int32) *derivation.Term {
	return e.remainder(&m.inputColumn, row, func(row int32) *derivation.Term { return derivation.Cell(&m.values[row]) })
}

func (e *explainer) measured(m *measure, p piece) *derivation.Term {
	return e.piece(&m.inputColumn, e.reported(m, p.row), p, m.year(p.row))
}

// piece returns the part of a row's figure that goes to a cell.
func (e *explainer) piece(f *inputColumn, amount *derivation.Term, p piece, year int) *derivation.Term {
	fraction := e.fraction(f, p.row, p.cell, year)
	if fraction == nil {
		return derivation.Say("Taken as it is reported.", amount)
	}
	whole := e.fractions.Get(fractionKey{f: f, row: p.row, all: true}, func() *derivation.Term {
		var all []*derivation.Term
		for _, c := range e.kept[f].cells(p.row) {
			all = append(all, derivation.Step("share of the row", "", e.fraction(f, p.row, c, year)).
				Of(e.names.describe(c), year))
		}
		return derivation.Step("shares kept", "", derivation.Sum("", all)).
			Of(e.names.describe(f.cellOf(int(p.row))), year)
	})
	if whole.Gives(1) {
		return derivation.Say("A coarser figure, split by shares.", derivation.Mul(amount, fraction))
	}
	return derivation.Say("A coarser figure, split by shares. Strata that have a finer row or no volume take none of "+
		"it, so the others' shares are scaled up.",
		derivation.Div(derivation.Mul(amount, fraction), whole))
}

// remainder returns a row's figure, less those of the finer rows under it.
func (e *explainer) remainder(f *inputColumn, row int32, given func(row int32) *derivation.Term) *derivation.Term {
	i := slices.IndexFunc(f.totals, func(t total) bool { return t.row == row })
	if i < 0 {
		return given(row)
	}
	var parts []*derivation.Term
	for _, part := range f.totals[i].under {
		parts = append(parts, e.remainder(f, part, given))
	}
	left := derivation.Sub(given(row), derivation.Sum("finer rows", parts))
	return derivation.Step("remainder", "", derivation.NotNegative(left)).
		Of(e.names.describe(f.cellOf(int(row))), 0).
		Say("What the finer rows leave of a total.")
}

// measuredIncrement returns a row of the increment, which may be held from an earlier year.
func (e *explainer) measuredIncrement(row int32) *derivation.Term {
	in := e.increment
	given := derivation.Cell(&in.input.Floats("increment_m3")[in.sources[row]])
	if in.heldFrom(row) == 0 {
		return given
	}
	return derivation.Step("held increment", "m3/yr", given).
		Of(e.names.describe(e.names.cells(in.rows)(int(row))), int(in.rows.Ints("year")[row])).
		Say("Extrapolated: the last measured increment is held, by stages.growing_stock.hold_increment.")
}

// base returns the volume or the area of the strata that share a row of a flow.
func (e *explainer) base(w *flow, column string, row, year int) *derivation.Term {
	var parts []*derivation.Term
	quantity, unit, _ := strings.Cut(column, "_")
	values := e.out.Floats(column)
	for _, g := range e.sharing[w][int32(row)] {
		for _, start := range g.starts {
			own := func() *derivation.Term {
				line := derivation.Interpolate(g.years, year, func(i int) *derivation.Term {
					return derivation.Cell(&values[int(start)+i])
				})
				return derivation.Step("own "+quantity, unit, line).Of(e.names.describe(e.stratumOf(int(start))), year).
					Say(strings.Replace(OwnVolume, "volume", quantity, 1))
			}
			if column == "volume_m3" {
				parts = append(parts, e.volumes.Get([2]int{int(start), year}, own))
			} else {
				parts = append(parts, own())
			}
		}
	}
	return derivation.Say("The "+quantity+" of the strata that share the row.", derivation.Sum("", parts))
}

// OwnVolume describes the volume by which a stratum shares an allocated row.
const OwnVolume = "The stratum's volume on a straight line between the inventories."

// age finds the figure that setAges took: the inventory's own, the class's, or else
// another inventory's.
func (e *explainer) age(b *block, stratum cell, row int) *derivation.Term {
	age := e.out.Floats("stand_age")[row]
	given := e.volume.table.Floats("stand_age")
	own := (row - b.start) % len(b.years)
	find := func(anchors []survey) *derivation.Term {
		for _, s := range anchors {
			for _, p := range s.pieces {
				if p.cell == stratum && given[p.row] == age {
					return derivation.Cell(&given[p.row])
				}
			}
		}
		return nil
	}
	if cell := find(b.anchors[own : own+1]); cell != nil {
		return derivation.Say("Taken as it is reported.", cell)
	}
	if ofClass := e.ageOf[stratum[ageClass]]; !table.IsNull(ofClass) {
		return derivation.Say("The inventory gives no age for the stratum.",
			derivation.Given("age of the class", ofClass, "from its name, "+e.names.name(ageClass, stratum[ageClass])))
	}
	if cell := find(b.anchors); cell != nil {
		return derivation.Say("The inventory gives no age for the stratum, so that of another is taken.", cell)
	}
	return nil
}
