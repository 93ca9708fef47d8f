package nid

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/forestcarbon/forestcarbon/internal/app/document"
	"github.com/forestcarbon/forestcarbon/internal/app/glossary"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// areas returns a table's hectares by year and by one of its columns, which is then called part.
func (c *chapter) areas(name, column string) []row {
	const query = "SELECT year, %s AS part, sum(area_ha) AS area FROM %s WHERE year BETWEEN ? AND ? GROUP BY ALL " +
		"ORDER BY ALL"
	return c.from(name, fmt.Sprintf(query, column, name), c.years.First, c.years.Last)
}

func (c *chapter) writeAreas() {
	forest := c.areas("budget", "soil_type")
	byOrigin := c.areas("land_category", "previous_use")
	converted := slices.DeleteFunc(slices.Clone(byOrigin), func(r row) bool { return r.Text("part") == "forest" })
	cleared := c.areas("deforestation", "to_use")

	latest := sum(inYear(forest, c.years.Last), "area")
	if table.IsNull(latest) {
		c.Paragraph("The area of forest land is not estimated: the inventories give the growing stock alone.")
		return
	}
	c.Paragraph(fmt.Sprintf("Forest land covered %s kha in %d.", thousands(latest), c.years.Last),
		c.statements("areas"))
	if byOrigin == nil {
		c.Paragraph("Land converted to forest land is not told apart from forest land remaining forest land.")
	}

	t := document.NewTable("Area of forest land, kha", "Year")
	var columns [][]row
	add := func(title string, rows []row) {
		if len(rows) > 0 {
			t.Numbers(title)
			columns = append(columns, rows)
		}
	}
	add("Forest land", forest)
	add("On mineral soil", where(forest, "part", "mineral"))
	add("On organic soil", where(forest, "part", "organic"))
	add("Remaining (4.A.1)", where(byOrigin, "part", "forest"))
	add("Converted (4.A.2)", converted)
	add("Cleared in the year", cleared)
	for year := c.years.First; year <= c.years.Last; year++ {
		cells := []string{strconv.Itoa(year)}
		for _, rows := range columns {
			cells = append(cells, thousands(sum(inYear(rows, year), "area")))
		}
		t.Add(cells...)
	}
	c.Table(t)

	c.writeAreasByUse("Land converted to forest land within the transition period, kha", "Previous use", converted)
	c.writeAreasByUse("Forest land cleared in the year, kha", "New use", cleared)
	c.writeMatrix()
}

func (c *chapter) writeAreasByUse(caption, title string, rows []row) {
	if !(sum(rows, "area") > 0) {
		return
	}
	years, titles := keyYears(c.years)
	t := document.NewTable(caption, title).Numbers(titles...)
	for _, use := range grouped(rows, "part") {
		if sum(use, "area") == 0 {
			continue
		}
		cells := []string{render.Capital(glossary.Term(use[0].Text("part")))}
		for _, year := range years {
			cells = append(cells, thousands(sum(inYear(use, year), "area")))
		}
		t.Add(cells...)
	}
	c.Table(t)
}

func (c *chapter) writeMatrix() {
	if !c.has("land_transitions") {
		return
	}
	const query = "SELECT from_use, to_use, sum(area_ha) AS area FROM land_use_change WHERE year = ? GROUP BY ALL"
	rows := c.from("land_use_change", query, c.years.Last)
	uses := []string{"forest", "cropland", "grassland", "wetlands", "settlements", "other_land"}
	t := document.NewTable(fmt.Sprintf("Land-use transitions in %d, kha", c.years.Last), "From")
	t.Note = "A dash stands where the data have no area. The diagonal is the land that kept its use in the year."
	for _, use := range uses {
		t.Numbers("To " + glossary.Term(use))
	}
	for _, from := range uses {
		cells := []string{render.Capital(glossary.Term(from))}
		for _, to := range uses {
			cell := blank
			if area := sum(where(where(rows, "from_use", from), "to_use", to), "area"); !table.IsNull(area) {
				cell = thousands(area)
			}
			cells = append(cells, cell)
		}
		t.Add(cells...)
	}
	c.Table(t)
}
