package read

import (
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// formulaCell is a cell that has a formula.
type formulaCell struct {
	row, column int
	formula     string
}

// markUncalculated puts the formula in each cell that has no value for it, so that the cell is
// refused as a number. Programs that write formulas leave the value empty, or write a 0.
func (b *xlsxBook) markUncalculated(sheet string, g *grid) {
	empty := b.formulas(sheet, g, func(value string) bool { return value == "" })
	// A formula that holds "" may well give it.
	uncalculated := slices.DeleteFunc(empty, func(c formulaCell) bool { return strings.Contains(c.formula, `""`) })
	zeros := b.formulas(sheet, g, isZero)
	if len(zeros) > 0 && b.arePlaceholders(sheet, g, zeros) {
		uncalculated = append(uncalculated, zeros...)
	}
	for _, c := range uncalculated {
		g.rows[c.row][c.column] = "=" + c.formula
	}
}

func isZero(value string) bool { return value == "0" || value == "0.0" }

// formulas lists the cells that have a formula and a value that passes the test.
func (b *xlsxBook) formulas(sheet string, g *grid, test func(value string) bool) (cells []formulaCell) {
	for i, row := range g.rows {
		for j, value := range row {
			if !test(value) {
				continue
			}
			if formula, _ := b.file.GetCellFormula(sheet, cellName(i, j)); formula != "" {
				cells = append(cells, formulaCell{row: i, column: j, formula: formula})
			}
		}
	}
	return cells
}

// arePlaceholders reports whether the zeros that formulas hold only stand in for their values. That
// is in doubt if the workbook asks to be calculated on opening, or no formula holds anything else. The
// library's calculation then decides. Its results are not read, since it differs from Excel's in places.
func (b *xlsxBook) arePlaceholders(sheet string, g *grid, zeros []formulaCell) bool {
	const maxCalculated = 200
	properties, _ := b.file.GetCalcProps()
	asksForCalculation := properties.FullCalcOnLoad != nil && *properties.FullCalcOnLoad
	isOtherValue := func(value string) bool { return value != "" && !isZero(value) }
	if !asksForCalculation && len(b.formulas(sheet, g, isOtherValue)) > 0 {
		return false
	}
	for _, c := range zeros[:min(len(zeros), maxCalculated)] {
		result, err := b.file.CalcCellValue(sheet, cellName(c.row, c.column), excelize.Options{RawCellValue: true})
		if err != nil && asksForCalculation {
			return true
		}
		number, notNumber := strconv.ParseFloat(result, 64)
		givesText := notNumber != nil && result != "" && result != "FALSE"
		if err == nil && (number != 0 || givesText) {
			return true
		}
	}
	g.onlyZeros = asksForCalculation && len(zeros) > maxCalculated
	return false
}
