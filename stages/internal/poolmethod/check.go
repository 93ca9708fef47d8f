package poolmethod

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
)

// check holds the config's choices against the inputs.
func check(s settings, c *stage.Context) error {
	return slices.Concat(checkMeasured(s, c), checkNames(s, c), checkDrained(s, c)).Err()
}

// checkDrained refuses drained peat in a forest whose organic soil is declared not to occur.
func checkDrained(s settings, c *stage.Context) fault.List {
	isAbsent := func(r row) bool { return r.Pool == stage.OrganicSoil && r.Notation == stage.NotOccurring }
	if !slices.ContainsFunc(s.Rows, isAbsent) || c.Table(drainedTable) == nil {
		return nil
	}
	t := c.Table(drainedTable)
	at := slices.IndexFunc(t.Floats("area_ha"), func(area float64) bool { return area > 0 })
	if at < 0 {
		return nil
	}
	return fault.List{
		stage.FaultAt(t, at, "area_ha", "there is drained peat, but stages.pools.organic_soil is NO").
			WithHint("put the stage organic_soil in place of that key, or make the key NE, or remove this input"),
	}
}

// checkMeasured holds the pools that have measurements against those that the config calls measured.
func checkMeasured(s settings, c *stage.Context) fault.List {
	t := c.Table(measurementsTable)
	if t == nil || c.Faulty[measurementsTable] {
		return nil
	}
	firstRow := map[string]int{}
	for i := t.Len() - 1; i >= 0; i-- {
		firstRow[t.Text(i, "pool")] = i
	}

	var faults fault.List
	for _, r := range s.Rows {
		at, hasRows := firstRow[r.Pool]
		if hasRows && r.Method != Measured {
			faults.Add(stage.FaultAt(t, at, "pool", "%s has measurements, but its method is %s", r.Pool, r.Method).
				WithHint("set stages.pools.%s to {method: measured}, or remove its rows", r.Pool))
		}
		if !hasRows && slices.Contains(s.MustBeMeasured, r.Pool) {
			faults.Add(stage.FaultIn(t, "pool", "has no rows for %s, whose method is measured", r.Pool).
				WithHint("add them, or change stages.pools.%s", r.Pool))
		}
	}
	return faults
}

// checkNames refuses a species or an age class that the forest lacks, in the measurements that are for all
// regions. No batch of regions can tell, and a more general row would take their place unnoticed.
func checkNames(s settings, c *stage.Context) (faults fault.List) {
	t := c.Table(measurementsTable)
	strata := c.Table(s.Strata)
	if t == nil || strata == nil {
		return nil
	}
	for _, column := range []string{"species", "age_class"} {
		known := strata.Texts(column).Distinct()
		for row := range t.Len() {
			name := t.Text(row, column)
			if name != "" && t.Text(row, "region") == "" && !slices.Contains(known, name) {
				faults.Add(stage.FaultAt(t, row, column, "the inventories have no %s %q", column, name).
					WithHint("%s; an empty cell means all", fault.Suggest(name, known)))
			}
		}
	}
	return faults
}
