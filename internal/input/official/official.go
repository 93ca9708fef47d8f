// Package official reads the figures of forest land from workbooks of the UNFCCC's common reporting tables.
//
// A Party's subdivisions add rows, so a row is found by the code that its label starts with.
package official

import (
	"encoding/csv"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/forestcarbon/forestcarbon/models/ghg"
)

// Submission is the figures of one submission's workbooks.
type Submission struct {
	// Name and Country are as each sheet is headed.
	Name, Country string

	figures map[address]Figure
}

// address names a figure by its table, year, the code of its row and the letter of its column.
type address struct {
	sheet  string
	year   int
	code   string
	column rune
}

// Figure is a cell: notation keys such as NA,NO, or else a number in the table's unit.
type Figure struct {
	Keys  string
	Value float64
}

// WarmingPotential is that of AR5, which the tables have by decision 18/CMA.1, annex, paragraph 37.
func WarmingPotential(gas string) float64 { return ar5()[gas] }

var ar5 = sync.OnceValue(func() map[string]float64 {
	records, _ := csv.NewReader(strings.NewReader(ghg.PotentialsCSV())).ReadAll() // embedded, and well formed
	cell := func(record []string, column string) string { return record[slices.Index(records[0], column)] }
	byGas := map[string]float64{"CO2": 1}
	for _, record := range records[1:] {
		if cell(record, "set") == "ar5" {
			byGas[cell(record, "gas")], _ = strconv.ParseFloat(cell(record, "value"), 64)
		}
	}
	return byGas
})

// Years lists the years that have a figure of forest land.
func (s *Submission) Years() []int {
	years := map[int]bool{}
	for a := range s.figures {
		if a.code == forestLand {
			years[a.year] = true
		}
	}
	return slices.Sorted(maps.Keys(years))
}

func (s *Submission) cell(sheet string, year int, code string, column rune) (Figure, bool) {
	figure, found := s.figures[address{sheet, year, code, column}]
	return figure, found
}

const forestLand = "4.A"

// gasCells holds each gas's column of Table 4, and its sheet of Table 10.
var gasCells = map[string]struct {
	column rune
	trend  string
}{
	"CO2": {'C', "Table10s2"},
	"CH4": {'D', "Table10s3"},
	"N2O": {'E', "Table10s4"},
}

// Emission is a category's net emission in kt of the gas. A year without a workbook of its own has that of
// Table 10.
func (s *Submission) Emission(year int, category, gas string) (Figure, bool) {
	if figure, found := s.cell("Table4", year, category, gasCells[gas].column); found {
		return figure, true
	}
	if figure, found := s.cell(gasCells[gas].trend, year, category, trendColumn); found || gas != "CO2" {
		return figure, found
	}
	return s.cell("Table4.A", year, category, 'U')
}

// ClearedCO2 is the net emission, in kt, of forest that was converted to a use such as 4.B.
func (s *Submission) ClearedCO2(year int, use string) (Figure, bool) {
	if figure, found := s.cell("Table"+use, year, clearedForest, 'S'); found {
		return figure, true
	}
	// Where no land at all was converted to the use, no forest was.
	converted, _ := s.cell("Table4", year, use+".2", 'C')
	return converted, converted.Keys == "NO"
}

// NationalTotal is that of all sectors with LULUCF, in kt CO2 eq.
func (s *Submission) NationalTotal(year int) (Figure, bool) {
	if figure, found := s.cell("Table8s2", year, nationalTotal, 'G'); found {
		return figure, true
	}
	return s.cell("Table10s6", year, nationalTotal, trendColumn)
}

// parseFigure reports false for a cell that is empty or holds other text.
func parseFigure(text string) (Figure, bool) {
	if keyList.MatchString(text) {
		return Figure{Keys: strings.ReplaceAll(text, " ", "")}, true
	}
	value, err := strconv.ParseFloat(text, 64)
	return Figure{Value: value}, err == nil && !math.IsNaN(value) && !math.IsInf(value, 0)
}

func (f Figure) isConfidential() bool { return slices.Contains(strings.Split(f.Keys, ","), "C") }

// plus is the sum of two figures' numbers, or the first one's keys if neither is a number. A confidential
// figure exists, so a sum with it is confidential too.
func (f Figure) plus(other Figure) Figure {
	if f.isConfidential() || other.isConfidential() {
		return Figure{Keys: "C"}
	}
	if other.Keys == "" {
		f.Keys = ""
	}
	f.Value += other.Value
	return f
}
