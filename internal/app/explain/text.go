package explain

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

const (
	pageWidth = 110
	indent    = "     "
	// shownCitations bounds those of one input file.
	shownCitations = 4
)

// page writes an explanation for a person. It numbers citations as it meets them.
type page struct {
	*bufio.Writer
	citations []string
}

// WriteText writes the explanation for a person.
func (x *Explanation) WriteText(out io.Writer) error {
	p := &page{Writer: bufio.NewWriter(out)}
	value := cmp.Or(x.Text, withUnit(x.Value, x.Column.Unit))
	if x.MadeBy != "" {
		value = ""
	}
	p.wrap("", indent, heading(strings.TrimSuffix(x.Table+"."+x.Column.Name, "."), x.Key, value))
	about := append([]string{x.Column.Description, "Run " + store.Short(x.RunID) + "."}, x.Notes...)
	p.wrap("", "", strings.TrimSpace(strings.Join(about, " ")))
	if len(x.Steps) > 0 && !x.Partial {
		p.wrap("\n", "", x.overview())
	}
	if x.Row != "" {
		p.wrap("\nIts row also has ", "  ", x.Row)
	}
	if doubts := x.doubts(); doubts != "" {
		p.wrap("\n", "", doubts)
	}

	further := false
	for _, step := range x.Steps {
		if step.Further && !further {
			further = true
			p.line("\nOther kinds of step, further back")
		}
		p.step(step)
	}

	p.stages(x.Stages)
	p.inputs(x.Inputs)
	if err := p.coefficients(x.Coefficients); err != nil {
		return err
	}
	p.list("Sources", p.citations, func(i int) string { return fmt.Sprintf("  [%d] ", i+1) })
	p.list("Warnings of these stages", x.Warnings, func(int) string { return "  - " })
	return p.Flush()
}

func (x *Explanation) overview() string {
	text := fmt.Sprintf("It rests on %s, %s and %s.", render.GroupedCount(x.Worked, "step"),
		render.GroupedCount(len(x.Inputs), "input row"), render.GroupedCount(len(x.Coefficients), "coefficient"))
	if len(x.Wrong) == 0 {
		text += " Every step has been worked out again, and together they give the stored figure."
	}
	if len(x.Steps) < x.Worked {
		text += fmt.Sprintf(" Shown: %d of them; --all shows every one, and any figure named here can be explained "+
			"in turn.", len(x.Steps))
	}
	return text
}

// doubts counts the input rows and coefficients that are no published figures.
func (x *Explanation) doubts() string {
	var all []string
	for _, status := range coefficient.DoubtfulStatuses {
		var parts []string
		inputs := count(x.Inputs, func(in Input) bool { return in.Status == status })
		if inputs > 0 {
			parts = append(parts, render.GroupedCount(inputs, "input row"))
		}
		coefficients := count(x.Coefficients, func(c history.Coefficient) bool { return c.Status == status })
		if coefficients > 0 {
			parts = append(parts, render.GroupedCount(coefficients, "coefficient"))
		}
		if parts != nil {
			all = append(all, status+": "+strings.Join(parts, " and "))
		}
	}
	if all == nil {
		return ""
	}
	if x.Partial {
		return "Some of what was followed is " + strings.Join(all, "; ") + "."
	}
	return "Some of what it rests on is " + strings.Join(all, "; ") + "."
}

func count[T any](items []T, matches func(T) bool) (n int) {
	for _, item := range items {
		if matches(item) {
			n++
		}
	}
	return n
}

func withUnit(v float64, unit string) string {
	if table.IsNull(v) || unit == "" || unit == "1" {
		return number(v)
	}
	return number(v) + " " + unit
}

func heading(name, subject, value string) string {
	if subject != "" {
		name += " (" + subject + ")"
	}
	if value == "" {
		return name
	}
	return name + " =" + unbroken + strings.ReplaceAll(value, " ", unbroken)
}

// unbroken is a space at which wrap does not break.
const unbroken = "\u00a0"

func (p *page) line(text string) { fmt.Fprintln(p, render.Printable(strings.TrimRight(text, " "))) }

// wrap writes a text after a lead, with a margin before its further lines.
func (p *page) wrap(lead, margin, text string) {
	if rest, blank := strings.CutPrefix(lead, "\n"); blank {
		lead = rest
		fmt.Fprintln(p)
	}
	line := lead
	for i, word := range strings.Split(text, " ") {
		if i > 0 && len([]rune(line+word)) >= pageWidth {
			p.line(strings.ReplaceAll(line, unbroken, " "))
			line = margin
		}
		line += word + " "
	}
	p.line(strings.ReplaceAll(line, unbroken, " "))
}

// formula writes one, breaking it before a plus or a minus, or within a long product.
func (p *page) formula(text string) {
	glued := strings.NewReplacer(" + ", " +"+unbroken, " − ", " −"+unbroken, " ", unbroken).Replace(text)
	words := strings.Split(glued, " ")
	for i, word := range words {
		if len([]rune(word)) > pageWidth/2 {
			words[i] = strings.ReplaceAll(word, unbroken+"×", " ×")
		}
	}
	p.wrap(indent+"= ", indent+"  ", strings.Join(words, " "))
}

func (p *page) step(s *Step) {
	value := withUnit(s.Value, s.Unit)
	if table.IsNull(s.Value) {
		value = ""
	}
	p.wrap(fmt.Sprintf("\n%3d. ", s.Number), indent, heading(s.Name, s.Subject, value))
	if s.Note != "" {
		p.wrap(indent, indent, s.Note)
	}
	switch {
	case s.Of != "" && len(s.Operands) == 0:
		p.line(indent + "= a sum of no rows")
	case s.Of != "":
		p.line(indent + "= the " + s.Of + " of")
	case s.Formula == "":
		p.line(indent + "from")
	default:
		p.formula(s.Formula)
		if s.Numbers != s.Formula && s.Numbers != number(s.Value) {
			p.formula(s.Numbers)
		}
	}

	rows := make([][3]string, len(s.Operands))
	for i, o := range s.Operands {
		rows[i] = [3]string{number(o.Value), o.Name, p.origin(o)}
	}
	if s.Others > 0 {
		rows = append(rows, [3]string{
			number(s.OthersSum), "", "the sum of " + render.GroupedCount(s.Others, "more term"),
		})
	}
	var widths [2]int
	for _, row := range rows {
		widths = [2]int{max(widths[0], len(row[0])), max(widths[1], len([]rune(row[1])))}
	}
	for _, row := range rows {
		p.line(fmt.Sprintf("%s  %*s  %-*s  %s", indent, widths[0], row[0], widths[1], row[1], row[2]))
	}
}

func place(file string, line int) string {
	if line == 0 {
		return file
	}
	return fmt.Sprintf("%s:%d", file, line)
}

func (p *page) origin(o Operand) string {
	from := o.From
	end := ""
	switch {
	case o.Input != nil:
		from = place(o.Input.File, o.Input.Line)
		end = o.Input.Status + " " + p.cite(o.Input.Source)
	case o.Coefficient != nil:
		from = cmp.Or(place(o.Coefficient.File, o.Coefficient.Line), from)
		end = o.Coefficient.Status + " " + p.cite(o.Coefficient.Source)
	case o.Step > 0:
		end = fmt.Sprint("→ step ", o.Step)
	}
	if from != "" && o.Subject != "" {
		from += ": "
	}
	return strings.TrimSpace(from + o.Subject + "  " + strings.TrimSpace(end))
}

func (p *page) cite(source string) string {
	if source == "" {
		return ""
	}
	if !slices.Contains(p.citations, source) {
		p.citations = append(p.citations, source)
	}
	return fmt.Sprintf("[%d]", slices.Index(p.citations, source)+1)
}
