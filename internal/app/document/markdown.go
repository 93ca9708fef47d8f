package document

import (
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

// WriteMarkdown writes the document as CommonMark, with GitHub's tables.
func (d *Document) WriteMarkdown(w io.Writer) error {
	var b strings.Builder
	fmt.Fprintf(&b, "# %s\n", render.EscapeMarkdown(d.Title))
	if d.Subtitle != "" {
		fmt.Fprintf(&b, "\n%s\n", escapeLine(d.Subtitle))
	}
	for _, part := range d.blocks {
		b.WriteString("\n")
		part.writeMarkdown(&b)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func (h heading) writeMarkdown(b *strings.Builder) {
	fmt.Fprintf(b, "%s %s\n", strings.Repeat("#", h.level+1), render.EscapeMarkdown(h.text))
}

func (p paragraph) writeMarkdown(b *strings.Builder) { fmt.Fprintln(b, escapeLine(string(p))) }

func (l list) writeMarkdown(b *strings.Builder) {
	for _, item := range l {
		fmt.Fprintf(b, "- %s\n", escapeLine(item))
	}
}

func (t *Table) writeMarkdown(b *strings.Builder) {
	fmt.Fprintf(b, "**Table %d.** %s\n\n", t.number, render.EscapeMarkdown(t.Caption))

	var titles, rules []string
	for _, c := range t.Columns {
		titles = append(titles, render.EscapeMarkdown(c.Title))
		if c.Numeric {
			rules = append(rules, "---:")
		} else {
			rules = append(rules, "---")
		}
	}
	writeCells := func(cells []string) { fmt.Fprintf(b, "| %s |\n", strings.Join(cells, " | ")) }
	writeCells(titles)
	writeCells(rules)

	for _, row := range t.Rows {
		cells := make([]string, len(row.Cells))
		for i, text := range row.Cells {
			cells[i] = render.EscapeMarkdown(text)
			if row.IsTotal && cells[i] != "" {
				cells[i] = "**" + cells[i] + "**"
			}
		}
		writeCells(cells)
	}
	if t.Note != "" {
		fmt.Fprintf(b, "\n%s\n", escapeLine(t.Note))
	}
}

// lineMarkup matches what starts a list or a rule at the start of a line.
var lineMarkup = regexp.MustCompile(`^([-+=:])|^(\d+)([.)](?: |$))`)

// escapeLine keeps a text that starts a line as text.
func escapeLine(text string) string {
	return lineMarkup.ReplaceAllString(render.EscapeMarkdown(text), `${2}\${1}${3}`)
}
