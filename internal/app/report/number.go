package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// number is written to the page with seven digits, which hides the last bits of
// DuckDB's parallel sums. NULL is null.
type number float64

func (n number) json() string {
	v := float64(n)
	if table.IsNull(v) || math.IsInf(v, 0) {
		return "null"
	}
	return strconv.FormatFloat(v+0, 'g', 7, 64)
}

func (n number) MarshalJSON() ([]byte, error) { return []byte(n.json()), nil }

// packed is numbers of which one that repeats is written once, as [value, count]. Many series are constant
// between inventories.
type packed []number

func (p packed) MarshalJSON() ([]byte, error) {
	var items []string
	for len(p) > 0 {
		item := p[0].json()
		count := 1
		for count < len(p) && p[count].json() == item {
			count++
		}
		if count > 1 {
			item = fmt.Sprintf("[%s,%d]", item, count)
		}
		items = append(items, item)
		p = p[count:]
	}
	return []byte("[" + strings.Join(items, ",") + "]"), nil
}

func numbers[T int | float64](values []T) []number {
	if values == nil {
		return nil
	}
	converted := make([]number, len(values))
	for i, v := range values {
		converted[i] = number(v)
	}
	return converted
}

func anyKnown(values []float64) bool {
	return slices.ContainsFunc(values, func(v float64) bool { return !table.IsNull(v) })
}

func anyBeyondZero(values []float64) bool {
	return slices.ContainsFunc(values, func(v float64) bool { return math.Abs(v) > rounding })
}
