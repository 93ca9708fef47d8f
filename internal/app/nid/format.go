package nid

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

const (
	notEstimated = stage.NotEstimated
	// blank stands where there is nothing to say.
	blank = "–"
	// kilotonnes is the unit of every emission.
	kilotonnes = "kt CO₂ eq"
)

var formulas = strings.NewReplacer(
	"CO2e", "CO₂ eq", "CO2", "CO₂", "CH4", "CH₄", "N2O", "N₂O", "m2", "m²", "m3", "m³",
	"degC2", "°C²", "degC", "°C",
)

// figure writes a number with one decimal, or with three digits if it is below 10.
func figure(v float64) string {
	const maxDecimals = 6
	switch {
	case table.IsNull(v):
		return notEstimated
	case math.Abs(v) < math.Pow10(-maxDecimals):
		return "0"
	}
	return render.Grouped(v, min(max(render.Decimals(v, 3), 1), maxDecimals))
}

// thousands writes tonnes as kilotonnes, or hectares as thousands of them.
func thousands(v float64) string { return figure(v / 1000) }

// percent writes a percentage with one decimal, or with as many as set it apart from 0.
func percent(v float64) string {
	switch {
	case table.IsNull(v) || math.IsInf(v, 0):
		return notEstimated
	case math.Abs(v) < 1e-9:
		return "0"
	case math.Abs(v) < 0.005 && v > 0:
		return "<0.01"
	case math.Abs(v) < 0.005:
		return ">-0.01"
	case math.Abs(v) < 1:
		return render.Grouped(v, 2)
	}
	return render.Grouped(v, 1)
}

// significant writes a number to so many digits, without trailing zeros.
func significant(v float64, digits int) string {
	if table.IsNull(v) {
		return blank
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64) // it reads what it wrote
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func span(first, last int) string {
	if first == last {
		return strconv.Itoa(first)
	}
	return fmt.Sprintf("%d-%d", first, last)
}

// some joins the first few texts, and counts the others.
func some(texts []string, most int, separator string) string {
	if len(texts) > most+1 {
		texts = append(slices.Clone(texts[:most]), fmt.Sprintf("and %d more", len(texts)-most))
	}
	return strings.Join(texts, separator)
}

// sentence gives a text its capital and its full stop.
func sentence(text string) string {
	if text == "" {
		return ""
	}
	return render.Capital(strings.TrimSuffix(text, ".")) + "."
}

// keyYears returns the few years that fit across a page: the first, some round ones, and the last two.
func keyYears(years table.Span) (chosen []int, titles []string) {
	const maxYears = 6
	for step := 1; chosen == nil || len(chosen) > maxYears; step += 5 - step%5 {
		chosen = nil
		for year := years.First; year <= years.Last; year++ {
			if year == years.First || year >= years.Last-1 || year%step == 0 {
				chosen = append(chosen, year)
			}
		}
	}
	for _, year := range chosen {
		titles = append(titles, strconv.Itoa(year))
	}
	return chosen, titles
}
