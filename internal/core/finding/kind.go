// Package finding knows the kinds of finding that a run can raise, and words a
// run's findings in a few lines. Each kind is a row of kinds.csv.
package finding

import (
	_ "embed"
	"encoding/csv"
	"strings"
	"sync"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
)

// Class says how the warnings of a kind are printed.
type Class string

// The classes.
const (
	// Suspect says that a figure may be wrong. Such a warning is always printed.
	Suspect Class = "suspect"

	// These three give the status of figures that a result rests on. All the warnings
	// of one class share a line.
	Generated   Class = coefficient.Generated
	Unconfirmed Class = coefficient.Unconfirmed
	Assumed     Class = coefficient.Assumed

	// Note says what was done on the user's behalf, and is never a warning.
	Note Class = "note"
)

// Kind describes the findings that have one code.
type Kind struct {
	Code  string
	Class Class
	// Meaning says what it means and what to do.
	Meaning string
}

//go:embed kinds.csv
var kindsCSV string

// Kinds lists every kind, in the order of kinds.csv.
var Kinds = sync.OnceValue(func() []Kind {
	records, err := csv.NewReader(strings.NewReader(kindsCSV)).ReadAll()
	if err != nil {
		panic("finding: kinds.csv: " + err.Error())
	}
	var kinds []Kind
	for _, record := range records[1:] {
		kinds = append(kinds, Kind{Code: record[0], Class: Class(record[1]), Meaning: record[2]})
	}
	return kinds
})

// classes gives the class of each known code.
var classes = sync.OnceValue(func() map[string]Class {
	byCode := map[string]Class{}
	for _, kind := range Kinds() {
		byCode[kind.Code] = kind.Class
	}
	return byCode
})
