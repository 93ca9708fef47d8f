package crt

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// keys is a set of notation keys.
type keys uint8

// The notation keys, in alphabetical order, as a cell lists them, and two marks of cells that have no content.
const (
	keyIE keys = 1 << iota
	keyNA
	keyNE
	keyNO
	markDash
	markShaded
)

var keyNames = []string{"IE", "NA", "NE", "NO", "–"}

// entry is what a cell of a table holds: notation keys, or else a number.
type entry struct {
	keys  keys
	value float64
}

var (
	includedElsewhere = entry{keys: keyIE}
	notApplicable     = entry{keys: keyNA}
	notEstimated      = entry{keys: keyNE}
	notOccurring      = entry{keys: keyNO}
	// dash stands for what cannot be computed.
	dash = entry{keys: markDash}
	// shaded is a cell that the official table leaves unused.
	shaded = entry{keys: markShaded}
)

// number is the entry of a value. NULL is not estimated.
func number(v float64) entry {
	if table.IsNull(v) {
		return notEstimated
	}
	return entry{value: v + 0} // adding 0 turns -0 into 0
}

// numberOrKey is the entry of a row of emissions.
func numberOrKey(v float64, notation string) entry {
	if !table.IsNull(v) {
		return number(v)
	}
	if i := slices.Index(keyNames, notation); i >= 0 {
		return entry{keys: 1 << i}
	}
	return notEstimated
}

// parseKeys reads keys such as NA,NO. Those that no run has, such as C for confidential, give a dash.
func parseKeys(list string) (parsed keys) {
	for name := range strings.SplitSeq(list, ",") {
		i := slices.Index(keyNames, strings.TrimSpace(name))
		if i < 0 {
			return markDash
		}
		parsed |= 1 << i
	}
	return parsed
}

func (e entry) isNumber() bool { return e.keys == 0 }

// sum is a parent's entry: the sum of its parts' numbers, or all their keys if none is a number.
func sum(parts ...entry) entry {
	var total entry
	anyNumber := false
	for _, part := range parts {
		total.keys |= part.keys
		total.value += part.value
		anyNumber = anyNumber || part.isNumber()
	}
	if anyNumber {
		total.keys = 0
	}
	return total
}

// merge joins two entries that no row tells apart. It is their sum, but with one key:
// IE goes before NE, and NE before NO. What is not known makes the sum unknown.
func merge(a, b entry) entry {
	if a == dash || b == dash {
		return dash
	}
	total := sum(a, b)
	total.keys &= -total.keys // the lowest bit
	return total
}

// elsewhere is the entry of a part that is not told apart from e.
func (e entry) elsewhere() entry {
	if e.isNumber() {
		return includedElsewhere
	}
	return e
}

func (e entry) times(factor float64) entry {
	e.value = float64(e.value*factor) + 0
	return e
}

func (e entry) over(divisor float64) entry {
	e.value = e.value/divisor + 0
	return e
}

// per is an implied factor. It has its numerator's keys, and no meaning without area.
func (e entry) per(area entry) entry {
	switch {
	case !e.isNumber():
		return e
	case area.keys&keyNE != 0:
		return notEstimated
	case area.value == 0:
		return notApplicable
	}
	return e.over(area.value)
}

// String writes the keys, or the number without an exponent.
func (e entry) String() string {
	if e.isNumber() {
		text := strconv.FormatFloat(e.value, 'f', decimalsFor(e.value), 64)
		return strings.Replace(text, "-0.000000", "0.000000", 1)
	}
	var names []string
	for i, name := range keyNames {
		if e.keys&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, ",")
}

// decimalsFor gives a number six decimals, or more where those would leave it under four digits, as they
// would a factor in tonnes per kilogram.
func decimalsFor(v float64) int {
	const rounding = 1e-9
	if math.Abs(v) < rounding {
		return 6
	}
	return max(6, render.Decimals(v, 4))
}
