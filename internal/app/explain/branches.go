package explain

import (
	"iter"

	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
)

const (
	// maxRegions is the most regions of a sum that are all computed again, unless the whole is asked for.
	// Beyond them, a walk keeps to the branches that can be shown.
	maxRegions = 100
	// maxAlike is how many steps of one name such a walk then visits, in search of other kinds of step.
	maxAlike = 3
)

// noteRegions notes that a sum runs over so many regions.
func (r *replay) noteRegions(n int) {
	if n > maxRegions && !r.whole {
		r.manyRegions = n
	}
}

// regionsToCompute counts the regions that would be computed again for the stored figures among terms.
func (r *replay) regionsToCompute(terms []*derivation.Term, by *binding) int {
	regions := map[string]bool{}
	for _, t := range terms {
		c, found := by.cellAt(t.Cell)
		if !found || c.binding != nil || !c.rows.Has("region") || !r.isWorked(c.name()) {
			continue
		}
		if s, err := r.planned(c.name()); err == nil && s.Regional {
			regions[c.rows.Text(c.row, "region")] = true
		}
	}
	return len(regions)
}

// followed returns the operands that the walk looks into.
func (w *walk) followed(step worked) []*derivation.Term {
	operands := step.operands()
	if !step.isSum() {
		return operands
	}
	if w.manyRegions == 0 && len(operands) > maxRegions {
		w.noteRegions(w.regionsToCompute(operands, step.by))
	}
	if w.manyRegions == 0 {
		return operands
	}
	return largestFirst(operands)[:min(len(operands), shownTerms)]
}

// goesOn reports whether the walk goes from a step to its followed operand at a position.
func (w *walk) goesOn(from worked, position int, to node) bool {
	if w.manyRegions == 0 {
		return true
	}
	if w.ended || from.isSum() && position > 0 {
		return false
	}
	name := [3]string{to.by.stage}
	if to.term != nil {
		name[1] = to.term.Name
		name[2] = to.term.Note
	} else {
		name[1] = to.name()
		name[2] = to.column
	}
	w.named[name]++
	return w.named[name] <= maxAlike
}

// include adds steps that the walk has passed by, with what they rest on directly.
func (w *walk) include(steps iter.Seq[node]) error {
	w.ended = true
	for n := range steps {
		w.seen[n] = struct{}{}
		if _, err := w.follow(n.work()); err != nil {
			return err
		}
	}
	return nil
}
