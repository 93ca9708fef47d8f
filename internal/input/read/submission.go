package read

import (
	"cmp"
	"strconv"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/input/official"
)

// isSubmission reports whether the table reported is given as workbooks of the common reporting tables.
// A config that names a sheet or a member reads that as any other.
func (r request) isSubmission(data []byte) bool {
	return r.table == "reported" && r.Sheet == "" && r.Member == "" && official.Holds(data)
}

// readSubmission lists the workbooks' figures of forest land as rows of reported.
func (s *Sheet) readSubmission(f File) error {
	var submission official.Submission
	if err := submission.Add(f.Name, f.Data); err != nil {
		return err
	}
	s.Format = "xlsx"
	s.notef("read as the reporting tables of %s for %s", submission.Country, fault.Years(submission.Years()))
	s.Header = []string{"series", "year", "quantity", "value", "source"}
	s.numbers.decimal = '.'
	series := cmp.Or(submission.Name, f.Name)
	rows := submission.Reported()
	s.records = func(yield func(rawRow) bool) {
		for _, row := range rows {
			value := strconv.FormatFloat(row.Value, 'f', -1, 64)
			cells := []string{series, strconv.Itoa(row.Year), row.Quantity, value, official.Source}
			if !yield(rawRow{Row: Row{Cells: cells}}) {
				return
			}
		}
	}
	return nil
}
