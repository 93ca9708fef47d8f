package nid

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/app/document"
	"github.com/forestcarbon/forestcarbon/internal/app/glossary"
	"github.com/forestcarbon/forestcarbon/internal/app/recalc"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
)

func (c *chapter) writeRecalculations() {
	if c.options.Against == "" {
		c.Paragraph("No previous submission was compared with this one, so no recalculations are described.")
	} else if c.err == nil {
		c.err = c.compareSubmissions()
	}
}

func (c *chapter) compareSubmissions() error {
	pair, err := recalc.Open(c.store, c.options.Against, c.run.ID)
	if err != nil {
		return err
	}
	previous, err := openReader(c.ctx, c.store, pair.Previous.Run)
	if err != nil {
		return err
	}
	past := previous.pastYears()
	years := table.Span{First: max(past.First, c.years.First), Last: min(past.Last, c.years.Last)}
	before := previous.readEmissions(years)
	if err := previous.close(); err != nil {
		return err
	}
	if before == nil {
		return fault.Newf("the run %s has no emissions in %s", c.options.Against, span(c.years.First, c.years.Last)).
			WithHint("give --against the run of the previous submission")
	}
	query := recalc.Query{Quantity: "emissions.co2e_t", Years: years}
	recalculation, err := pair.Recalculation(c.ctx, query, false, nil)
	if err != nil {
		return err
	}

	if years.Last < c.years.Last {
		c.Paragraph(fmt.Sprintf("This submission adds %s to the series.", span(years.Last+1, c.years.Last)))
	}
	summaries := recalculation.Summaries()
	if len(summaries) == 0 {
		c.Paragraph(fmt.Sprintf("No total of %s that both submissions have was recalculated.",
			span(years.First, years.Last)))
		c.writeRecalculatedCategories(before, years.Last)
		return nil
	}
	largest := recalculation.Rows[summaries[0].Largest]
	c.Paragraph(fmt.Sprintf("The totals of %s were recalculated. The mean difference from the previous submission is "+
		"%s %s a year, and the largest is %s, in %d. A positive difference is a larger emission or a smaller sink.",
		fault.Years(summaries[0].Years), thousands(summaries[0].Mean.Difference), kilotonnes,
		thousands(largest.Difference), largest.Year))
	c.writeRecalculatedYears(recalculation.Rows)
	c.writeRecalculatedCategories(before, years.Last)

	recalculation.Attribution, err = recalculation.Attribute(c.ctx, c.options.Progress)
	if err != nil {
		return err
	}
	c.writeCauses(recalculation)
	return nil
}

var comparisonTitles = []string{"Previous submission", "This submission", "Difference", "Difference, %"}

const percentNote = "The percentage is of the signed previous figure, as in the reporting tables, so it is positive " +
	"for a sink that grew."

// comparisonCells follows the columns of CRT Table 8.
func comparisonCells(previous, latest float64) []string {
	cells := []string{thousands(previous), thousands(latest), blank, blank}
	if difference := latest - previous; !table.IsNull(difference) {
		cells[2] = thousands(difference)
		if previous != 0 {
			cells[3] = percent(100 * difference / previous)
		}
	}
	return cells
}

func (c *chapter) writeRecalculatedYears(rows []recalc.Row) {
	t := document.NewTable("Recalculation of the total, "+kilotonnes, "Year").Numbers(comparisonTitles...)
	t.Note = percentNote
	for _, r := range rows {
		t.Add(append([]string{strconv.Itoa(r.Year)}, comparisonCells(r.Previous, r.Latest)...)...)
	}
	c.Table(t)
}

// writeRecalculatedCategories compares a year, since figures may move between categories under an unchanged total.
func (c *chapter) writeRecalculatedCategories(before emissions, year int) {
	t := document.NewTable(fmt.Sprintf("Recalculation of %d by category, %s", year, kilotonnes), "Category").
		Numbers(comparisonTitles...)
	for _, h := range []heading{forestLand, remainingForest, convertedLand, deforestation, woodProducts, otherSources} {
		previous := before.under(h.codes...).total(year)
		latest := c.emissions.under(h.codes...).total(year)
		if !table.IsNull(table.Add(previous, latest)) {
			t.Add(append([]string{h.title}, comparisonCells(previous, latest)...)...)
		}
	}
	t.AddTotal(append([]string{"Total"}, comparisonCells(before.total(year), c.emissions.total(year))...)...)
	c.Table(t)
}

func (c *chapter) writeCauses(a *recalc.Recalculation) {
	summary := a.Summaries()[0]
	last := a.Rows[summary.Last]
	c.Subsection("Causes")
	method := "The effect of a cause is its mean effect over every order in which the changes could have been made"
	if a.Attribution.Orders > 0 {
		method = fmt.Sprintf("The effect of a cause is its mean effect over %d random orders of the changes",
			a.Attribution.Orders)
	}
	c.Paragraph(method, "(its Shapley value), so the effects add up to the difference.")

	t := document.NewTable("Causes of the recalculation, "+kilotonnes, "Cause", "What changed").
		Numbers("Mean effect a year", fmt.Sprintf("Effect in %d", last.Year))
	order := make([]int, len(a.Attribution.Causes))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return cmp.Compare(math.Abs(summary.Parts[j]), math.Abs(summary.Parts[i]))
	})
	var idle []string
	for _, i := range order {
		name, details := describeCause(a, a.Attribution.Causes[i])
		hasEffect := func(parts []float64) bool { return parts != nil && thousands(parts[i]) != "0" }
		if !slices.ContainsFunc(a.Attribution.Parts, hasEffect) {
			idle = append(idle, name)
			continue
		}
		t.Add(render.Capital(name), details, thousands(summary.Parts[i]),
			thousands(a.Attribution.Parts[summary.Last][i]))
	}
	t.AddTotal("Total", "", thousands(summary.Mean.Difference), thousands(last.Difference))
	c.Table(t)
	if idle != nil {
		c.Paragraph("These changed too, with no effect on the totals:", strings.Join(idle, "; ")+".")
	}
	c.writeNewSources(a.Changes.Coefficients)
}

func (c *chapter) writeNewSources(changes []recalc.CoefficientChange) {
	var sources []string
	for _, change := range changes {
		if change.Latest == nil || change.Previous != nil && change.Previous.Source == change.Latest.Source {
			continue
		}
		if citation := glossary.Citation(change.Latest.Source); citation != "" && !slices.Contains(sources, citation) {
			sources = append(sources, citation)
		}
	}
	if sources != nil {
		c.Paragraph("The factors that are new in this submission come from these sources.")
		c.List(sources)
	}
}

func describeCause(a *recalc.Recalculation, cause recalc.Cause) (name, details string) {
	if cause.Kind == recalc.Program {
		return "version of the software", "The software, or the factors that come with it, changed."
	}
	var names, texts []string
	for _, change := range singleSettings(cause.Changes, a.Pair.Previous.Run, a.Pair.Latest.Run) {
		subject := glossary.Change(change, a.Pair.Latest.Run, a.Pair.Previous.Run)
		if !slices.Contains(names, subject) {
			names = append(names, subject)
			texts = append(texts, describeChange(change, subject, a.Changes.Inputs))
		}
	}
	name = cmp.Or(strings.Join(names, "; "), "several changes together")
	if cause.Kind != recalc.Separate {
		return name, "The effects of these changes could not be told apart."
	}
	return name, strings.Join(texts, " ")
}

// describeChange says what happened to a subject. It gives a value only if that is a number or a method.
func describeChange(change history.Change, subject string, revisions []recalc.Revision) string {
	if text := describeRevisions(subject, revisions); text != "" {
		return text
	}
	word := func(value string) string {
		if _, err := strconv.ParseFloat(value, 64); err == nil {
			return value
		}
		return glossary.Choice(value)
	}
	switch {
	case change.Kind == history.File:
		return "The figures were revised."
	case word(change.Before) != "" && word(change.After) != "":
		return fmt.Sprintf("Changed from %s to %s.", word(change.Before), word(change.After))
	case change.Before == "" && word(change.After) != "":
		return fmt.Sprintf("Set to %s.", word(change.After))
	case change.After == "" && word(change.Before) != "":
		return fmt.Sprintf("No longer set to %s.", word(change.Before))
	case change.Before == "":
		return "New in this submission."
	case change.After == "":
		return "No longer used."
	}
	return "Replaced."
}

// describeRevisions counts the rows of an input that were revised, added and removed.
func describeRevisions(subject string, revisions []recalc.Revision) string {
	var parts []string
	for _, kind := range []string{recalc.Revised, recalc.Added, recalc.Removed} {
		var years []int
		for _, r := range revisions {
			if r.Kind == kind && glossary.Subject(r.Table) == subject {
				years = append(years, r.Year)
			}
		}
		if years == nil {
			continue
		}
		text := render.GroupedCount(len(years), "record") + " " + kind
		slices.Sort(years)
		if years[0] != 0 {
			text += " (" + fault.Years(slices.Compact(years)) + ")"
		}
		parts = append(parts, text)
	}
	return sentence(strings.Join(parts, "; "))
}
