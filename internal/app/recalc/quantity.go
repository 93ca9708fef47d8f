package recalc

import (
	"maps"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// NetCO2 is the quantity that is compared unless another is named.
const NetCO2 = "net_co2_t"

// Quantity is a column of an annual table, summed over all of its key but the
// year and the columns of By.
type Quantity struct {
	Table string
	schemas.Column
	By []string
}

// Quantities lists the names that a Query takes: the columns of budget, and then
// TABLE.COLUMN for the other annual tables.
func Quantities() []string {
	var plain, qualified []string
	for _, t := range schemas.All() {
		for _, c := range t.Columns {
			switch {
			case !table.Additive(t, c.Name) || table.IsByGas(t, c.Name):
			case t.Name == "budget":
				plain = append(plain, c.Name)
			default:
				qualified = append(qualified, t.Name+"."+c.Name)
			}
		}
	}
	return append(plain, qualified...)
}

func quantityOf(name string, by []string) (Quantity, error) {
	name = strings.TrimPrefix(name, "budget.")
	if names := Quantities(); !slices.Contains(names, name) {
		return Quantity{}, fault.Newf("there is no quantity %q", name).WithHint("%s", fault.Suggest(name, names))
	}
	from, column, qualified := strings.Cut(name, ".")
	if !qualified {
		from = "budget"
		column = name
	}
	if from == "budget" || from == "national_budget" {
		from = "budget"
		if len(by) == 0 && table.SchemaOf("national_budget").Index(column) >= 0 {
			from = "national_budget"
		}
	}
	schema := table.SchemaOf(from)
	labels := labelsOf(schema)
	for i, label := range by {
		if !slices.Contains(labels, label) {
			return Quantity{}, fault.Newf("%s cannot be given by %q", name, label).
				WithHint("%s", fault.Suggest(label, labels))
		}
		if slices.Contains(by[:i], label) {
			return Quantity{}, fault.Newf("%s is named twice", label).WithHint("name each column once")
		}
	}
	return Quantity{Table: from, Column: schema.Columns[schema.Index(column)], By: by}, nil
}

// labelsOf returns the text columns of a key, which tell its series apart.
func labelsOf(schema *schemas.Table) []string {
	return slices.DeleteFunc(slices.Clone(schema.Key), func(name string) bool {
		return schema.Columns[schema.Index(name)].Type != schemas.Text
	})
}

// String returns the name that a Query takes.
func (q Quantity) String() string {
	if q.Table == "budget" || q.Table == "national_budget" {
		return q.Name
	}
	return q.Table + "." + q.Name
}

// soils returns the soil types that have the quantity, for a sum over them that
// national_budget leaves out, such as NPP. Others get none, as do runs on one soil type.
func (q Quantity) soils(tables [2]*table.Table) []string {
	if q.Table != "budget" || slices.Contains(q.By, "soil_type") ||
		table.SchemaOf("national_budget").Index(q.Name) >= 0 {
		return nil
	}
	has := map[string]bool{}
	for _, t := range tables {
		soils := t.Texts("soil_type")
		for row, v := range t.Floats(q.Name) {
			has[soils.At(row)] = has[soils.At(row)] || !table.IsNull(v)
		}
	}
	if len(has) < 2 {
		return nil
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(has)), func(soil string) bool { return !has[soil] })
}

// place is a year of one series. Its labels are joined by separator.
type place struct {
	labels string
	year   int
}

const separator = "\x00"

// labeller returns a function that joins a row's texts in the given columns.
func labeller(t *table.Table, columns []string) func(row int) string {
	texts := make([]*table.Texts, len(columns))
	for i, name := range columns {
		texts[i] = t.Texts(name)
	}
	names := make([]string, len(columns))
	joined := strings.Join(make([]string, len(columns)), separator)
	return func(row int) string {
		same := true
		for i, c := range texts {
			same = same && names[i] == c.At(row)
			names[i] = c.At(row)
		}
		if !same {
			joined = strings.Join(names, separator)
		}
		return joined
	}
}

// sums adds up the quantity as SQL would: a sum of nothing but NULLs is absent.
func (q Quantity) sums(t *table.Table) map[place]float64 {
	sums := map[place]float64{}
	q.addTo(sums, t)
	return sums
}

func (q Quantity) addTo(sums map[place]float64, t *table.Table) {
	labels := labeller(t, q.By)
	years := t.Ints("year")
	for row, v := range t.Floats(q.Name) {
		if !table.IsNull(v) {
			sums[place{labels(row), int(years[row])}] += v
		}
	}
}
