package catalog

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// emissions is the one table that a run has even if it was stored without it.
const emissions = "emissions"

//go:embed emissions.sql
var emissionsSQL string

// emissionSources names the stored tables that emissionsSQL reads.
var emissionSources = []string{
	"budget", "soil_flux", "land_category", "soil_by_land_category", "wood_products", "findings",
}

// IsDerived reports whether a run's table is worked out from its other tables as it is read.
func IsDerived(run manifest.Run, table string) bool {
	return table == emissions && !isStored(run, emissions) && isStored(run, "budget")
}

// derivedEmissions is the query for the emissions, with run_id, of runs that were stored without them.
func (snap *snapshot) derivedEmissions(runs []manifest.Run) string {
	var sql strings.Builder
	sql.WriteString("WITH ")
	for _, name := range emissionSources {
		rows := snap.storedInRuns(tableOf(schemas.Named(name)), runs)
		fmt.Fprintf(&sql, "%s AS NOT MATERIALIZED (%s),\n", name, rows)
	}
	methods := make([]string, len(runs))
	for i, run := range runs {
		methods[i] = fmt.Sprintf("(%s, %t, %t)", Literal(run.ID), isStored(run, "land_category"),
			changeIsOfInventories(run))
	}
	fmt.Fprintf(&sql, "methods (run_id, has_conversions, stock_difference) AS (VALUES %s),\n",
		strings.Join(methods, ", "))
	return sql.String() + emissionsSQL
}

// changeIsOfInventories reports whether a run took the change of biomass from the difference of its
// inventories, and neither from gains and losses nor from a table of the user's.
func changeIsOfInventories(run manifest.Run) bool {
	var computed bool
	var budget struct{ GainLoss bool }
	for _, s := range run.Stages {
		switch s.Name {
		case "biomass":
			computed = s.Reads["growing_stock"] != ""
		case "budget":
			_ = json.Unmarshal(s.Settings, &budget) // the manifest was read as JSON
		}
	}
	return computed && !budget.GainLoss
}
