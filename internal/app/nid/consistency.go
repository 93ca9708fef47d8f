package nid

import (
	"fmt"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/app/document"
	"github.com/forestcarbon/forestcarbon/internal/app/glossary"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

// consistencyCodes are the findings that bear on the consistency of the series.
var consistencyCodes = []string{
	"series_break", "factor_change", "coverage_changes", "inventory_jump", "inventory_superseded", "extrapolated",
	"area_interpolated", "regions_missing", "growth_index_missing", "conversions_start_late",
	"conversions_carried_back", "pool_extrapolated", "drained_peat_held", "beyond_given_litter", "energy_wood_ends",
	"wood_production_filled", "wood_trade_filled", "wood_products_short_history", "starting_soil_drift",
	"mortality_carried_back",
}

func (c *chapter) writeConsistency() {
	const query = "SELECT year, basis FROM national_budget WHERE year BETWEEN ? AND ? ORDER BY year"
	years := c.from("national_budget", query, c.years.First, c.years.Last)
	texts := []string{"All years were computed together, in one calculation.", c.statements("consistency")}
	subject := "The growing stock"
	for _, basis := range []struct{ name, text string }{
		{"inventory", "%s is that of an inventory in %s."},
		{"interpolated", "%s is interpolated, in all of the country or a part, in %s."},
		{"extrapolated", "%s is extrapolated, in all of the country or a part, in %s; a new inventory may revise it."},
	} {
		if found := yearsOf(where(years, "basis", basis.name)); found != nil {
			texts = append(texts, fmt.Sprintf(basis.text, subject, fault.Years(found)))
			subject = "It"
		}
	}
	if len(where(years, "basis", "extrapolated")) > 0 {
		texts = append(texts, c.caveats.Constant)
	}
	c.Paragraph(texts...)
	c.writeGaps()

	found := slices.DeleteFunc(slices.Clone(c.findings), func(r row) bool { return !bearsOnConsistency(r) })
	if len(found) == 0 {
		c.Paragraph("The checks found no break in the series.")
		return
	}
	c.Paragraph(c.NextTable(), "lists the breaks that the checks found, and the gaps that were filled.")
	c.writeFindings("Breaks and filled gaps", found)
}

func bearsOnConsistency(finding row) bool {
	return slices.Contains(consistencyCodes, finding.Text("code"))
}

// writeGaps lists the sources that are not estimated in some years or on some land.
func (c *chapter) writeGaps() {
	later := c.emissions
	if c.years.Has(c.start) {
		c.Paragraph(fmt.Sprintf("The stocks of %d are the starting point, so their changes are estimated from the "+
			"year after it. What follows is about the later years.", c.start))
		later = slices.DeleteFunc(slices.Clone(later), func(r row) bool { return r.Integer("year") == c.start })
	}
	t := document.NewTable("Sources that are not estimated", "Category", "Pool or source", "Gas", "Land", "Years")
	for _, series := range grouped(later, "category", "process", "gas", "soil_type") {
		var whole, partly []int
		for _, year := range yearsOf(where(series, "notation", notEstimated)) {
			if len(inYear(series, year)) == 1 {
				whole = append(whole, year)
			} else {
				partly = append(partly, year)
			}
		}
		var when []string
		if whole != nil {
			when = append(when, fault.Years(whole))
		}
		if partly != nil {
			when = append(when, fault.Years(partly)+" in some regions")
		}
		if when == nil {
			continue
		}
		r := series[0]
		land := "All"
		if r.Text("soil_type") != "" {
			land = render.Capital(r.Text("soil_type")) + " soil"
		}
		t.Add(slices.Concat([]string{glossary.Category(r.Text("category"))}, sourceAndGas(r),
			[]string{land, strings.Join(when, "; ")})...)
	}
	if len(t.Rows) == 0 {
		c.Paragraph("Every source in the tables of section 5 is estimated in all years.")
		return
	}
	c.Paragraph(c.NextTable(), "lists what the categories of section 5 leave out. Totals are comparable only between",
		"years that leave out the same.")
	c.Table(t)
}
