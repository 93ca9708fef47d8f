// Package fault describes what is wrong with a user's config or inputs: where
// it is, what was expected and what to do. A fault ends a command with exit
// code 2.
package fault

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
)

// Fault is one thing for the user to put right. Any part of the place may be
// unknown.
type Fault struct {
	File    string
	Line    int    // from 1
	Offset  int    // the column's number in a table, or the character in a config; from 1
	Column  string // the column's name, or the config key
	Problem string
	Hint    string
}

// Newf returns a fault with no place, such as a wrong argument.
func Newf(format string, args ...any) Fault {
	return Fault{Problem: fmt.Sprintf(format, args...)}
}

// Unreadable returns the fault of a file or folder that the system would not read.
func Unreadable(name string, err error) Fault {
	if withPath, ok := errors.AsType[*fs.PathError](err); ok { // its path need not be the one that the user gave
		err = withPath.Err
	}
	return Fault{File: name, Problem: "cannot be read: " + err.Error()}
}

// WithHint returns f with its hint set.
func (f Fault) WithHint(format string, args ...any) Fault {
	f.Hint = fmt.Sprintf(format, args...)
	return f
}

// Error formats the fault as "file:line:offset: column: problem; hint".
func (f Fault) Error() string {
	place := f.File
	if f.Line > 0 {
		place += fmt.Sprintf(":%d", f.Line)
		if f.Offset > 0 {
			place += fmt.Sprintf(":%d", f.Offset)
		}
	}
	parts := slices.DeleteFunc([]string{place, f.Column, f.Problem}, func(s string) bool { return s == "" })
	text := strings.Join(parts, ": ")
	if f.Hint != "" {
		text += "; " + f.Hint
	}
	return text
}

// List is several faults, reported together.
type List []Fault

// shownPerFile bounds the report, so that one badly broken file does not hide
// the faults of the others.
const shownPerFile = 40

// Error gives a fault a line.
func (l List) Error() string {
	var lines, files []string
	count := map[string]int{}
	for _, f := range l {
		count[f.File]++
		n := count[f.File]
		switch {
		case n <= shownPerFile:
			lines = append(lines, f.Error())
		case n == shownPerFile+1:
			files = append(files, f.File)
		}
	}
	for _, file := range files {
		rest := Fault{File: file, Problem: fmt.Sprintf("and %d more faults", count[file]-shownPerFile)}
		lines = append(lines, rest.Error())
	}
	return strings.Join(lines, "\n")
}

// Add appends faults.
func (l *List) Add(faults ...Fault) { *l = append(*l, faults...) }

// Collect appends the faults that err holds and returns nil. Any other error is
// returned as it is.
func (l *List) Collect(err error) error {
	faults := Of(err)
	if faults == nil {
		return err
	}
	l.Add(faults...)
	return nil
}

// Err returns the faults ordered by file and line, without repeats, or nil if
// there are none.
func (l List) Err() error {
	if len(l) == 0 {
		return nil
	}
	seen := make(map[Fault]bool, len(l))
	unique := slices.DeleteFunc(slices.Clone(l), func(f Fault) bool {
		repeat := seen[f]
		seen[f] = true
		return repeat
	})
	slices.SortStableFunc(unique, func(a, b Fault) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
	})
	return unique
}

// Of returns the faults in err, or nil if err is of another kind.
func Of(err error) List {
	if list, ok := errors.AsType[List](err); ok {
		return list
	}
	if one, ok := errors.AsType[Fault](err); ok {
		return List{one}
	}
	return nil
}
