package sweep

import (
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
)

// maxCombinations keeps a slip of the hand from filling a warehouse.
const maxCombinations = 1000

// grid returns the keys of some KEY=V1,V2 and every combination of their values, the last key's
// changing fastest.
func grid(vary []string) (keys []string, combinations [][]string, err error) {
	combinations = [][]string{nil}
	for _, given := range vary {
		key, list, _ := strings.Cut(given, "=")
		key = strings.TrimSpace(key)
		values := split(list)
		at := fault.Fault{File: "--vary", Column: key}
		switch {
		case slices.Contains(values, ""):
			at.Problem = "lacks a value"
			return nil, nil, at.WithHint("write --vary KEY=V1,V2, with null for a key that is left out")
		case slices.Contains(keys, key):
			at.Problem = "is varied twice"
			return nil, nil, at.WithHint("give all its values in one list")
		case len(slices.Compact(slices.Sorted(slices.Values(values)))) < len(values):
			at.Problem = "has a value twice"
			return nil, nil, at.WithHint("give each once, and write decimals with a point")
		case key == "warehouse" || key == "refresh" || strings.HasPrefix(key, "refresh."):
			at.Problem = "is no part of a run"
			return nil, nil, at.WithHint("vary a key that changes the figures")
		case len(combinations)*len(values) > maxCombinations:
			return nil, nil, fault.Newf("a sweep can have at most %d combinations", maxCombinations).
				WithHint("vary fewer values, or declare the ranges under uncertainty")
		}
		keys = append(keys, key)
		var longer [][]string
		for _, combination := range combinations {
			for _, value := range values {
				longer = append(longer, append(slices.Clone(combination), value))
			}
		}
		combinations = longer
	}
	return keys, combinations, nil
}

// split cuts a list at the commas outside brackets and quotes, so that a value may be a list or a section.
func split(list string) []string {
	var (
		values       []string
		depth, start int
		quote        rune
	)
	for i, c := range list {
		switch {
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case (c == '"' || c == '\'') && (depth > 0 || strings.TrimSpace(list[start:i]) == ""):
			quote = c
		case c == '[' || c == '{':
			depth++
		case c == ']' || c == '}':
			depth--
		case c == ',' && depth == 0:
			values = append(values, strings.TrimSpace(list[start:i]))
			start = i + 1
		}
	}
	return append(values, strings.TrimSpace(list[start:]))
}
