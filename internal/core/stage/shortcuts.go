package stage

import (
	"errors"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
)

// Shortcuts tells the stages of one chain, which is to be rerun many times, what work they can spare.
// A stage that takes one must still give the same results, to rounding. A nil Shortcuts offers none.
type Shortcuts struct {
	fixed, pooled map[string]bool
	// emptied marks the series of growing_stock whose volumes are pooled in another.
	emptied map[int]bool
}

// ErrNeedsAges is what a stage gives that finds, once it binds, that it needs the volume of an age
// class which has been emptied. The chain must then be bound again, with growing_stock kept.
var ErrNeedsAges = errors.New("a stage needs the volume of each age class")

// NewShortcuts works out those of a chain. Of the tables that it is given, fixed names those whose
// numbers never change. kept names the tables that must be as a run has them.
func NewShortcuts(stages []*Stage, fixed, kept []string) *Shortcuts {
	s := &Shortcuts{fixed: map[string]bool{}, pooled: map[string]bool{}, emptied: map[int]bool{}}
	for _, name := range fixed {
		s.fixed[name] = true
	}
	for _, writer := range stages {
		for _, name := range writer.Writes {
			needsAges := func(reader *Stage) bool { return reader.needsAges(name) }
			s.fixed[name] = false
			s.pooled[name] = !slices.Contains(kept, name) && !slices.ContainsFunc(stages, needsAges)
		}
	}
	return s
}

func (s *Stage) needsAges(name string) bool {
	isOfClass := func(row coefficient.Row) bool { return row.Where["age_class"] != "" }
	sums := slices.Contains(s.SumsAges, name) && !slices.ContainsFunc(s.Coefficients, isOfClass)
	return slices.Contains(s.Reads, name) && !sums
}

// IsFixed reports whether a table has the same numbers at every call of the kernel.
func (s *Shortcuts) IsFixed(name string) bool { return s != nil && s.fixed[name] }

// MayPoolAges reports whether only a table's sums over age classes are read, so that its stage may
// write such a sum as one series. growing_stock keeps the area and the age of every class, and may pool
// only its volumes and their flows, in the first class.
func (s *Shortcuts) MayPoolAges(name string) bool { return s != nil && s.pooled[name] }

// Empty notes that a series of growing_stock has 0 for its volume and flows, which are pooled.
func (s *Shortcuts) Empty(series int) { s.emptied[series] = true }

// IsEmptied reports whether Empty was called for a series.
func (s *Shortcuts) IsEmptied(series int) bool { return s != nil && s.emptied[series] }
