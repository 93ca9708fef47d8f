package read

import (
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
)

// stateColumn is a column of a tree list that may say which trees are dead.
type stateColumn struct {
	column int
	// isRead is set for a column of ours, in which the stages know the English words.
	isRead bool
	// cells holds its first few different cells.
	cells []string
}

// maxStates is more than any list of a tree's states has.
const maxStates = 16

// findStateColumns lists the columns to watch, if the table has a tree's state and the file does not give it.
func (b *builder) findStateColumns() {
	if b.schema.Index("tree_status") < 0 || b.binding("tree_status") != nil {
		return
	}
	for i, name := range b.Header {
		if slices.Contains(b.unread, i) || isRemark(name) {
			b.stateColumns = append(b.stateColumns, stateColumn{column: i})
		}
	}
	for _, name := range []string{"status", "condition"} {
		if c := b.binding(name); c != nil && c.from >= 0 && c.Recode == nil {
			b.stateColumns = append(b.stateColumns, stateColumn{column: c.from, isRead: true})
		}
	}
}

func (b *builder) gatherStates(r Row) {
	for i := range b.stateColumns {
		s := &b.stateColumns[i]
		if cell := r.Cells[s.column]; len(s.cells) < maxStates && !slices.Contains(s.cells, cell) {
			s.cells = append(s.cells, strings.Clone(cell))
		}
	}
}

// checkTreeStates warns of a column that seems to mark dead trees, which would be counted as living.
func (b *builder) checkTreeStates() {
	for _, s := range b.stateColumns {
		filled := slices.DeleteFunc(slices.Clone(s.cells), func(cell string) bool { return cell == "" })
		header := b.Header[s.column]
		has := func(code string) bool {
			return slices.ContainsFunc(s.cells, func(cell string) bool { return strings.EqualFold(cell, code) })
		}
		saysDead := func(cell string) bool {
			isKnown := s.isRead && slices.Contains([]string{"dead", "standingdead", "deadstanding", "snag"}, fold(cell))
			return !isKnown && (wordsFor("dead").has(cell) || !isRemark(header) && wordsFor("dead").in(cell))
		}
		isHeadedSo := wordsFor("tree_state").has(header) || wordsFor("dead").has(header)
		// Words in a column of ours are its own, but numbers there are codes.
		isCoded := isHeadedSo && len(s.cells) > 1 && (!s.isRead || isNumeral(filled[0]))
		isLettered := has("D") && (has("L") || has("A") && !has("B") && !has("C"))
		if isCoded || isLettered || slices.ContainsFunc(s.cells, saysDead) {
			b.warnAs("dead_trees_counted", "the column %q seems to mark dead trees (%s), and they count as living; %s",
				header, excerpt([]string{fault.Names(filled)}),
				b.hint("map it to tree_status with recode, or list it under ignore", "name it tree_status"))
		}
	}
}
