package nid

import (
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// emissions holds rows of that table, summed over the regions that have the same notation.
type emissions []row

func (r *reader) readEmissions(years table.Span) emissions {
	const query = `
		SELECT year, category, process, gas, soil_type, notation, sum(co2e_t) AS value, count(*) AS regions
		FROM emissions WHERE year BETWEEN ? AND ? GROUP BY year, category, process, gas, soil_type, notation
		ORDER BY category, gas <> 'CO2', process, gas, soil_type, year, notation`
	return r.from("emissions", query, years.First, years.Last)
}

// under returns the rows of some categories, with those below them.
func (e emissions) under(codes ...string) emissions {
	return slices.DeleteFunc(slices.Clone(e), func(r row) bool {
		isUnder := func(code string) bool { return strings.HasPrefix(r.Text("category")+".", code+".") }
		return !slices.ContainsFunc(codes, isUnder)
	})
}

func (e emissions) total(year int) float64 { return sum(inYear(e, year), "value") }

// cell writes a year's sum in kilotonnes, or else its notation keys.
func (e emissions) cell(year int) string {
	rows := inYear(e, year)
	keys := distinct(rows, "notation", verbatim)
	if total := sum(rows, "value"); !table.IsNull(total) || keys == nil {
		return thousands(total)
	}
	slices.Sort(keys)
	return strings.Join(keys, ", ")
}

func (e emissions) cells(years []int) (cells []string) {
	for _, year := range years {
		cells = append(cells, e.cell(year))
	}
	return cells
}

// occurs is false for a category that has no figure, and whose carbon pools are all marked as not occurring.
func (e emissions) occurs() bool {
	keys := distinct(where(e, "gas", "CO2"), "notation", verbatim)
	return !table.IsNull(sum(e, "value")) || !slices.Equal(keys, []string{"NO"})
}

// coversAlike reports whether two years leave the same sources not estimated.
func (e emissions) coversAlike(a, b int) bool {
	for _, series := range grouped(where(e, "notation", notEstimated), "category", "process", "gas", "soil_type") {
		if first(inYear(series, a)).Integer("regions") != first(inYear(series, b)).Integer("regions") {
			return false
		}
	}
	return true
}

// heading is a group of categories that has a column or a sentence of its own.
type heading struct {
	title string
	codes []string
}

var (
	forestLand    = heading{title: "Forest land (4.A)", codes: []string{"4.A"}}
	deforestation = heading{title: "Deforestation (4.B to 4.F)", codes: []string{"4.B", "4.C", "4.D", "4.E", "4.F"}}
	woodProducts  = heading{title: "Harvested wood products (4.G)", codes: []string{"4.G"}}
	otherSources  = heading{title: "Other (4.H)", codes: []string{"4.H"}}

	remainingForest = heading{title: "Of which remaining (4.A.1)", codes: []string{"4.A.1"}}
	convertedLand   = heading{title: "Of which converted (4.A.2)", codes: []string{"4.A.2"}}
)
