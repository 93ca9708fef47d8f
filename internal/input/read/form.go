package read

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// Form describes a file whose cells the caller reads, such as one of
// coefficients. Its names find the header among titles and sheets.
type Form struct {
	// Name is that of the sheet to prefer.
	Name               string
	Required, Optional []string
	// Open is set if other columns count too, as conditions or attributes.
	Open bool
	// Settings is nil for a file that the user can give none.
	Settings *config.Input
	// Decimal is the decimal mark that the command's flag DecimalFlag gives.
	Decimal, DecimalFlag string
}

// Cells returns the sheet and its rows, once the header is known to have each
// required column, and none twice. The caller passes on the sheet's Findings.
func (form Form) Cells(f File) (*Sheet, []Row, error) {
	if !slices.Contains([]string{"", "point", "comma"}, form.Decimal) {
		return nil, nil, fault.Newf("%s is point or comma, not %q", form.DecimalFlag, form.Decimal)
	}
	in := config.Input{Decimal: form.Decimal}
	names := slices.Concat(form.Required, form.Optional)
	if form.Settings != nil {
		in = *form.Settings
	}
	e := expectations(in, nil)
	e.table = form.Name
	e.required = form.Required
	e.bare = form.Settings == nil
	e.decimalFlag = form.DecimalFlag
	e.expect(names...)
	if len(form.Required) == 1 {
		e.telling = 1
	}
	s, err := open(f, in, e)
	if err != nil {
		return nil, nil, err
	}
	form.checkHeader(s, names)
	if len(s.faults) > 0 {
		return nil, nil, s.Err()
	}
	rows := s.selected(in.Select)
	return s, rows, s.Err()
}

func (form Form) checkHeader(s *Sheet, names []string) {
	for _, name := range form.Required {
		if s.Column(name) < 0 {
			s.faults.Add(fault.Fault{
				File:    s.File,
				Line:    s.HeaderLine,
				Column:  name,
				Problem: "the column is missing",
				Hint:    "the file needs " + fault.Names(form.Required),
			})
		}
	}
	first := map[string]int{}
	for i, name := range s.Header {
		folded := fold(name)
		switch other, twice := first[folded]; {
		case folded == "":
		case !form.Open && !s.known[folded]:
			if !isRemark(name) {
				s.Unread = append(s.Unread, name)
			}
		case twice:
			s.failTwice(other, i, name)
		default:
			first[folded] = i
		}
	}
	s.noteUnread(slices.DeleteFunc(names, func(name string) bool { return s.Column(name) >= 0 }))
}

// BareTable is Table for a file that the user can give no settings.
func BareTable(f File, schema *schemas.Table) (*table.Table, []manifest.Finding, error) {
	e := expectations(config.Input{}, schema)
	e.bare = true
	return build(f, config.Input{}, schema, e)
}

// hint returns the hint that names a setting, or for a file that has none the
// one that is an edit.
func (e expected) hint(setting, edit string) string {
	if e.bare {
		return edit
	}
	return setting
}
