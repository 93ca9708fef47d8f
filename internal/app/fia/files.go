package fia

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/input/read"
)

// file is one of a state's tables.
type file struct {
	table string
	// needed names the columns that it must have, and coded those whose values the config names.
	needed, coded []string

	Path   string
	header []string
	// cells holds the distinct cells of each coded column, in numerical order.
	cells map[string][]string
}

func tables() []*file {
	return []*file{
		{
			table:  "TREE",
			needed: []string{"PLT_CN", "CONDID", "VOLCFNET", "CARBON_AG", "CARBON_BG"},
			coded:  []string{"STATUSCD", "SPCD", "DIA", "TPA_UNADJ"},
		},
		{table: "PLOT", needed: []string{"CN", "MEASYEAR"}},
		{
			table:  "COND",
			needed: []string{"PLT_CN", "CONDID", "CONDPROP_UNADJ"},
			coded:  []string{"COND_STATUS_CD", "PROP_BASIS", "STDAGE", "FORTYPCD", "OWNGRPCD"},
		},
		{
			table:  "POP_PLOT_STRATUM_ASSGN",
			needed: []string{"PLT_CN", "ESTN_UNIT", "STRATUMCD"},
			coded:  []string{"EVALID"},
		},
		{
			table:  "POP_STRATUM",
			needed: []string{"ESTN_UNIT", "STRATUMCD", "P1POINTCNT", "ADJ_FACTOR_SUBP", "ADJ_FACTOR_MICR"},
			coded:  []string{"EVALID"},
		},
		{table: "POP_ESTN_UNIT", needed: []string{"ESTN_UNIT", "AREA_USED"}, coded: []string{"EVALID"}},
	}
}

// optional lists the coded columns that a file may lack.
var optional = []string{"PROP_BASIS", "STDAGE", "FORTYPCD", "OWNGRPCD"}

// findFiles returns the prefix that a folder's files share, and the files in the order of tables.
func findFiles(folder string) (state string, files []*file, err error) {
	const download = "download the state's CSV files from the FIA DataMart, and unpack them into one folder"
	entries, err := os.ReadDir(folder)
	if err != nil {
		return "", nil, fault.Unreadable(folder, err).WithHint(download)
	}
	absolute, err := filepath.Abs(folder)
	if err != nil {
		return "", nil, err
	}

	// Other tables end in TREE or PLOT too, so only a prefix without an underscore is a state's.
	files = tables()
	var states []string
	for _, entry := range entries {
		name := strings.ToUpper(entry.Name())
		prefix, rest, _ := strings.Cut(name, "_")
		for _, f := range files {
			if rest == f.table+".CSV" && !slices.Contains(otherTables, name) {
				f.Path = filepath.Join(absolute, entry.Name())
				states = append(states, prefix)
			}
		}
	}
	states = slices.Compact(slices.Sorted(slices.Values(states)))
	if len(states) > 1 {
		problem := "holds the files of several states: " + fault.Names(states)
		return "", nil, fault.Fault{File: folder, Problem: problem, Hint: "give each state a folder of its own"}
	}

	state = "XX"
	if len(states) == 1 {
		state = states[0]
	}
	var missing []string
	for _, f := range files {
		if f.Path == "" {
			missing = append(missing, state+"_"+f.table+".csv")
		}
	}
	if missing != nil {
		return "", nil, fault.Fault{File: folder, Problem: "lacks " + strings.Join(missing, ", "), Hint: download}
	}
	return state, files, nil
}

// otherTables have no prefix, and names that look as if they had.
var otherTables = []string{"SUBP_COND.CSV"}

// scan reads the file's header and the values of its coded columns.
func (f *file) scan() error {
	data, err := os.ReadFile(f.Path)
	if err != nil {
		return fault.Unreadable(f.Path, err)
	}
	sheet, err := read.Open(read.File{Name: f.Path, Data: data}, config.Input{Separator: ",", HeaderLine: 1})
	if err != nil {
		return err
	}
	f.header = make([]string, len(sheet.Header))
	for i, name := range sheet.Header {
		f.header[i] = strings.ToUpper(name)
	}
	lacks := func(name string) bool { return !f.Has(name) && !slices.Contains(optional, name) }
	missing := slices.DeleteFunc(slices.Concat(f.needed, f.coded), func(name string) bool { return !lacks(name) })
	if len(missing) > 0 {
		return fault.Fault{
			File:    f.Path,
			Line:    1,
			Problem: "lacks the columns " + strings.Join(missing, ", "),
			Hint:    "use the table " + f.table + " as the FIA DataMart gives it",
		}
	}

	names := slices.DeleteFunc(slices.Clone(f.coded), func(name string) bool { return !f.Has(name) })
	positions := make([]int, len(names))
	seen := make([]map[string]bool, len(names))
	for i, name := range names {
		positions[i] = slices.Index(f.header, name)
		seen[i] = map[string]bool{}
	}
	for row := range sheet.Rows() {
		for i, position := range positions {
			if cell := row.Cells[position]; !seen[i][cell] {
				seen[i][strings.Clone(cell)] = true
			}
		}
	}
	f.cells = map[string][]string{}
	for i, name := range names {
		f.cells[name] = slices.SortedFunc(maps.Keys(seen[i]), func(a, b string) int {
			return cmp.Or(cmp.Compare(valueOf(a), valueOf(b)), cmp.Compare(a, b))
		})
	}
	return sheet.Err()
}

// valueOf returns the number in a cell, or -1 if it has none.
func valueOf(cell string) float64 {
	value, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return -1
	}
	return value
}

// codes returns the whole numbers in a coded column.
func (f *file) codes(column string) []int {
	var codes []int
	for _, cell := range f.cells[column] {
		if value := valueOf(cell); value >= 0 {
			codes = append(codes, int(value))
		}
	}
	return slices.Compact(codes)
}

// Has reports whether the file has a column.
func (f *file) Has(column string) bool { return slices.Contains(f.header, column) }

// Between returns the cells of a coded column whose numbers lie in a range, ends included.
func (f *file) Between(column string, low, high int) []string {
	return slices.DeleteFunc(slices.Clone(f.cells[column]), func(cell string) bool {
		return valueOf(cell) < float64(low) || valueOf(cell) > float64(high)
	})
}

// Blanks returns the cells of a coded column that are empty or zero.
func (f *file) Blanks(column string) []string {
	return slices.DeleteFunc(slices.Clone(f.cells[column]), func(cell string) bool {
		return cell != "" && cell != "NA" && valueOf(cell) != 0
	})
}

// Spell returns the cells of a coded column that hold any of the codes.
func (f *file) Spell(column string, codes []int) []string {
	var cells []string
	for _, code := range codes {
		cells = append(cells, f.Between(column, code, code)...)
	}
	return cells
}

// Holds reports whether a coded column has a cell.
func (f *file) Holds(column, cell string) bool { return slices.Contains(f.cells[column], cell) }

// Recode returns the entry that names a range of codes, or "" if the column has none of them.
func (f *file) Recode(column string, low, high int, name string) string {
	cells := f.Between(column, low, high)
	if len(cells) == 0 {
		return ""
	}
	return "\n          - {to: " + name + ", from: " + list(cells) + "}"
}

// Inventory returns the entry that names each inventory by its EVALID, as a whole number.
func (f *file) Inventory(evaluations []int) string {
	var recodes []string
	for _, id := range evaluations {
		name := strconv.Itoa(id)
		if cells := f.Between("EVALID", id, id); !slices.Equal(cells, []string{name}) {
			recodes = append(recodes, "{from: "+list(cells)+", to: "+name+"}")
		}
	}
	if recodes == nil {
		return "{name: inventory, from: EVALID}"
	}
	return "{name: inventory, from: EVALID, recode: [" + strings.Join(recodes, ", ") + "]}"
}
