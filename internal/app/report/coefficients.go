package report

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/app/glossary"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// citation is the coefficients of one set that share a source and a status.
type citation struct {
	origin
	Coefficients []citedValue
}

type origin struct{ Set, Stages, Source, Status string }

// citedValue is a coefficient, with its facets for coefficientFinder.
type citedValue struct{ Name, AppliesTo, Value, Facets string }

var coefficientFinder = finder{Items: "coefficients", Facets: []string{"Species", "Part", "Stage", "Status"}}

// maxCoefficients is the most that a page lists.
const maxCoefficients = 3000

// citations lists each coefficient once, though several stages use it. Beyond
// maxCoefficients, each citation keeps its first.
func (b *builder) citations() (all []*citation, note string) {
	if !b.has("coefficients") {
		return nil, ""
	}
	const query = `
		WITH used AS (
			SELECT set_name, source, status, parameter, applies_to, value, unit, sd, min(line) AS line,
				string_agg(DISTINCT stage, ', ' ORDER BY stage) AS stages
			FROM coefficients GROUP BY set_name, source, status, parameter, applies_to, value, unit, sd
		), listed AS (
			SELECT *, count(*) OVER () AS total FROM used
			ORDER BY row_number() OVER (PARTITION BY set_name, source, status ORDER BY line, parameter, applies_to),
				set_name, source, status
			LIMIT %d
		)
		FROM listed ORDER BY stages, set_name, source, status, line, parameter, applies_to`
	rows := b.query(fmt.Sprintf(query, maxCoefficients))

	var current *citation
	for _, r := range rows {
		from := origin{
			Set:    r.Text("set_name"),
			Stages: r.Text("stages"),
			Source: cmp.Or(r.Text("source"), "No source is given"),
			Status: r.Text("status"),
		}
		if current == nil || current.origin != from {
			current = &citation{origin: from}
			all = append(all, current)
		}
		current.Coefficients = append(current.Coefficients, citedValueOf(r))
	}
	if rows != nil && rows[0].Integer("total") > len(rows) {
		note = fmt.Sprintf("%s of the %s coefficients are listed; the run's table coefficients has them all.",
			fixed(float64(len(rows)), 0), fixed(rows[0].Number("total"), 0))
	}
	return all, note
}

func citedValueOf(r row) citedValue {
	value := significant(r.Number("value"))
	if sd := r.Number("sd"); sd > 0 {
		value += " ± " + significant(sd)
	}
	if unit := r.Text("unit"); unit != "" && unit != "1" {
		value += " " + unit
	}
	appliesTo := r.Text("applies_to")
	parts := strings.Split(condition(appliesTo, "compartment"), "|")
	for i, part := range parts {
		parts[i] = glossary.Term(part)
	}
	stages := strings.NewReplacer(", ", "|", "_", " ").Replace(r.Text("stages"))
	return citedValue{
		Name:      r.Text("parameter"),
		AppliesTo: appliesTo,
		Value:     value,
		Facets:    joinFacets(condition(appliesTo, "species"), strings.Join(parts, "|"), stages, r.Text("status")),
	}
}

// condition returns the values that a coefficient's conditions allow a column, with bars between them.
func condition(appliesTo, column string) string {
	for part := range strings.SplitSeq(appliesTo, ", ") {
		if values, found := strings.CutPrefix(part, column+"="); found {
			return values
		}
	}
	return ""
}

func significant(v float64) string {
	if table.IsNull(v) {
		return blank
	}
	return strings.ReplaceAll(strconv.FormatFloat(v, 'g', 6, 64), "-", "−")
}
