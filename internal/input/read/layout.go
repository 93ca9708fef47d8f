package read

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

// previewRows is the number of filled rows among which the header is sought.
const previewRows = 200

// layout is where a table lies among titles and notes.
type layout struct {
	header rawRow
	// end is the last line of the header.
	end    int
	titles []rawRow
	// groups holds the headings above the names of columns.
	groups []string
	// matches counts the header's expected names, and agree the rows that have
	// as many cells as it.
	matches, agree int
	// stray is the line of a title that looks like a row of the table, or 0.
	stray int
}

func (l layout) better(other layout) bool {
	if l.matches != other.matches {
		return l.matches > other.matches
	}
	return l.agree > other.agree
}

// survey finds the header: the row on the given line, else the one with most of
// the expected names, else the first that is as wide as the table.
func survey(records iter.Seq[rawRow], headerLine int, e expected) layout {
	var rows []rawRow
	gap := false
	for r := range records {
		if r.Line < headerLine || isRule(r.Cells) || r.Line != headerLine && isComment(r.Cells) {
			gap = true
			continue
		}
		r.afterGap = gap
		gap = false
		r.Cells = slices.Clone(r.Cells)
		rows = append(rows, r)
		if len(rows) == previewRows {
			break
		}
	}
	if len(rows) == 0 {
		return layout{}
	}

	var l layout
	at := 0
	if headerLine == 0 {
		usual := usualWidth(rows)
		at = slices.IndexFunc(rows, func(r rawRow) bool { return width(r.Cells) >= usual })
	}
	for i, r := range rows {
		if i != at && (headerLine != 0 || width(r.Cells) <= 1) {
			continue
		}
		matches := 0
		for _, cell := range r.Cells {
			if e.known[fold(cell)] {
				matches++
			}
		}
		if matches > l.matches && (i == at || matches >= e.telling) {
			at = i
			l.matches = matches
		}
	}

	l.header = rows[at]
	top, bottom := l.joinHeader(rows, at, e)
	if bottom+2 < len(rows) && isUnitUnderYears(l.header.Cells, rows[bottom+1].Cells) {
		bottom++
		l.groups = append(l.groups, sentence(rows[bottom].Cells))
	}
	l.end = rows[bottom].Line
	l.titles = rows[:top]
	if l.matches > 1 && top > 0 {
		l.stray = strayRow(l.titles, rows[bottom+1:], len(l.header.Cells))
	}
	for _, r := range rows[top:] {
		if r.problem == nil && len(r.Cells) > 1 && len(r.Cells) == len(l.header.Cells) {
			l.agree++
		}
	}
	return l
}

// strayRow finds a row of data above the header, where sorting a file leaves it:
// one with numbers, text and gaps in the same places as the first row below.
// Words with a year, where that row has other figures, are a title.
func strayRow(above, below []rawRow, columns int) (line int) {
	alike := func(a, b string) bool { return (a == "") == (b == "") && isNumeral(a) == isNumeral(b) }
	for _, r := range above {
		isWords := strings.Contains(r.Cells[0], " ") && !slices.ContainsFunc(r.Cells, isAmount)
		if len(below) == 0 || isWords && slices.ContainsFunc(below[0].Cells, isAmount) {
			continue
		}
		if len(r.Cells) == columns && slices.ContainsFunc(r.Cells, isNumeral) &&
			slices.EqualFunc(r.Cells, below[0].Cells, alike) {
			return r.Line
		}
	}
	return 0
}

// usualWidth is the width that covers most cells; of two, the narrower.
func usualWidth(rows []rawRow) int {
	cells := map[int]int{}
	usual := 1
	for _, r := range rows {
		w := width(r.Cells)
		cells[w] += w - 1
		if cells[w] > cells[usual] {
			usual = w
		}
	}
	// Rows that are wider than a header of several names are faults, not the table.
	first := rows[0].Cells
	isAllNames := !slices.Contains(first[:width(first)], "") && !slices.ContainsFunc(first, isNumeral)
	if width(first) > 2 && isAllNames {
		return min(usual, width(first))
	}
	return usual
}

// width is the number of cells up to the last filled one.
func width(cells []string) int {
	n := len(cells)
	for n > 0 && cells[n-1] == "" {
		n--
	}
	return n
}

func isComment(cells []string) bool { return strings.HasPrefix(cells[0], "#") }

// adopt takes a layout's header, and the records below it as the sheet's rows.
func (s *Sheet) adopt(l layout, records iter.Seq[rawRow]) *fault.Fault {
	switch n := len(l.header.Cells); {
	case n == 0:
		return problemf("give a header and at least one row", "the file is empty")
	case l.header.problem != nil:
		return onLine(l.header.Line, l.header.problem)
	case l.stray > 0:
		remedy := s.hint(fmt.Sprintf("set header_line: %d", l.header.Line), "remove it")
		problem := problemf("move the header above it, or "+remedy+" if it is a title",
			"this looks like a row of data, and the header is below it")
		return onLine(l.stray, problem)
	case n > maxColumns:
		return problemf("give the table in long form", "there are more than %d columns", maxColumns)
	}
	s.Header = l.header.Cells
	s.HeaderLine = l.header.Line
	s.headerEnd = l.end
	s.units = append(s.units, l.groups...)
	if l.end > l.header.Line {
		s.notef("lines %d to %d are read as one header", l.header.Line, l.end)
	}
	if len(l.titles) > 0 {
		s.fact("title", strings.Join(l.titles[0].Cells[:width(l.titles[0].Cells)], " "))
		for _, title := range l.titles {
			s.units = append(s.units, sentence(title.Cells))
		}
		s.notef("the header is on line %d; %s above it, from %q, read as a title",
			s.HeaderLine, render.Count(len(l.titles), "line"), excerpt(l.titles[0].Cells))
	}
	s.records = s.body(records)
	return nil
}

// excerpt shortens a row for a message.
func excerpt(cells []string) string {
	text := []rune(strings.TrimSpace(strings.Join(cells, " ")))
	if len(text) > 50 {
		return string(text[:50]) + "..."
	}
	return string(text)
}
