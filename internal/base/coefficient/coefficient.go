// Package coefficient holds coefficients as data: each value with the
// conditions under which it applies, its error, its source and its status.
//
// Kernels keep a pointer to a row's Value and read it each time they compute.
// That is how Monte Carlo perturbs a coefficient without binding again.
package coefficient

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// The statuses that a user sees.
const (
	Published   = "published"
	Derived     = "derived"
	Assumed     = "assumed"
	Unconfirmed = "unconfirmed"
	User        = "user"
	Generated   = "generated"
)

// Statuses lists them all.
var Statuses = []string{Published, Derived, Assumed, Unconfirmed, User, Generated}

// Distributions lists the shapes that a file may give an error.
var Distributions = []string{"normal", "lognormal", "triangular", "uniform", "beta"}

// Where is a set of conditions, or the attributes that they are tested on:
// region, soil_type, species, age_class, compartment, or an attribute of regions.
type Where map[string]string

// String writes the conditions as "name=value, ...", in order of name.
func (w Where) String() string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(w)) {
		parts = append(parts, name+"="+w[name])
	}
	return strings.Join(parts, ", ")
}

// Row is one coefficient. Stored runs hold rows as JSON, so its fields keep their names.
type Row struct {
	Set       string
	Parameter string
	Where     Where `json:",omitempty"`
	// Variant tells apart rows of one parameter that apply under the same
	// conditions, such as the classes or dates of a stepped value. The model
	// that owns the parameter gives it meaning.
	Variant string `json:",omitempty"`
	Value   float64
	Unit    string `json:",omitempty"`

	// SD is the standard deviation of Value; 0 means exact.
	SD float64 `json:",omitempty"`
	// Distribution is the error's shape; empty leaves the choice to Monte Carlo.
	Distribution string `json:",omitempty"`
	// Rows of a set with the same ErrorGroup have errors with this Correlation:
	// 1 for values that scale together, or any value for a pair.
	ErrorGroup  string  `json:",omitempty"`
	Correlation float64 `json:",omitempty"`
	// Covariance, if set, gives the correlations within the group in place of Correlation.
	Covariance *Covariance `json:",omitempty"`

	// ErrorStatus is the status of the error, where it is not that of the value.
	ErrorStatus string `json:",omitempty"`
	// BlankSD names the column in which the row's file leaves its error blank.
	BlankSD string `json:",omitempty"`

	Source string
	Status string
	File   string `json:",omitempty"`
	Line   int    `json:",omitempty"`

	// Declared is the row's parameter. It is nil for a coefficient that a user's formula names,
	// which may be any number.
	Declared *Parameter `json:"-"`
	// Formula, if set, is whatever else gives the value its meaning, such as the equation that it
	// enters. A value keeps its citation only in the formula that it was published for.
	Formula string `json:"-"`

	// Used is set when a stage binds to the row.
	Used bool `json:"-"`
}

// AppliesTo describes the row's conditions and variant.
func (r *Row) AppliesTo() string {
	return strings.Trim(r.Where.String()+", "+r.Variant, ", ")
}

// Covers reports whether the row is of the same parameter as another, and applies
// wherever that does.
func (r *Row) Covers(other *Row) bool {
	for name, value := range r.Where {
		if other.Where[name] != value {
			return false
		}
	}
	return r.Parameter == other.Parameter
}

// Place names where the row is written.
func (r *Row) Place() string {
	if r.File == "" {
		return r.Set
	}
	return fmt.Sprintf("%s:%d", r.File, r.Line)
}

// Rows is the coefficients of a stage, from any number of sets.
type Rows []Row

// configSet is the set of the numbers that a config gives.
const configSet = "config"

// Value marks the one row of a parameter as used and returns a pointer to its
// value, or nil if there is no such row. It ignores conditions.
func (rows Rows) Value(parameter string) *float64 {
	for i := range rows {
		if rows[i].Parameter == parameter {
			rows[i].Used = true
			return &rows[i].Value
		}
	}
	return nil
}
