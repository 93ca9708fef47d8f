package manual

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/input/read"
)

// publicRow gives the cells of one row of a reference file by column name.
type publicRow struct {
	sheet *read.Sheet
	read.Row
}

func (r publicRow) text(column string) string { return r.Cells[r.sheet.Column(column)] }

// number is NaN for a cell that holds none.
func (r publicRow) number(column string) float64 {
	v, err := r.sheet.Number(r.Row, r.sheet.Column(column))
	if err != nil {
		return math.NaN()
	}
	return v
}

// publicRows reads a reference file from the folder shared beside the checkout.
func publicRows(root, name string) ([]publicRow, error) {
	data, err := os.ReadFile(filepath.Join(root, "..", "shared", "public", name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errUnavailable
	}
	if err != nil {
		return nil, err
	}
	sheet, cells, err := read.Cells(read.File{Name: name, Data: data}, config.Input{})
	rows := make([]publicRow, len(cells))
	for i, row := range cells {
		rows[i] = publicRow{sheet, row}
	}
	return rows, err
}

// line joins the cells of some columns with commas.
func (r publicRow) line(columns ...string) string {
	cells := make([]string, len(columns))
	for i, column := range columns {
		cells[i] = r.text(column)
	}
	return strings.Join(cells, ",")
}

// treeDataAsCSV returns a reference file of trees or plots as CSV, with the lines that a function makes of each row.
func treeDataAsCSV(root, name, header string, lines func(publicRow) []string) ([]byte, error) {
	rows, err := publicRows(root, "trees/"+name)
	all := []string{header}
	for _, row := range rows {
		all = append(all, lines(row)...)
	}
	return []byte(strings.Join(all, "\n") + "\n"), err
}
