package render

import (
	"fmt"
	"regexp"
	"strings"
)

// proseMarkup matches what may start emphasis, code, a link, HTML, a cell or a formula, or end a heading.
var proseMarkup = regexp.MustCompile("[\\\\`*_\\[\\]<>|&~#$]")

// EscapeMarkdown keeps a text as text, on one line, within a sentence or a heading.
func EscapeMarkdown(text string) string { return proseMarkup.ReplaceAllString(OneLine(text), `\$0`) }

// cellMarkup is proseMarkup for a cell, which is often a column's name. An underscore within a word is plain.
var cellMarkup = regexp.MustCompile("[\\\\`*\\[\\]<>|&~$]|\\b_+|_+\\b")

// markdownText keeps a text as text in the cell of a table.
func markdownText(text string) string {
	escaped := cellMarkup.ReplaceAllStringFunc(text, func(signs string) string {
		return strings.Repeat(`\`+signs[:1], len(signs))
	})
	return strings.ReplaceAll(escaped, "\n", "<br>")
}

// markdown prints the buffered rows as a pipe table, rounded as a Table is.
func (w *Writer) markdown() {
	columns := make([]*column, len(w.columns))
	for i := range columns {
		columns[i] = w.column(i)
	}
	line := func(cell func(*column) string) {
		for _, c := range columns {
			fmt.Fprintf(w.out, "| %s ", cell(c))
		}
		fmt.Fprintln(w.out, "|")
	}

	line(func(c *column) string { return markdownText(c.cells[0]) })
	line(func(c *column) string {
		if c.numeric {
			return "---:"
		}
		return "---"
	})
	for row := range w.page {
		line(func(c *column) string { return markdownText(c.cells[row+1]) })
	}
}
