package nid

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/app/document"
	"github.com/forestcarbon/forestcarbon/internal/app/glossary"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

func (c *chapter) writeOverview() {
	isInvented := func(r row) bool { return strings.HasPrefix(r.Text("code"), "generated_") }
	if slices.ContainsFunc(c.findings, isInvented) {
		c.Paragraph("Some of the data behind this draft are invented. Its figures are not fit for a submission.")
	}
	land := ""
	if text := c.config.value("land"); text != "" {
		land = sentence("The land covered is: " + text)
	}
	c.Paragraph("This chapter describes the emissions and removals of greenhouse gases that belong to forests in "+
		span(c.years.First, c.years.Last)+".", land)

	var sentences, lacking []string
	for _, h := range []heading{forestLand, deforestation, woodProducts} {
		total := c.emissions.under(h.codes...).total(c.years.Last)
		if table.IsNull(total) {
			lacking = append(lacking, h.title)
			continue
		}
		sentences = append(sentences, fmt.Sprintf("%s: %s.", h.title, balance(total)))
	}
	if len(sentences) > 1 {
		sentences = append(sentences, fmt.Sprintf("Together: %s.", balance(c.emissions.total(c.years.Last))))
	}
	for _, title := range lacking {
		sentences = append(sentences, title+": not estimated.")
	}
	c.Paragraph(fmt.Sprintf("The results for %d are as follows.", c.years.Last))
	c.List(sentences)

	partial := ""
	if c.caveats.Partial != "" {
		partial = "The biomass is not that of whole trees, since the factors leave out some of their parts."
	}
	c.Paragraph(c.trend(), c.gasesLacking(), c.caveats.Unestimated(), partial)
	c.Paragraph("Emissions are positive and removals negative. NE stands for not estimated, NO for not occurring, " +
		"NA for not applicable and IE for included elsewhere. A total holds only what was estimated.")
}

// balance words a net emission in tonnes.
func balance(tonnes float64) string {
	switch {
	case tonnes < 0:
		return fmt.Sprintf("a net sink of %s %s", thousands(-tonnes), kilotonnes)
	case tonnes > 0:
		return fmt.Sprintf("a net source of %s %s", thousands(tonnes), kilotonnes)
	}
	return "neither a sink nor a source"
}

// trend sets forest land's first year with a figure beside its last.
func (c *chapter) trend() string {
	forest := c.emissions.under(forestLand.codes...)
	last := c.years.Last
	base := c.years.First
	for base < last && table.IsNull(forest.total(base)) {
		base++
	}
	change := forest.total(last) - forest.total(base)
	if base == last || table.IsNull(change) {
		return ""
	}
	text := fmt.Sprintf("In %d forest land was %s.", base, balance(forest.total(base)))
	if !forest.coversAlike(base, last) {
		return text + " The two years do not cover the same sources, so their difference is not a trend."
	}
	direction := "higher"
	if change < 0 {
		direction = "lower"
	}
	return fmt.Sprintf("%s Its net emission in %d was %s %s %s.", text, last, thousands(math.Abs(change)), kilotonnes,
		direction)
}

func (c *chapter) gasesLacking() string {
	var lacking []string
	for _, gas := range []string{"CH4", "N2O"} {
		if table.IsNull(sum(where(c.emissions, "gas", gas), "value")) {
			lacking = append(lacking, formulas.Replace(gas))
		}
	}
	if lacking == nil {
		return ""
	}
	return "The totals include no emissions of " + render.Listed(lacking) + "."
}

func (c *chapter) writeResults() {
	c.Paragraph(c.NextTable(), "gives the net emission of every year. The tables after it divide some of those years",
		"by gas, and by source for each category that occurs.")
	c.writeAnnualResults()

	years, titles := keyYears(c.years)
	byGas := document.NewTable("Net emissions by gas, "+kilotonnes, "Gas").Numbers(titles...)
	for _, gas := range []string{"CO2", "CH4", "N2O"} {
		byGas.Add(append([]string{formulas.Replace(gas)}, emissions(where(c.emissions, "gas", gas)).cells(years)...)...)
	}
	byGas.AddTotal(append([]string{"Total"}, c.emissions.cells(years)...)...)
	c.Table(byGas)

	for _, category := range grouped(c.emissions, "category") {
		if !emissions(category).occurs() {
			continue
		}
		caption := fmt.Sprintf("Category %s, %s", glossary.Category(category[0].Text("category")), kilotonnes)
		t := document.NewTable(caption, "Pool or source", "Gas").Numbers(titles...)
		for _, source := range grouped(category, "process", "gas") {
			t.Add(append(sourceAndGas(source[0]), emissions(source).cells(years)...)...)
		}
		if len(t.Rows) > 1 {
			t.AddTotal(append([]string{"Total", ""}, emissions(category).cells(years)...)...)
		}
		c.Table(t)
	}
}

func sourceAndGas(r row) []string {
	return []string{render.Capital(glossary.Term(r.Text("process"))), formulas.Replace(r.Text("gas"))}
}

func (c *chapter) writeAnnualResults() {
	headings := []heading{forestLand}
	if len(c.emissions.under("4.A.1", "4.A.2")) > 0 {
		headings = append(headings, remainingForest, convertedLand)
	}
	headings = append(headings, deforestation, woodProducts)
	if len(c.emissions.under(otherSources.codes...)) > 0 {
		headings = append(headings, otherSources)
	}

	t := document.NewTable("Net emissions by year, "+kilotonnes, "Year")
	var columns []emissions
	for _, h := range headings {
		t.Numbers(h.title)
		columns = append(columns, c.emissions.under(h.codes...))
	}
	t.Numbers("Total")
	columns = append(columns, c.emissions)
	for year := c.years.First; year <= c.years.Last; year++ {
		cells := []string{strconv.Itoa(year)}
		for _, column := range columns {
			cells = append(cells, column.cell(year))
		}
		t.Add(cells...)
	}
	undivided := sum(where(c.emissions, "category", "4.A"), "value")
	if slices.ContainsFunc(headings, func(h heading) bool { return h.title == convertedLand.title }) &&
		!table.IsNull(undivided) {
		t.Note = "Forest land also holds sources that are not divided between remaining and converted land."
	}
	c.Table(t)
}
