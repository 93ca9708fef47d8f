// Package read turns files as people have them into tables.
//
// Each format is first brought to a Sheet: a header and rows of text cells.
// Table then binds the sheet's columns to a schema's, by name or by the
// config's mapping, and checks every cell. What cannot be read in exactly one
// way is a fault that names the setting that settles it.
package read

import (
	"fmt"
	"iter"
	"slices"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// File is a file's content, with the name that messages call it by.
type File struct {
	Name string
	Data []byte
}

// Row is a row of a sheet, its cells trimmed.
type Row struct {
	Line  int
	Cells []string

	// turned is the number of the file's column that across made this row of.
	turned int
}

// Fact is something that a file says of itself, or that was found out about it.
type Fact struct{ Name, Value string }

// Sheet is a file as a header and rows of text cells.
type Sheet struct {
	File       string
	Format     string
	Facts      []Fact
	Header     []string
	HeaderLine int
	// Variables describes the leading columns of a statistical table. The two
	// columns after them are value and mark.
	Variables []Variable
	// Notes say what was skipped or guessed.
	Notes []manifest.Finding
	// Unread names the columns that nothing uses.
	Unread []string

	expected
	// records yields the rows below the header. It can be run again, and may
	// reuse a row's cells for the next.
	records iter.Seq[rawRow]
	// separator is 0 unless the file is delimited text.
	separator byte
	// headerEnd is the last line of a header that takes several.
	headerEnd int
	// hiddenRows and hiddenColumns are those that a workbook hides, counted from 0.
	hiddenRows, hiddenColumns map[int]bool
	// size is about the number of rows, or 0.
	size int
	// valueColumn is the column that holds every number, with gaps where there
	// is none, or -1.
	valueColumn int
	// units holds what the file says about the unit of its figures.
	units []string
	// remarks holds the lines around the table, which may say so too.
	remarks []string
	numbers numbers
	faults  fault.List
}

// rawRow is a row before it is checked against the header.
type rawRow struct {
	Row
	// hashed is set if the line starts with an unquoted #.
	hashed bool
	// afterGap is set, while the header is sought, if a blank row or a comment lies above.
	afterGap bool
	// problem is set if the row could not be split into cells.
	problem *fault.Fault
}

// Open finds out how a file is laid out. Its rows are read by Rows.
func Open(f File, in config.Input) (*Sheet, error) { return open(f, in, expectations(in, nil)) }

// OpenAs is Open for a file that may be any of the tables. Their columns' names help to find the header.
func OpenAs(f File, in config.Input, tables []*schemas.Table) (*Sheet, error) {
	e := expectations(in, nil)
	for _, t := range tables {
		for _, c := range t.Columns {
			e.expect(c.Name)
		}
	}
	return open(f, in, e)
}

// Titles returns what the file says of all its figures: its titles and units.
func (s *Sheet) Titles() []string { return s.units }

// Rows yields the rows, each with a cell for every column of the header, and
// may reuse a row's cells for the next. Call Err afterwards.
func (s *Sheet) Rows() iter.Seq[Row] { return s.rows() }

// Err returns the faults of the rows that Rows left out.
func (s *Sheet) Err() error { return s.faults.Err() }

// Cells returns the header and rows of a file of which nothing is expected.
func Cells(f File, in config.Input) (*Sheet, []Row, error) {
	s, err := Open(f, in)
	if err != nil {
		return nil, nil, err
	}
	rows := s.selected(in.Select)
	return s, rows, s.Err()
}

func (s *Sheet) selected(entries []config.Select) (rows []Row) {
	filters := s.filters(entries)
	for r := range s.rows() {
		if filters.rank(r.Cells) >= 0 {
			r.Cells = slices.Clone(r.Cells)
			rows = append(rows, r)
		}
	}
	s.reportUnmet(filters)
	return rows
}

// Name returns the name of a column. One without a header is called by its
// number, as in column_2.
func (s *Sheet) Name(column int) string {
	if s.Header[column] == "" {
		return fmt.Sprintf("column_%d", column+1)
	}
	return s.Header[column]
}

func (s *Sheet) names() []string {
	names := make([]string, len(s.Header))
	for i := range names {
		names[i] = s.Name(i)
	}
	return names
}

// Column returns the position of the column of that name or code, whatever its
// case and punctuation, or -1.
func (s *Sheet) Column(name string) int {
	if found := s.columns(name); len(found) > 0 {
		return found[0]
	}
	return -1
}

// Text returns a row's cell in the column of that name, or "" if there is no such column.
func (s *Sheet) Text(r Row, name string) string {
	if i := s.Column(name); i >= 0 {
		return r.Cells[i]
	}
	return ""
}

// columns returns every column that a name could mean.
func (s *Sheet) columns(name string) []int {
	var found []int
	for i := range s.Header {
		if sameName(s.Name(i), name) || i < len(s.Variables) && s.Variables[i].Called(name) {
			found = append(found, i)
		}
	}
	return found
}

// need returns the one column that the config names, or records a fault and
// returns -1.
func (s *Sheet) need(name string) int {
	found := s.columns(name)
	exact := slices.DeleteFunc(slices.Clone(found), func(i int) bool { return s.Header[i] != name })
	if len(exact) == 1 && s.Variables != nil {
		found = exact
	}
	switch len(found) {
	case 0:
		hint := fault.Suggest(name, s.names())
		s.failf(s.HeaderLine, hint, "the config names the column %q, which the file lacks", name)
	case 1:
		return found[0]
	default:
		s.failTwice(found[0], found[1], name)
	}
	return -1
}

func (s *Sheet) failTwice(one, other int, name string) {
	s.failf(s.HeaderLine, "remove or rename one", "columns %d and %d are both called %s", one+1, other+1, name)
}

// Number reads a cell as a number: NaN if it is empty or marked as missing.
// The error is a fault.Fault.
func (s *Sheet) Number(r Row, column int) (float64, error) {
	v, err := s.number(r.Cells[column], 0)
	if err != nil {
		return v, s.at(*err, r, column)
	}
	return v, nil
}

// IsFigure reports whether a cell is written as a number or marked as missing.
func (s *Sheet) IsFigure(cell string) bool {
	if isNumeral(cell) || s.numbers.isMissing(cell) {
		return true
	}
	_, flag := cutFlag(cell)
	return flag != ""
}

// at places a fault at a cell.
func (s *Sheet) at(f fault.Fault, r Row, column int) fault.Fault {
	f.File = s.File
	f.Line = r.Line
	f.Column = s.Name(column)
	switch {
	case r.turned > 0 && column >= s.valueColumn-1:
		f.Offset = r.turned
	case s.valueColumn < 0:
		f.Offset = column + 1
	}
	return f
}

func (s *Sheet) failf(line int, hint, format string, args ...any) {
	s.fail(onLine(line, problemf(hint, format, args...)))
}

func (s *Sheet) fail(f *fault.Fault) {
	f.File = s.File
	s.faults.Add(*f)
}

// Fact returns the fact of that name, or "".
func (s *Sheet) Fact(name string) string {
	if i := slices.IndexFunc(s.Facts, func(f Fact) bool { return f.Name == name }); i >= 0 {
		return s.Facts[i].Value
	}
	return ""
}

func (s *Sheet) fact(name, value string) {
	if value != "" {
		s.Facts = append(s.Facts, Fact{name, value})
	}
}

// SameName reports whether two headers name one column, whatever their case and spacing.
func SameName(a, b string) bool { return fold(a) == fold(b) }

// fold brings a column's name to the form in which names are compared, so that
// "Volume (m³)" is volume_m3.
func fold(name string) string {
	var short [64]byte
	folded := short[:0]
	for _, r := range norm.NFKC.String(name) {
		switch {
		case 'a' <= r && r <= 'z', '0' <= r && r <= '9', r == '%':
			folded = append(folded, byte(r))
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			folded = utf8.AppendRune(folded, unicode.ToLower(r))
		}
	}
	return string(folded)
}

func sameName(a, b string) bool { return a == b || fold(a) == fold(b) && fold(a) != "" }

// problemf returns a fault that its caller places.
func problemf(hint, format string, args ...any) *fault.Fault {
	return &fault.Fault{Problem: fmt.Sprintf(format, args...), Hint: hint}
}

func onLine(line int, f *fault.Fault) *fault.Fault {
	f.Line = line
	return f
}
