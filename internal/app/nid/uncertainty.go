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
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

func (c *chapter) writeUncertainty() {
	sources := c.from("uncertainty_sources", "SELECT * FROM uncertainty_sources ORDER BY error_group, place, name")
	declared := slices.DeleteFunc(slices.Clone(sources), func(r row) bool { return r.Text("distribution") == "exact" })
	if len(declared) == 0 {
		c.writeNoUncertainty()
		return
	}
	c.Paragraph("Uncertainty is propagated from the errors that were declared for the activity data and the factors.",
		"Where no declared error reaches a figure, its uncertainty is not estimated (NE). Errors that were not",
		"declared, and those of the models' structure, are in no interval, so the true uncertainty is larger.")
	c.writeUndeclared(declared, where(sources, "distribution", "exact"))
	c.Subsection("Approach 1: error propagation")
	c.writeApproach1()
	c.Subsection("Approach 2: Monte Carlo simulation")
	c.writeApproach2()
	c.Subsection("Declared errors")
	c.writeErrors(declared)
}

func (c *chapter) writeNoUncertainty() {
	c.Paragraph("Uncertainty is not estimated, by either approach:",
		"no errors of activity data or factors were propagated.")
	t := document.NewTable(fmt.Sprintf("Uncertainty by category in %d", c.years.Last), "Category").
		Numbers("Net emission, "+kilotonnes, "Approach 1", "Approach 2")
	for _, category := range grouped(c.emissions, "category") {
		t.Add(glossary.Category(category[0].Text("category")), emissions(category).cell(c.years.Last),
			notEstimated, notEstimated)
	}
	c.Table(t)
}

func (c *chapter) writeApproach1() {
	const query = "SELECT * FROM approach1_emissions ORDER BY category = 'total', category, gas <> 'CO2', gas"
	rows := c.from("approach1_emissions", query)
	total := first(where(rows, "category", "total"))
	if total == nil {
		c.Paragraph("Uncertainty by Approach 1 is not estimated.")
		return
	}
	year := total.Integer("year")
	base := total.Integer("base_year")
	text := fmt.Sprintf("The uncertainty of the total of %d is not estimated.", year)
	if level := total.Number("combined_percent"); !table.IsNull(level) {
		text = fmt.Sprintf("By Approach 1 of the 2006 IPCC Guidelines (volume 1, table 3.2), which takes the "+
			"categories as independent, the declared errors give the total of %d an uncertainty of %s %%.",
			year, percent(level))
	}
	if shared := total.Number("correlated_percent"); !table.IsNull(shared) && len(rows) > 2 {
		text += fmt.Sprintf(" Allowing for the errors that they share, it is %s %%.", percent(shared))
	}
	trend := fmt.Sprintf("The uncertainty of the trend from %d is not estimated.", base)
	if points := total.Number("trend_uncertainty"); !table.IsNull(points) {
		trend = fmt.Sprintf("The trend from %d has an uncertainty of %s percentage points.", base, percent(points))
	}
	c.Paragraph(text, trend)

	t := document.NewTable(fmt.Sprintf("Uncertainty by Approach 1 in %d", year), "Category", "Gas").
		Numbers(fmt.Sprintf("%d, %s", base, kilotonnes), fmt.Sprintf("%d, %s", year, kilotonnes),
			"Activity data, %", "Factors, %", "Combined, %", "Trend, points")
	t.Note = "An uncertainty is half the 95 % interval, in per cent of the net figure, and so is large where " +
		"gains and losses nearly cancel. The last column is what the row brings to the trend of the total."
	for _, r := range rows {
		cells := []string{
			glossary.Category(r.Text("category")), formulas.Replace(r.Text("gas")),
			c.figureOrKey(r, "base_value", base), c.figureOrKey(r, "value", year),
			percent(r.Number("activity_percent")), percent(r.Number("factor_percent")),
			percent(r.Number("combined_percent")), percent(r.Number("trend_uncertainty")),
		}
		if r.Text("category") == "total" {
			t.AddTotal("Total", "", cells[2], cells[3], "", "", cells[6], cells[7])
		} else {
			t.Add(cells...)
		}
	}
	c.Table(t)
}

// figureOrKey writes a figure of Approach 1 or, where it has none, the notation of its category and gas.
func (c *chapter) figureOrKey(r row, column string, year int) string {
	if !table.IsNull(r.Number(column)) {
		return thousands(r.Number(column))
	}
	return emissions(where(where(c.emissions, "category", r.Text("category")), "gas", r.Text("gas"))).cell(year)
}

// hasSpread reports whether the draws of a figure differ by more than rounding.
func hasSpread(r row) bool {
	return r.Number("p975")-r.Number("p025") > 1e-9*math.Abs(r.Number("estimate"))+1e-9
}

// intervalCells writes a figure, the limits of its interval, and half its width in per cent.
func intervalCells(r row) []string {
	estimate := r.Number("estimate")
	if !hasSpread(r) {
		return []string{thousands(estimate), notEstimated, notEstimated, notEstimated}
	}
	low := r.Number("p025")
	high := r.Number("p975")
	halfWidth := (high - low) / 2
	return []string{thousands(estimate), thousands(low), thousands(high), percent(100 * halfWidth / math.Abs(estimate))}
}

func (c *chapter) writeApproach2() {
	const query = `
		SELECT * FROM uncertainty_emissions WHERE region IS NULL AND year = ?
		ORDER BY category, gas <> 'CO2', process, gas`
	rows := c.from("uncertainty_emissions", query, c.years.Last)
	total := first(where(rows, "breakdown", "total"))
	if total == nil {
		c.Paragraph("Uncertainty by Approach 2 is not estimated.")
		return
	}
	draws, _ := strconv.Atoi(c.config.value("uncertainty.draws")) // a run with intervals has the key
	text := fmt.Sprintf("The whole calculation was repeated with %s of the declared errors.",
		render.GroupedCount(draws, "draw"))
	if hasSpread(total) {
		text += fmt.Sprintf(" The total of %d is %s %s, with a 95 %% interval from %s to %s.", c.years.Last,
			thousands(total.Number("estimate")), kilotonnes,
			thousands(total.Number("p025")), thousands(total.Number("p975")))
	}
	c.Paragraph(text)

	t := document.NewTable(fmt.Sprintf("Uncertainty by Approach 2 in %d, %s", c.years.Last, kilotonnes),
		"Category, pool or source", "Gas").Numbers("Estimate", "Lower limit", "Upper limit", "Uncertainty, %")
	t.Note = "The limits are those of the 95 % interval, and the uncertainty is half its width. They do not add up."
	sources := where(rows, "breakdown", "category_process")
	for _, category := range where(rows, "breakdown", "category") {
		code := category.Text("category")
		t.AddTotal(append([]string{glossary.Category(code), "All"}, intervalCells(category)...)...)
		for _, r := range where(sources, "category", code) {
			if r.Text("process") != "wood_products" { // it is all of its category
				t.Add(append(sourceAndGas(r), intervalCells(r)...)...)
			}
		}
	}
	t.AddTotal(append([]string{"Total", "All"}, intervalCells(total)...)...)
	c.Table(t)
}

func (c *chapter) writeErrors(declared []row) {
	t := document.NewTable("Declared errors", "Data or factors").Numbers("Standard deviation, %").
		Texts("Status", "Basis")
	t.Note = "The standard deviation is the median over the figures that an error is declared for."
	for _, group := range grouped(declared, "error_group", "status") {
		t.Add(render.Capital(glossary.Subject(group[0].Text("error_group"))), deviations(group),
			cmp.Or(glossary.Term(group[0].Text("status")), "not stated"), sourcesOf(group))
	}
	c.Table(t)
}

// writeUndeclared names the data and factors that were held exact.
func (c *chapter) writeUndeclared(declared, exact []row) {
	var whole, partly []string
	for _, group := range grouped(exact, "error_group") {
		name := group[0].Text("error_group")
		if len(where(declared, "error_group", name)) == 0 {
			whole = append(whole, glossary.Subject(name))
		} else {
			partly = append(partly, glossary.Subject(name))
		}
	}
	if whole != nil {
		c.Paragraph("The error of these is not estimated:", strings.Join(sortedSet(whole), "; ")+".")
	}
	if partly != nil {
		c.Paragraph("The error of these is estimated for only some of their figures:",
			strings.Join(sortedSet(partly), "; ")+".")
	}
}

func sortedSet(texts []string) []string { return slices.Compact(slices.Sorted(slices.Values(texts))) }

// deviations writes the range of some errors' relative standard deviations.
func deviations(errors []row) string {
	var sizes []float64
	for _, r := range errors {
		if size := r.Number("relative_sd"); size > 0 {
			sizes = append(sizes, 100*size)
		}
	}
	if sizes == nil {
		return blank
	}
	return strings.Join(slices.Compact([]string{percent(slices.Min(sizes)), percent(slices.Max(sizes))}), " to ")
}
