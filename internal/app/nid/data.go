package nid

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/app/document"
	"github.com/forestcarbon/forestcarbon/internal/app/glossary"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
)

const (
	noSource = "No source is given."
	// maxFactors is the length of the longest table in the annex.
	maxFactors = 300
)

func (c *chapter) writeData() {
	c.Paragraph("Each figure has a status. It is published if it stands so in its source, derived if it was computed",
		"from published figures, assumed if it is a judgement, and unconfirmed if it has not been checked against",
		"its source.")
	c.Subsection("Activity data")
	c.writeActivityData()
	c.Subsection("Factors and parameters")
	c.writeFactorSources()
}

func (c *chapter) writeActivityData() {
	t := document.NewTable("Activity data and their sources", "Data", "Years", "Status of the rows", "Sources")
	for _, s := range c.run.Stages {
		if !history.IsInput(s) || s.Name == "reported" {
			continue
		}
		for _, name := range slices.Sorted(maps.Keys(s.Writes)) {
			if rows := c.originsOf(name); rows != nil {
				t.Add(render.Capital(glossary.Subject(name)), yearsCovered(rows), statuses(rows), sourcesOf(rows))
			}
		}
	}
	c.Table(t)
}

// sourcesOf cites the first few sources of some rows. It leaves out one that only adds a remark to another.
func sourcesOf(rows []row) string {
	const maxSources = 6
	all := distinct(rows, "source", glossary.Citation)
	var cited []string
	for _, source := range all {
		if !slices.ContainsFunc(all, func(other string) bool { return strings.HasPrefix(source, other+";") }) {
			cited = append(cited, strings.TrimSuffix(source, ".")+".")
		}
	}
	if more := len(cited) - maxSources; more > 1 {
		cited = append(cited[:maxSources], fmt.Sprintf("There are %d more.", more))
	}
	return cmp.Or(strings.Join(cited, " "), noSource)
}

// originsOf counts the rows of an input by source and status, the commonest first.
func (c *chapter) originsOf(name string) []row {
	column := func(names ...string) string {
		names = slices.DeleteFunc(names, func(n string) bool { return !slices.Contains(c.run.Columns[name], n) })
		return "coalesce(" + strings.Join(append(names, "NULL"), ", ") + ")"
	}
	const query = `
		SELECT %s AS source, %s AS status, count(*) AS n, min(%s) AS first, max(%s) AS last FROM %s
		GROUP BY 1, 2 ORDER BY n DESC, 1, 2`
	return c.from(name, fmt.Sprintf(query, column("source"), column("status"),
		column("year", "first_year"), column("year", "last_year"), catalog.Identifier(name)))
}

func yearsCovered(origins []row) string {
	var years []int
	for _, r := range origins {
		if r.Integer("first") != 0 {
			years = append(years, r.Integer("first"), r.Integer("last"))
		}
	}
	if years == nil {
		return blank
	}
	return span(slices.Min(years), slices.Max(years))
}

func statuses(origins []row) string {
	groups := grouped(origins, "status")
	var parts []string
	for _, group := range groups {
		text := cmp.Or(glossary.Term(group[0].Text("status")), "not stated")
		if len(groups) > 1 {
			text = render.Grouped(sum(group, "n"), 0) + " " + text
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, ", ")
}

// citations lists the sources of the factors, which the annex refers to by number.
func (c *chapter) citations() []string { return distinct(c.factors, "source", glossary.Citation) }

func (c *chapter) writeFactorSources() {
	if c.factors == nil {
		c.Paragraph("The calculation uses no factors.")
		return
	}
	c.Paragraph(c.NextTable(), "lists the sources of the factors that the calculation used.",
		"The annex gives their values.")
	t := document.NewTable("Factors and their sources", "Used for", "Factors").Numbers("Number").
		Texts("Status", "Source")
	citations := c.citations()
	for _, group := range grouped(c.factors, "stage", "source", "status") {
		r := group[0]
		source := noSource
		if citation := glossary.Citation(r.Text("source")); citation != "" {
			source = fmt.Sprintf("[%d] %s", slices.Index(citations, citation)+1, citation)
		}
		names := some(distinct(group, "parameter", glossary.Term), 2, "; ")
		t.Add(render.Capital(glossary.Subject(r.Text("stage"))), render.Capital(names), strconv.Itoa(len(group)),
			glossary.Term(r.Text("status")), source)
	}
	c.Table(t)
}

func (c *chapter) writeFactorAnnex() {
	if c.factors == nil {
		return
	}
	c.Section("Annex: values of the factors")
	c.Paragraph("The numbers of the sources are those of section 4.")
	citations := c.citations()
	for _, group := range grouped(c.factors, "stage") {
		t := document.NewTable("Factors: "+glossary.Subject(group[0].Text("stage")), "Factor", "Applies to").
			Numbers("Value").Texts("Unit", "Status", "Source")
		if len(group) > maxFactors {
			t.Note = fmt.Sprintf("These are the first %d of %d factors.", maxFactors, len(group))
			group = group[:maxFactors]
		}
		for _, r := range group {
			source := blank
			if i := slices.Index(citations, glossary.Citation(r.Text("source"))); i >= 0 {
				source = fmt.Sprintf("[%d]", i+1)
			}
			unit := formulas.Replace(r.Text("unit"))
			if unit == "" || unit == "1" {
				unit = blank
			}
			conditions := cmp.Or(glossary.Conditions(r.Text("applies_to")), "all")
			t.Add(render.Capital(glossary.Term(r.Text("parameter"))), conditions,
				significant(r.Number("value"), 6), unit, glossary.Term(r.Text("status")), source)
		}
		c.Table(t)
	}
}
