package export

import (
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/xuri/excelize/v2"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
)

const (
	aboutSheet   = "about"
	otherFormats = "write Parquet, Arrow or CSV, or select less"
)

// writeWorkbook writes the rows on one sheet and their units and origin on another.
// Every text is a cell of text, so none is taken for a formula.
func (r *result) writeWorkbook(w io.Writer) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	book.SetZipWriter(newUnmasker)
	sheet := sheetName(r.name)
	if err := book.SetSheetName(book.GetSheetName(0), sheet); err != nil {
		return err
	}
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return err
	}
	if err := r.writeRows(book, sheet, bold); err != nil {
		return err
	}
	if err := r.writeAbout(book, bold); err != nil {
		return err
	}
	return book.Write(w)
}

// sheetName names the sheet of a table's rows. Excel keeps the name History for itself.
func sheetName(table string) string {
	if strings.EqualFold(table, aboutSheet) || strings.EqualFold(table, "history") {
		return table + "_rows"
	}
	return table[:min(len(table), excelize.MaxSheetNameLength)]
}

func (r *result) writeRows(book *excelize.File, sheet string, bold int) error {
	stream, err := book.NewStreamWriter(sheet)
	if err != nil {
		return err
	}
	cells := make([]any, len(r.columns))
	types := make([]arrow.Type, len(r.columns))
	// The library writes the widths in the reverse of the order that they are set in, and Excel wants them ascending.
	for i, c := range slices.Backward(r.columns) {
		cells[i] = excelize.Cell{StyleID: bold, Value: escaped(c.Name)}
		types[i] = arrowType(c.Type).ID()
		width := min(max(len(c.Name)+2, 14), 60)
		err = errors.Join(err, stream.SetColWidth(i+1, i+1, float64(width)))
	}
	err = errors.Join(err,
		stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
		stream.SetRow("A1", cells))
	if err != nil {
		return err
	}
	row := 1
	err = r.Each(func(values []any) error {
		row++
		if row > excelize.TotalRows {
			return fault.Newf("a sheet holds %d rows under its header, and there are more", excelize.TotalRows-1).
				WithHint(otherFormats)
		}
		for i, value := range values {
			cells[i] = sheetValue(value, r.columns[i].Type, types[i])
			if text, ok := cells[i].(string); ok && tooLongForCell(text) {
				return fault.Newf("a cell holds %d characters, and %s has more in row %d",
					excelize.TotalCellChars, r.columns[i].Name, row-1).WithHint(otherFormats)
			}
		}
		return stream.SetRow("A"+strconv.Itoa(row), cells)
	})
	if err != nil {
		return err
	}
	return stream.Flush()
}

// tooLongForCell counts in UTF-16, as a spreadsheet does, but only where the bytes are too many.
func tooLongForCell(text string) bool {
	return len(text) > excelize.TotalCellChars && len(utf16.Encode([]rune(text))) > excelize.TotalCellChars
}

// sheetValue gives a number where a spreadsheet's can hold the value, and else text.
func sheetValue(value any, sqlType string, kind arrow.Type) any {
	if value == nil || kind == arrow.BOOL {
		return value
	}
	text := catalog.CellOf(value, sqlType).Exact()
	largest := math.MaxFloat64
	switch {
	case arrow.IsInteger(kind) || arrow.IsDecimal(kind):
		largest = 1e15 // a spreadsheet keeps 15 digits
	case !arrow.IsFloating(kind):
		return escaped(text)
	}
	if number, err := strconv.ParseFloat(text, 64); err == nil && math.Abs(number) < largest {
		return number
	}
	return text
}

func (r *result) writeAbout(book *excelize.File, bold int) error {
	_, err := book.NewSheet(aboutSheet)
	rows := [][]string{{r.name, r.description}, {"run", r.runID}, nil, {"column", "unit", "meaning"}}
	for _, c := range r.columns {
		rows = append(rows, []string{c.Name, c.Unit, c.Description})
	}
	for i, row := range rows {
		for j := range row {
			row[j] = escaped(row[j])
		}
		err = errors.Join(err, book.SetSheetRow(aboutSheet, "A"+strconv.Itoa(i+1), &row))
	}
	return errors.Join(err,
		book.SetColWidth(aboutSheet, "A", "A", 30),
		book.SetColWidth(aboutSheet, "B", "B", 14),
		book.SetRowStyle(aboutSheet, 4, 4, bold))
}
