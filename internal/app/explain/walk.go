package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// node is a step of the working: a figure of a stage's table, or a term on the way
// to one.
type node struct {
	cell
	term *derivation.Term
	// by is the binding whose cells the step points at.
	by *binding
}

// worked is a node with its formula.
type worked struct {
	node
	name, note string
	formula    *derivation.Term
}

func (n node) value() float64 {
	if n.term != nil {
		return n.term.Value
	}
	return *n.pointer()
}

// work asks for a node's formula, which is nil if its stage gives none.
func (n node) work() worked {
	w := worked{node: n, formula: n.term}
	if n.term == nil {
		w.name = n.name() + "." + n.column
		if n.by.explain != nil {
			w.formula = n.by.explain(n.name(), n.column, n.row)
		}
	} else {
		w.name = n.term.Name
	}
	if t := w.formula; t != nil && (n.term != nil || t.Name == "") {
		w.note = t.Note
		if t.Kind == derivation.KindStep {
			w.formula = t.Args[0]
		}
	}
	return w
}

// kind is equal for steps that are alike.
func (w worked) kind() [3]string {
	if w.note == "" {
		return [3]string{w.by.stage, w.name}
	}
	return [3]string{"", cmp.Or(w.column, w.name), w.note}
}

// listed reports whether the step has a list of operands in place of a formula.
func (w worked) listed() bool {
	t := w.formula
	return (t.Kind == derivation.KindSum || t.Kind == derivation.KindMean || t.Kind == derivation.KindModel) &&
		(t == w.term || t.Name == "")
}

// isSum reports whether the step is a sum or a mean of a list.
func (w worked) isSum() bool { return w.listed() && listNames[w.formula.Kind] != "" }

func (w worked) operands() []*derivation.Term {
	if w.listed() {
		return w.formula.Args
	}
	return w.formula.Operands()
}

func (w worked) agrees() bool {
	if w.term != nil {
		return w.term.Agrees()
	}
	return w.formula.Gives(*w.pointer())
}

func (w worked) mismatch() string {
	return fmt.Sprintf("%s (%s) works out as %s", w.name, w.subject(), number(w.formula.Value))
}

// origin is where an operand comes from. At most one field is set.
type origin struct {
	step        node
	stored      cell
	coefficient *coefficient.Row
}

func (r *replay) originOf(t *derivation.Term, by *binding) (origin, error) {
	switch {
	case t.Kind == derivation.KindPart && t.Args == nil:
		return origin{}, nil
	case t.Kind == derivation.KindPart:
		return origin{step: node{term: t.Args[0], by: by}}, nil
	case t.Kind != derivation.KindCell:
		return origin{step: node{term: t, by: by}}, nil
	case by.coefficients[t.Cell] != nil:
		return origin{coefficient: by.coefficients[t.Cell]}, nil
	case table.IsNull(t.Value):
		return origin{}, nil
	}
	c, found := by.cellAt(t.Cell)
	if !found {
		return origin{}, fmt.Errorf("the working of the stage %s refers to a number that is in none of its tables",
			by.stage)
	}
	c, err := r.locate(c)
	if c.binding != nil && c.binding.explain != nil {
		return origin{step: node{cell: c, by: c.binding}}, err
	}
	return origin{stored: c}, err
}

// rootOf returns the first step for a choice.
func (r *replay) rootOf(c *choice) (node, error) {
	if !r.isWorked(c.name()) {
		return node{}, errNoWorking
	}
	if parts := r.run.Tables[c.name()]; len(parts) > 0 && parts[0].Summed {
		return r.summed(c)
	}
	if len(c.rows) > 1 {
		writer, err := r.planned(c.name())
		if err != nil {
			return node{}, err
		}
		by := &binding{stage: writer.Name}
		by.addColumns(c.source)
		return node{term: c.step(c.sum()).Say("The rows that were asked for."), by: by}, nil
	}
	at, err := r.locate(c.cell(0))
	if err == nil && at.binding == nil {
		return node{}, errNoWorking
	}
	return node{cell: at, by: at.binding}, err
}

// step names a formula as the figure that was chosen.
func (c *choice) step(formula *derivation.Term) *derivation.Term {
	return derivation.Step(c.name()+"."+c.column.Name, c.column.Unit, formula).Of(c.key, 0)
}

// The bounds of a walk, which keep it to about a gigabyte. Finland's century takes
// under half of the steps, and a tenth of the cells.
const (
	maxSteps = 1_000_000
	maxCells = 40_000_000
)

// walk visits every step behind a figure, checks it, and gathers what it rests on.
type walk struct {
	*replay
	*dependencies
	seen map[node]struct{}
	// examples has the largest step of each kind, the nearest kinds first.
	examples []node
	wrong    []string
	cut      bool
	// named counts the steps of each stage and name, once a sum has had too many regions.
	named map[[3]string]int
	// ended is set once it goes on to no more steps.
	ended bool
}

func (w *walk) run(roots ...node) error {
	w.seen = map[node]struct{}{}
	for _, root := range roots {
		w.seen[root] = struct{}{}
	}
	w.named = map[[3]string]int{}
	kinds := map[[3]string]int{}
	for queue := roots; len(queue) > 0; queue = queue[1:] {
		if err := w.ctx.Err(); err != nil {
			return err
		}
		step := queue[0].work()
		if step.formula == nil {
			return fmt.Errorf("%s: %w", step.name, errNoWorking)
		}
		if !step.agrees() {
			w.wrong = append(w.wrong, step.mismatch())
		}
		if i, known := kinds[step.kind()]; !known {
			kinds[step.kind()] = len(w.examples)
			w.examples = append(w.examples, step.node)
		} else if math.Abs(step.value()) > math.Abs(w.examples[i].value()) {
			w.examples[i] = step.node
		}
		next, err := w.follow(step)
		if err != nil {
			return err
		}
		queue = append(queue, next...)
	}
	return nil
}

// follow gathers what a step rests on directly, and returns the new steps that the walk goes on to.
func (w *walk) follow(step worked) (next []node, err error) {
	w.used[step.by] = true
	for i, t := range w.followed(step) {
		w.cut = w.cut || len(w.seen) >= maxSteps || w.cells >= maxCells
		if w.cut {
			break
		}
		o, err := w.originOf(t, step.by)
		_, seen := w.seen[o.step]
		switch {
		case err != nil:
			return nil, err
		case o.coefficient != nil:
			w.coefficients[o.coefficient] = step.by.stage
		case o.stored.source != nil:
			w.add(w.replay, o.stored)
		case o.step.by != nil && !seen && w.goesOn(step, i, o.step):
			w.seen[o.step] = struct{}{}
			next = append(next, o.step)
		}
	}
	return next, nil
}

// year returns that of a step or figure, or 0.
func (n node) year() int {
	if n.term != nil {
		return n.term.Year
	}
	for _, column := range []string{"year", "reference_year"} {
		if n.source != nil && slices.Contains(n.rows.Schema().Key, column) {
			return max(0, int(n.rows.Ints(column)[n.row]))
		}
	}
	return 0
}

// subject tells a step from the others of its name.
func (n node) subject() string {
	if n.term == nil {
		return n.key(n.row)
	}
	if n.term.Year == 0 {
		return n.term.Subject
	}
	return strings.TrimPrefix(fmt.Sprintf("%s, %d", n.term.Subject, n.term.Year), ", ")
}
