package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/app/caveat"
	"github.com/forestcarbon/forestcarbon/internal/app/recalc"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// recalculationSection compares the national net emission with an earlier run's, and sums that up in the
// page's first answer.
func (b *builder) recalculationSection(p *page) *section {
	if b.options.Against == "" || b.err != nil {
		return nil
	}
	pair, err := recalc.Open(b.store, b.options.Against, b.run.ID)
	if err != nil {
		b.fail(err)
		return nil
	}
	a, err := pair.Recalculation(b.ctx, recalc.Query{}, b.options.Attribute, b.options.Progress)
	if err != nil {
		b.fail(err)
		return nil
	}
	if len(a.Rows) == 0 {
		b.fail(fault.Newf("neither run has a net emission to compare").WithHint("leave out --against"))
		return nil
	}

	years := b.yearsOfBoth(pair)
	s := &section{
		ID:     "recalculation",
		Title:  "Recalculation",
		Charts: comparisonCharts(a, years.shades()),
		Intro: []string{
			fmt.Sprintf("The net emission%s in this run (%s) against that in %s.",
				b.regions.ofAll(), store.Short(b.run.ID), pair.Previous.Label()),
		},
	}
	past := summaryOf(a, years, false)
	projected := summaryOf(a, years, true)
	if len(p.Answers) > 0 {
		p.Answers[0].add(recalculationBrief(a, past, projected))
	}
	switch {
	case past != nil:
		s.Intro[0] += " " + describeMean("Over the recalculated years", *past)
	case projected != nil:
		s.Intro[0] += " No year that both runs estimated from data has changed."
	default:
		s.Intro[0] += " No figure that both runs have has changed."
	}
	if projected != nil {
		s.Intro = append(s.Intro,
			"A year that either run projected is no recalculation, and is kept apart. "+
				describeMean("Over those that differ", *projected))
	}
	if a.Attribution != nil && (past != nil || projected != nil) {
		s.addCauses(a, past, projected)
	}
	s.Intro = append(s.Intro, b.scopeCaveats(a)...)
	s.Grids = append(s.Grids, changeGrid(a.Changes))
	return s
}

// recalculationBrief tells of the recalculated years, or else of the projected ones.
func recalculationBrief(a *recalc.Recalculation, past, projected *recalc.Summary) *brief {
	result := &brief{Title: "The change since " + a.Pair.Previous.Label(), Section: "recalculation"}
	summary := cmp.Or(past, projected)
	if summary == nil {
		result.Paragraphs = []string{"No net emission that both runs have has changed."}
		return result
	}
	years := "the recalculated years"
	if past == nil {
		years = "the projected years"
	}
	m := summary.Mean
	last := a.Rows[summary.Last]
	unit := scaleFor("tonnes", m.Previous, m.Latest, last.Previous, last.Latest)
	text := fmt.Sprintf("The mean of %s (%s) went from %s to %s %s a year, a move of %s. "+
		"The year %d went from %s to %s %[5]s.",
		years, yearsOf(summary.Years), unit.amount(m.Previous), unit.amount(m.Latest), unit.unit, move(m.Difference),
		last.Year, unit.amount(last.Previous), unit.amount(last.Latest))
	// A mean can hide a break in the series.
	largest := a.Rows[summary.Largest]
	if math.Abs(largest.Difference) > 2*max(math.Abs(m.Difference), math.Abs(last.Difference)) {
		text += fmt.Sprintf(" The year %d moved most, by %s.", largest.Year, move(largest.Difference))
	}
	result.Paragraphs = []string{text, largestCauses(a, summary)}
	return result
}

// move words a change of a net emission.
func move(difference float64) string {
	unit := scaleFor("tonnes", difference)
	return fmt.Sprintf("%s %s towards a %s", unit.text(math.Abs(difference)), unit.unit, sinkOrSource(difference))
}

// yearsOfBoth returns the years of the pair, with this run's basis unless the other projected them.
func (b *builder) yearsOfBoth(pair *recalc.Pair) timeline {
	if !b.has("national_budget") && !catalog.Has(pair.Previous.Run, "national_budget") {
		return timeline{}
	}
	const query = `
		SELECT year, arg_max(basis, (basis = 'projected', run_id = $1)) AS basis FROM history.national_budget
		WHERE run_id IN ($1, $2) GROUP BY year ORDER BY year`
	return b.nationalTimeline(b.query(query, b.run.ID, pair.Previous.ID))
}

// summaryOf sums up the years that are projected, or else the others. It is nil if none moved.
func summaryOf(whole *recalc.Recalculation, years timeline, projected bool) *recalc.Summary {
	a := *whole
	c := *whole.Comparison
	a.Comparison = &c
	c.Rows = slices.Clone(c.Rows)
	for i, r := range c.Rows {
		isProjected := years.basisIn(r.Year) == "projected"
		if isProjected != projected {
			c.Rows[i] = recalc.Row{Year: r.Year, Previous: table.Null(), Latest: table.Null(), Difference: table.Null()}
		}
	}
	if summaries := a.Summaries(); len(summaries) > 0 {
		return &summaries[0]
	}
	return nil
}

// scopeCaveats says where the two runs do not estimate the same thing.
func (b *builder) scopeCaveats(a *recalc.Recalculation) (sentences []string) {
	unattributed := *a
	unattributed.Attribution = nil // whose caveats quote the errors of reruns
	for _, text := range unattributed.Caveats() {
		sentences = append(sentences, sentence(text))
	}
	before, err := caveat.Of(b.ctx, b.store, a.Pair.Previous.Run)
	b.fail(err)
	if len(before.SingleInventory)+len(b.caveats.SingleInventory) > 0 {
		sentences = append(sentences, "In one run or both, a region has only one inventory. "+
			"Its change of living biomass is not estimated, and is left out of that run's total.")
	}
	return sentences
}

func describeMean(over string, summary recalc.Summary) string {
	m := summary.Mean
	unit := scaleFor(emissionFlux, m.Previous, m.Latest)
	difference := scaleFor(emissionFlux, m.Difference)
	return fmt.Sprintf("%s (%s) the mean went from %s to %s %s, a difference of %s %s.",
		over, yearsOf(summary.Years),
		unit.text(m.Previous), unit.text(m.Latest), unit.unit, difference.signed(m.Difference), difference.unit)
}

func comparisonCharts(a *recalc.Recalculation, shades []shade) []*chart {
	previous := layer{Name: "Previous", Mark: lineMark, Colour: orange, Variant: 1}
	latest := layer{Name: "Latest", Mark: lineMark, Colour: blue}
	difference := layer{Name: "Latest less previous", Mark: barMark, Colour: purple}
	for _, r := range a.Rows {
		if !r.Moved() {
			r.Difference = 0
		}
		previous.addPoint(float64(r.Year), r.Previous)
		latest.addPoint(float64(r.Year), r.Latest)
		difference.addPoint(float64(r.Year), r.Difference)
	}
	annual := func(layers ...layer) map[string]*view {
		v := &view{Kind: yearChart, X: "Year", Zero: true, Layers: layers, Shades: shades}
		v.rescale(emissionFlux)
		return map[string]*view{"": v}
	}
	return []*chart{
		{
			ID:      "recalculated",
			Title:   "Net emission in both runs",
			Caption: "A sink is negative.",
			Views:   annual(latest, previous),
		},
		{
			ID:      "difference",
			Title:   "The difference",
			Caption: "Below zero, the recalculation added to the sink or lessened the source.",
			Views:   annual(difference),
		},
	}
}

func changeGrid(c *recalc.Changes) *grid {
	g := &grid{Caption: "All that changed", Head: []string{"Kind", "Change"}, Numeric: make([]bool, 2), Folded: true}
	listChanges(g, "setting or file", c.Sources)
	listChanges(g, "what is estimated", c.Scope)
	listChanges(g, "coefficient", c.Coefficients)
	listChanges(g, "input row", c.Inputs)
	if g.Rows == nil {
		return nil
	}
	return g
}

func listChanges[T fmt.Stringer](g *grid, kind string, changes []T) {
	const maxChanges = 40
	for _, change := range changes[:min(len(changes), maxChanges)] {
		g.Rows = append(g.Rows, []string{kind, arrows.Replace(change.String())})
	}
	if len(changes) > maxChanges {
		g.Rows = append(g.Rows, []string{
			kind, fmt.Sprintf("and %d more, which forestcarbon diff --all lists", len(changes)-maxChanges),
		})
	}
}
