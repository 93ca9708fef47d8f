package catalog

import (
	_ "embed"
	"fmt"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/input/official"
	"github.com/forestcarbon/forestcarbon/schemas"
)

//go:embed reported.sql
var reportedSQL string

// runAgainstReported sets the sums over emissions beside the figures of the table reported.
func runAgainstReported(has func(string) bool) view {
	const unit = "t CO2e/yr"
	figures := "figures AS (SELECT *, source = " + Literal(official.Source) + " AS is_of_workbook FROM reported)"
	with := []string{figures, sumsSQL(), fluxesSQL(), membersSQL(), intervalsSQL(has), reportedSQL}
	return view{
		name: "run_against_reported",
		description: "Each reported emission beside this run's sum of the same rows of emissions. The command " +
			"compare gives its means over periods.",
		needs: []string{"reported", emissions},
		also:  []string{"uncertainty", "uncertainty_emissions"},
		from:  "(WITH " + strings.Join(with, ",\n") + ")",
		key: []field{
			label("series", "VARCHAR", "The reported series; Reported if it has no name.", "series"),
			label("region", "VARCHAR", "The region; NULL for the nation.", "nullif(place, '')"),
			label("quantity", "VARCHAR", "As in reported. Only emissions are compared.", "quantity"),
			plain("reported", "year")[0],
		},
		values: []field{
			quantity("ours", unit, "This run's figure; NULL if it lacks the year, region or pool. Beside an "+
				"official workbook, all dead wood and litter count with the mineral soil, as they do there.", "ours"),
			quantity("theirs", unit, "The reported figure, without the parts in left_out.", "theirs"),
			quantity("gap", unit, "ours less theirs. It is negative where the run has the larger sink.",
				"ours - theirs"),
			quantity("p025", unit, "Lower limit of the run's 95 % interval, if it has one of this sum.", "p025"),
			quantity("p975", unit, "Its upper limit.", "p975"),
			label("inside", "BOOLEAN", "Whether theirs lies within that interval.", "theirs BETWEEN p025 AND p975"),
			label("left_out", "VARCHAR",
				"The parts that the series gives and the run lacks, which are taken out of theirs.", "left_out"),
			label("not_estimated", "VARCHAR",
				"Other parts that the run lacks on some or all of its land, and that theirs may include.",
				"not_estimated"),
		},
	}
}

func sumsSQL() string {
	var rows []string
	for _, s := range emissionSums {
		rows = append(rows, fmt.Sprintf("(%s, %s::VARCHAR[], %t, %t)",
			Literal(s.Name), Literals(s.descendants()), s.needsStage, s.mayBeInSibling))
	}
	return "sums (quantity, descendants, needs_stage, may_be_in_sibling) AS (VALUES " + strings.Join(rows, ",\n") + ")"
}

// fluxesSQL adds up the regions. The methods of organic soil have no dead wood and litter of their own, so
// the lack of those is no gap.
func fluxesSQL() string {
	return `fluxes AS MATERIALIZED (
	SELECT place, year, soil_type, category, process, gas,
		concat_ws(' ', soil_type, category, process, gas) AS flux, ` + isSoilCO2 + ` AS is_soil,
		sum(co2e_t ORDER BY region) AS co2e_t,
		bool_and(notation IS NOT DISTINCT FROM 'NO') AS not_occurring,
		bool_or(notation IS NOT DISTINCT FROM 'NE'
			AND NOT (soil_type IS NOT DISTINCT FROM 'organic' AND process IN ('dead_wood', 'litter'))) AS has_gap
	FROM (SELECT *, unnest(['', region]) AS place FROM emissions)
	WHERE place IN (SELECT coalesce(region, '') FROM reported)
	GROUP BY place, year, soil_type, category, process, gas)`
}

func membersSQL() string {
	var cases []string
	for _, s := range emissionSums {
		cases = append(cases, fmt.Sprintf("CASE WHEN %s THEN %s END", s.Where, Literal(s.Name)))
	}
	const query = "members AS MATERIALIZED (FROM (SELECT *, unnest([%s]) AS quantity FROM fluxes) " +
		"WHERE quantity IS NOT NULL)"
	return fmt.Sprintf(query, strings.Join(cases, ",\n"))
}

func intervalsSQL(has func(string) bool) string {
	rowsOf := func(table string) string {
		if has(table) {
			return table
		}
		return "(SELECT " + tableOf(schemas.Named(table)).selection(nil) + " WHERE false)"
	}
	return fmt.Sprintf(`budget_intervals AS (SELECT coalesce(region, '') AS place, year, quantity, p025, p975 FROM %s),
emission_intervals AS MATERIALIZED (
	SELECT *, coalesce(region, '') AS place, concat_ws(' ', breakdown, soil_type, category, process, gas) AS drawn_sum
	FROM %s)`, rowsOf("uncertainty"), rowsOf("uncertainty_emissions"))
}
