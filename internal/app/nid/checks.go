package nid

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/app/document"
	"github.com/forestcarbon/forestcarbon/internal/app/glossary"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

func (c *chapter) writeChecks() {
	c.Paragraph("These checks ran with the calculation. They do not replace a review by someone who had no part in it.")
	c.List(c.sentences("checks"))
	c.writePlausibility()
	c.writeAccepted()

	warnings := slices.DeleteFunc(where(c.findings, "severity", manifest.Warning), bearsOnConsistency)
	if len(warnings) == 0 {
		c.Paragraph("The checks left no open warning, apart from any in section 7.")
		return
	}
	c.Paragraph(c.NextTable(), "lists the warnings that remain open, apart from those in section 7.")
	c.writeFindings("Warnings", warnings)
}

// acceptedMark comes before the reason in the message of a warning that the config accepts.
const acceptedMark = " (accepted: "

func (c *chapter) writeAccepted() {
	t := document.NewTable("Accepted warnings", "Finding", "Reason")
	for _, kind := range grouped(c.findings, "code") {
		reasons := distinct(kind, "message", func(message string) string {
			_, reason, _ := strings.Cut(message, acceptedMark)
			return strings.TrimSuffix(reason, ")")
		})
		for _, reason := range reasons {
			t.Add(glossary.Finding(kind[0].Text("code")), reason)
		}
	}
	if t.Rows != nil {
		c.Paragraph(c.NextTable(), "lists the warnings that the compiler has accepted, with the reasons.")
		c.Table(t)
	}
}

// writeFindings has a row for each kind of finding. It quotes the messages that are fit for a reviewer.
func (c *chapter) writeFindings(caption string, findings []row) {
	t := document.NewTable(caption, "Subject", "Finding")
	for _, kind := range grouped(findings, "code") {
		subjects := some(distinct(kind, "stage", glossary.Subject), 4, "; ")
		details := some(distinct(kind, "message", quotable), 3, " ")
		t.Add(render.Capital(subjects), render.Sentences(glossary.Finding(kind[0].Text("code")), details))
	}
	c.Table(t)
}

// quotable returns the first statement of a message, unless it names a file or a key.
func quotable(message string) string {
	for _, end := range []string{acceptedMark, ". ", "; "} {
		message, _, _ = strings.Cut(message, end)
	}
	if !glossary.IsPlain(message) || strings.Count(message, "(") != strings.Count(message, ")") {
		return ""
	}
	return sentence(strings.ReplaceAll(message, " m3", " m³"))
}

func (c *chapter) writePlausibility() {
	rows := c.from("plausibility", "SELECT * FROM plausibility ORDER BY holds, check_name, region, year")
	if rows == nil {
		return
	}
	t := document.NewTable("Checks against known ranges", "Quantity").Numbers("Value").
		Texts("Range", "Result", "Basis of the range")
	t.Note = "A check that held shows the value that came nearest to a limit. One that failed shows " +
		"a value that failed."
	failed := 0
	checks := grouped(rows, "check_name")
	for _, check := range checks {
		r := check[0]
		result := "Held"
		if r.Integer("holds") == 0 {
			failed++
			result = "Failed" + placeOf(r)
		}
		if own := first(where(check, "status", "user")); own != nil && r.Integer("holds") != 0 {
			r = own
			result = "Held within the compiler's own range"
		}
		t.Add(render.Capital(formulas.Replace(glossary.Plain(r.Text("quantity")))), significant(r.Number("value"), 3),
			rangeOf(r), result, cmp.Or(glossary.Citation(r.Text("source")), noSource))
	}
	c.Paragraph(fmt.Sprintf("Of %s against known ranges, %d held and %d failed (%s).",
		render.Count(len(checks), "check"), len(checks)-failed, failed, c.NextTable()))
	c.Table(t)
}

func placeOf(r row) (text string) {
	if r.Text("region") != "" {
		text += " in " + r.Text("region")
	}
	if r.Integer("year") != 0 {
		text += fmt.Sprintf(" in %d", r.Integer("year"))
	}
	return text
}

func rangeOf(r row) string {
	low := significant(r.Number("low"), 3)
	high := significant(r.Number("high"), 3)
	switch {
	case table.IsNull(r.Number("low")) && table.IsNull(r.Number("high")):
		return "any"
	case table.IsNull(r.Number("low")):
		return "up to " + high
	case table.IsNull(r.Number("high")):
		return "from " + low
	}
	return low + " to " + high
}
