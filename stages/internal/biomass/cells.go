package biomass

import (
	"cmp"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
)

// cell is a stratum in which any column may be empty, which means the total over it.
type cell [len(stage.StratumColumns)]string

func cellOf(s stage.Stratum) cell { return cell{s.Region, s.SoilType, s.Species, s.AgeClass} }

// breakdown says which columns of a cell are filled.
type breakdown [len(cell{})]bool

func (c cell) breakdown() (b breakdown) {
	for d, name := range c {
		b[d] = name != ""
	}
	return b
}

func (b breakdown) size() (n int) {
	for _, filled := range b {
		if filled {
			n++
		}
	}
	return n
}

// by empties the columns that a breakdown lacks.
func (c cell) by(b breakdown) cell {
	for d, filled := range b {
		if !filled {
			c[d] = ""
		}
	}
	return c
}

func (c cell) within(outer cell) bool { return c.by(outer.breakdown()) == outer }

// String writes "south, pine".
func (c cell) String() string {
	names := slices.DeleteFunc(c[:], func(name string) bool { return name == "" })
	return cmp.Or(strings.Join(names, ", "), "the whole forest")
}

// cellIndex finds the rows whose cells cover a stratum.
type cellIndex struct {
	breakdowns []breakdown // coarsest first
	rows       map[cell][]int
}

func (x *cellIndex) add(c cell, row int) {
	if x.rows == nil {
		x.rows = map[cell][]int{}
	}
	x.rows[c] = append(x.rows[c], row)
	if !slices.Contains(x.breakdowns, c.breakdown()) {
		x.breakdowns = append(x.breakdowns, c.breakdown())
		slices.SortStableFunc(x.breakdowns, func(a, b breakdown) int { return a.size() - b.size() })
	}
}

// covering returns the rows that cover a stratum, the finest first.
func (x *cellIndex) covering(stratum cell) (rows []int) {
	for _, b := range slices.Backward(x.breakdowns) {
		rows = append(rows, x.rows[stratum.by(b)]...)
	}
	return rows
}
