package explain

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

const summedNote = "The table is stored summed. Its rows have been computed again."

// summed returns the first step for rows that were stored as sums.
func (r *replay) summed(c *choice) (node, error) {
	by := &binding{stage: r.writer(c.name()).Name}
	var regions []*choice
	for region, rows := range c.byRegions() {
		regions = append(regions, &choice{source: c.source, column: c.column, rows: rows, key: "region=" + region})
	}
	r.noteRegions(len(regions))
	if r.manyRegions > 0 {
		root, err := r.sumByRegion(c, regions, by)
		return node{term: root, by: by}, err
	}
	root, err := r.sumAgain(c, by)
	return node{term: root, by: by}, err
}

// sumByRegion adds up the stored sums of the regions, and computes only the largest again.
func (r *replay) sumByRegion(c *choice, regions []*choice, by *binding) (*derivation.Term, error) {
	var terms []*derivation.Term
	of := map[*derivation.Term]*choice{}
	for _, region := range regions {
		if stored := region.sum().Value; !table.IsNull(stored) {
			term := derivation.Given(c.column.Name, stored, region.key)
			terms = append(terms, term)
			of[term] = region
		}
	}
	terms = largestFirst(terms)
	for i, term := range terms[:min(len(terms), shownTerms)] {
		again, err := r.sumAgain(of[term], by)
		if err != nil {
			return nil, err
		}
		terms[i] = again
	}
	return c.step(derivation.Sum("", terms)).Say("The rows that were asked for, by region."), nil
}

// sumAgain returns the sum of the rows that the chosen ones are sums of, and lets by find them.
func (r *replay) sumAgain(c *choice, by *binding) (*derivation.Term, error) {
	key := slices.DeleteFunc(slices.Clone(c.source.rows.Schema().Key), func(column string) bool {
		return !c.source.rows.Filled(column)
	})
	var cells []*derivation.Term
	for region, rows := range c.byRegions() {
		b, err := r.bind(c.name(), region)
		if err != nil {
			return nil, err
		}
		if r.cells >= maxCells {
			return nil, fault.Newf("%s is stored summed, and too many regions would have to be computed again",
				c.name()).WithHint("name one with --where region=NAME")
		}
		whole := b.outputs[c.name()]
		by.addColumns(whole)
		wanted := map[string]bool{}
		for _, row := range rows {
			wanted[c.source.rows.Label(row, key...)] = true
		}
		for row := range whole.rows.Len() {
			pointer := &whole.rows.Numbers(c.column.Name)[row]
			if !table.IsNull(*pointer) && wanted[whole.rows.Label(row, key...)] {
				cells = append(cells, derivation.Cell(pointer))
			}
		}
	}

	sum := c.step(derivation.Sum("", cells)).Say(summedNote)
	if stored := c.sum().Value; !sum.Gives(stored) {
		return nil, r.cannot("this program computes the figure as %s, where the run has %s",
			number(sum.Value), number(stored))
	}
	return sum, nil
}
