package flowtables

import (
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/input/read"
)

// extensions are those that a table's file may have.
var extensions = []string{".csv", ".tsv", ".txt", ".xlsx", ".parquet"}

// largest bounds every amount, far above any forest, so that no product overflows.
const largest = 1e18

// sheet is one table's rows. Its methods read a cell, and report it if it is wrong.
type sheet struct {
	*read.Sheet
	rows    []read.Row
	columns map[string]int
	faults  *fault.List
}

// filesOf returns the files of the folder that are named for a table.
func (l *loader) filesOf(table string) (names []string) {
	for _, entry := range l.entries {
		extension, named := strings.CutPrefix(strings.ToLower(entry.Name()), table)
		if named && slices.Contains(extensions, extension) {
			names = append(names, entry.Name())
		}
	}
	return names
}

// open returns the form's table, or reports why it cannot be read and returns nil.
func (l *loader) open(form read.Form) *sheet {
	names := l.filesOf(form.Name)
	if len(names) == 0 {
		missing := fault.Fault{File: filepath.Join(l.folderName, form.Name+".csv"), Problem: "the file is missing"}
		l.faults.Add(missing.WithHint("add it, with the columns %s", fault.Names(form.Required)))
		return nil
	}
	file := read.File{Name: filepath.Join(l.folderName, names[0])}
	if len(names) > 1 {
		l.faults.Add(fault.Fault{
			File:    file.Name,
			Problem: names[1] + " holds the same table",
			Hint:    "keep one of them",
		})
		return nil
	}

	var err error
	file.Data, err = fs.ReadFile(l.folder, names[0])
	if err != nil {
		l.faults.Add(fault.Unreadable(file.Name, err))
		return nil
	}
	form.Decimal = l.options.Decimal
	form.DecimalFlag = "--decimal"
	cells, rows, err := form.Cells(file)
	if err != nil {
		if other := l.faults.Collect(err); other != nil {
			l.faults.Add(fault.Fault{File: file.Name, Problem: other.Error()})
		}
		return nil
	}
	l.Notes = append(l.Notes, cells.Findings()...)

	s := &sheet{Sheet: cells, rows: rows, columns: map[string]int{}, faults: &l.faults}
	for _, name := range slices.Concat(form.Required, form.Optional) {
		s.columns[name] = cells.Column(name)
	}
	return s
}

func (s *sheet) fail(row read.Row, column, hint, format string, args ...any) {
	s.faults.Add(fault.Fault{
		File:    s.File,
		Line:    row.Line,
		Offset:  s.columns[column] + 1,
		Column:  column,
		Problem: fmt.Sprintf(format, args...),
		Hint:    hint,
	})
}

// text returns a cell, or "" if the file has no such column.
func (s *sheet) text(row read.Row, column string) string {
	if i := s.columns[column]; i >= 0 {
		return row.Cells[i]
	}
	return ""
}

// name returns a cell that must not be empty.
func (s *sheet) name(row read.Row, column string) string {
	name := s.text(row, column)
	if name == "" {
		s.fail(row, column, "give a name", "the value is missing")
	}
	return name
}

// choice returns a cell that must be one of some words, in lower case.
func (s *sheet) choice(row read.Row, column string, words ...string) string {
	word := strings.ToLower(s.text(row, column))
	if !slices.Contains(words, word) {
		s.fail(row, column, "use "+strings.Join(words, " or "), "%q is not a %s", s.text(row, column), column)
	}
	return word
}

// optional returns a number from 0 to most, and whether the cell has one. An empty cell gives 0.
func (s *sheet) optional(row read.Row, column string, most float64) (value float64, given bool) {
	if s.columns[column] < 0 {
		return 0, false
	}
	value, err := s.Number(row, s.columns[column])
	switch {
	case err != nil:
		s.faults.Add(fault.Of(err)...)
	case math.IsNaN(value):
		return 0, false
	case value < 0:
		s.fail(row, column, "give 0 or more", "%g is negative", value)
	case value > most:
		s.fail(row, column, "check its unit", "%g is above the most allowed, %g", value, most)
	default:
		return value, true
	}
	return 0, true
}

// number returns a cell that must hold a number from 0 to most.
func (s *sheet) number(row read.Row, column string, most float64) float64 {
	value, given := s.optional(row, column, most)
	if !given {
		s.fail(row, column, "give a number", "the value is missing")
	}
	return value
}

// whole returns a cell that must hold a whole number, of least or more.
func (s *sheet) whole(row read.Row, column string, least int) int {
	faultsBefore := len(*s.faults)
	value := s.number(row, column, math.MaxInt32)
	if len(*s.faults) == faultsBefore && (value != math.Trunc(value) || int(value) < least) {
		s.fail(row, column, fmt.Sprintf("give a whole number from %d", least), "%g is not allowed", value)
	}
	return int(value)
}

// failGaps reports the lines on which a column is empty, though other lines fill it.
func (s *sheet) failGaps(column string, lines []int) {
	if len(lines) > 0 {
		s.fail(read.Row{Line: lines[0]}, column, "give a number on every row, with 0 for none, or on no row",
			"the value is missing on %s, and other rows have one", listLines(lines))
	}
}

// listLines writes "line 2" or "lines 2-4, 9".
func listLines(lines []int) string {
	if len(lines) == 1 {
		return fmt.Sprint("line ", lines[0])
	}
	return "lines " + fault.Years(slices.Sorted(slices.Values(lines)))
}
