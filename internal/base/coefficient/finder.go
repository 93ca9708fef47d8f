package coefficient

import "github.com/forestcarbon/forestcarbon/internal/base/fault"

// Finder finds coefficients by parameter and subject.
type Finder struct {
	rows     Rows
	matchers map[string]*Matcher
}

// NewFinder returns a finder over the rows.
func NewFinder(rows Rows) Finder {
	return Finder{rows: rows, matchers: map[string]*Matcher{}}
}

// Matcher returns the matcher of a parameter, which is made once.
func (f Finder) Matcher(parameter string) *Matcher {
	if f.matchers[parameter] == nil {
		f.matchers[parameter] = f.rows.Matcher("", parameter)
	}
	return f.matchers[parameter]
}

// Find returns the one row of a parameter that applies to a subject.
func (f Finder) Find(parameter string, subject Subject) (*Row, error) {
	return f.Matcher(parameter).Find(subject)
}

// Optional points at a parameter's value for a subject. It is nil if no row applies, or after a tie,
// which it adds to the faults.
func (f Finder) Optional(parameter string, subject Subject, faults *fault.List) *float64 {
	rows, err := f.Matcher(parameter).Variants(subject)
	faults.Add(fault.Of(err)...)
	if len(rows) == 0 {
		return nil
	}
	return &rows[0].Value
}
