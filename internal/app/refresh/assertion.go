package refresh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
)

// assert runs one of the user's queries on the new run. SQL that cannot run is a
// fault of the config, and publishes nothing.
func (g *gatekeeper) assert(ctx context.Context, i int, a config.Assertion) error {
	rows, err := catalog.Query(ctx, g.store, g.run.ID, a.SQL)
	if err == nil {
		name := fmt.Sprintf("assertion %q", cmp.Or(a.Name, strings.Join(strings.Fields(a.SQL), " ")))
		err = errors.Join(g.expectNoFaults(name, rows), rows.Close())
	}
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case fault.Of(err) != nil:
		return faultAt(g.config, fmt.Sprintf("refresh.gates.assertions[%d].sql", i), fault.Of(err)[0])
	}
	return err
}

// mostMarks bounds the rows at fault that are remembered one by one.
const mostMarks = 10_000

// expectNoFaults fails a gate unless the answer passes. A bare false does not say which rows are at fault.
func (g *gatekeeper) expectNoFaults(name string, rows *catalog.Rows) error {
	failure, atFault, err := failureOf(rows)
	if len(atFault) > mostMarks {
		atFault = nil
	}
	if failure != "" {
		g.failRows(name, name+": "+failure, atFault)
	}
	return err
}

// failureOf returns "" for an answer that passes. One column of booleans must have
// a row and be true on all; any other answer must have no rows.
func failureOf(rows *catalog.Rows) (failure string, atFault []string, err error) {
	columns, err := rows.ColumnTypes()
	if err != nil {
		return "", nil, err
	}
	boolean := len(columns) == 1 && columns[0].DatabaseTypeName() == "BOOLEAN"
	var first []string
	all := 0
	failed := 0
	err = rows.Each(func(values []any) error {
		all++
		if boolean && values[0] == true {
			return nil
		}
		failed++
		if !boolean && len(atFault) <= mostMarks {
			atFault = append(atFault, fmt.Sprintln(values...))
		}
		if failed == 1 {
			for i, column := range columns {
				first = append(first, fmt.Sprintf("%s=%v", column.Name(), values[i]))
			}
		}
		return nil
	})
	switch {
	case boolean && all == 0:
		failure = "it gave no row, so nothing was found true"
	case boolean && failed > 0:
		failure = fmt.Sprintf("it is not true on %d of %s", failed, render.Count(all, "row"))
	case failed > 0:
		failure = fmt.Sprintf("it gave %s, the first with %s", render.Count(failed, "row"), strings.Join(first, ", "))
	}
	return failure, atFault, err
}
