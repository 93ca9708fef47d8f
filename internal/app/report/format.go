package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// The units of the budget, before their scale.
const (
	carbon         = "t C"
	carbonFlux     = "t C per year"
	emissionFlux   = "t CO₂ per year"
	equivalentFlux = "t CO₂e per year"
	volume         = "m³"
	volumeFlux     = "m³ per year"
)

// blank stands for a figure that is lacking.
const blank = "–"

// rounding is the most tonnes that count as none.
const rounding = 1e-6

// scale is the unit in which some values are shown.
type scale struct {
	divisor float64
	unit    string
	// largest is the size of the largest value, in that unit.
	largest float64
}

// scaleFor chooses millions, thousands or ones for the largest of the values.
func scaleFor(unit string, values ...float64) scale {
	largest := 0.0
	for _, v := range values {
		if math.Abs(v) > largest {
			largest = math.Abs(v)
		}
	}
	s := scale{divisor: 1, unit: unit}
	if largest >= 1e6 {
		s = scale{divisor: 1e6, unit: "million " + unit}
	} else if largest >= 1e4 {
		s = scale{divisor: 1e3, unit: "thousand " + unit}
	}
	s.largest = largest / s.divisor
	return s
}

// spanning keeps the unit, and has the decimals that suit both ends of an interval.
func (s scale) spanning(low, high float64) scale {
	s.largest = max(math.Abs(low), math.Abs(high)) / s.divisor
	return s
}

// text writes a value with the decimals that suit the largest of its scale.
func (s scale) text(v float64) string { return fixed(v/s.divisor, decimalsFor(s.largest)) }

// fine is text with up to two more decimals, so that a small value keeps two digits.
func (s scale) fine(v float64) string {
	usual := decimalsFor(s.largest)
	scaled := v / s.divisor
	wanted := max(usual, decimalsFor(scaled)-1)
	return fixed(scaled, min(wanted, usual+2))
}

// signed is text with a plus before a gain.
func (s scale) signed(v float64) string { return plus(v) + s.text(v) }

func plus(v float64) string {
	if v > 0 {
		return "+"
	}
	return ""
}

// decimalsFor keeps three digits, or all those before the point.
func decimalsFor(v float64) int {
	if math.Abs(v) < 1e-6 || table.IsNull(v) {
		return 0
	}
	exponent := int(math.Floor(math.Log10(math.Abs(v))))
	return min(max(2-exponent, 0), 6)
}

func rounded(v float64) string { return fixed(v, decimalsFor(v)) }

func fixed(v float64, decimals int) string {
	if table.IsNull(v) {
		return blank
	}
	return strings.Replace(render.Grouped(v, decimals), "-", "−", 1)
}

func span(first, last int) string {
	if first == last {
		return fmt.Sprint(first)
	}
	return fmt.Sprintf("%d–%d", first, last)
}

// yearsOf writes years as spans.
func yearsOf(years []int) string { return strings.ReplaceAll(fault.Years(years), "-", "–") }

// sentence makes one of a message.
func sentence(s string) string { return render.Capital(strings.TrimSuffix(s, ".")) + "." }

var subscripts = strings.NewReplacer("CO2", "CO₂", "CH4", "CH₄", "N2O", "N₂O")

func inWords(words func(string) string, name string) string {
	if words == nil {
		return name
	}
	return render.Capital(words(name))
}

var arrows = strings.NewReplacer(" -> ", " → ")
