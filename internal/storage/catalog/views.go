package catalog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/schemas"
)

// view answers a usual question from a run's tables.
type view struct {
	name, description string
	// needs names the relations without which there is no such view.
	needs []string
	// key tells the rows apart and orders them.
	key, values []field
	from        string
	// also names the other relations that from reads.
	also []string
	// isNational says that from reads only sums of co2e_t over all regions from emissions.
	isNational bool
}

// field is a column with the SQL that gives it.
type field struct {
	Column
	sql string
}

func quantity(name, unit, description, sql string) field {
	return field{Column{name, "DOUBLE", unit, description}, sql}
}

func label(name, sqlType, description, sql string) field {
	return field{Column{Name: name, Type: sqlType, Description: description}, sql}
}

// plain returns columns of a table as they are.
func plain(table string, names ...string) []field {
	schema := schemas.Named(table)
	fields := make([]field, len(names))
	for i, name := range names {
		fields[i] = field{columnsOf(schema)[schema.Index(name)], name}
	}
	return fields
}

// numbers returns a table's number columns, each put through a format.
func numbers(table, format string) []field {
	var fields []field
	for _, c := range columnsOf(schemas.Named(table)) {
		if c.Type == schemas.Number.String() {
			fields = append(fields, field{c, fmt.Sprintf(format, c.Name)})
		}
	}
	return fields
}

func namesOf(fields []field) []string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.Name
	}
	return names
}

// LeastFirmBasis is the SQL for the basis of a sum or a mean of rows.
const LeastFirmBasis = "arg_max(basis, list_position(['inventory', 'interpolated', 'extrapolated', " +
	"'projected'], basis))"

func basisOf(sql string) field { return field{plain("budget", "basis")[0].Column, sql} }

func (v view) relation() Relation {
	r := Relation{
		Schema:      "main",
		Name:        v.name,
		Description: v.description,
		Key:         namesOf(v.key),
		View:        true,
		needs:       slices.Concat(v.needs, v.also),
	}
	var selection []string
	for _, f := range slices.Concat(v.key, v.values) {
		r.Columns = append(r.Columns, f.Column)
		selection = append(selection, f.sql+" AS "+Identifier(f.Name))
	}
	r.query = func() string {
		return fmt.Sprintf("SELECT %s\nFROM %s\nORDER BY %s",
			strings.Join(selection, ",\n"), v.from, strings.Join(r.Key, ", "))
	}
	return r
}

// views lists the views for a run, given which relations it has.
func views(has func(name string) bool, shownID string) []view {
	national := plain("national_budget", "year")
	local := plain("budget", "year", "region", "soil_type")
	return []view{
		{
			name:        "regional_budget",
			description: "The annual carbon budget of each region, summed over its soil types.",
			needs:       []string{"budget"},
			from:        "budget GROUP BY year, region",
			key:         local[:2],
			values:      append(numbers("national_budget", "sum(%s)"), coverageBySoil, basisOf(LeastFirmBasis)),
		},
		{
			name:        "budget_per_ha",
			description: "The budget of each region and soil type, for a hectare of its area.",
			needs:       []string{"budget"},
			from:        "budget",
			key:         local,
			values: slices.Concat(plain("budget", "area_ha"), perHectare("budget", "%s / nullif(area_ha, 0)"),
				plain("budget", "coverage", "basis")),
		},
		{
			name: "national_per_ha",
			description: "The national budget for a hectare. Each quantity is divided by the area on which it is " +
				"estimated, so they need not add up.",
			needs: []string{"budget", "national_budget"},
			key:   national,
			from: "budget LEFT JOIN (SELECT year, coverage AS pools FROM national_budget) USING (year) " +
				"GROUP BY year",
			values: slices.Concat(
				[]field{quantity("area_ha", "ha", "Forest area.", "sum(budget.area_ha)")},
				perHectare("national_budget", overEstimatedArea),
				[]field{{plain("national_budget", "coverage")[0].Column, "any_value(pools)"}, basisOf(LeastFirmBasis)},
			),
		},
		regionalPerHectare(local[:2]),
		intervalsOf("national_uncertainty", "the nation", "region IS NULL", "quantity", "year"),
		intervalsOf("regional_uncertainty", "each region", "region IS NOT NULL", "region", "quantity", "year"),
		byDecade("budget_by_decade", "budget", "each region and soil type", local[1:]),
		byDecade("national_by_decade", "national_budget", "the nation", nil),
		bySpecies(has("biomass")),
		byPool(has),
		inCO2("budget_co2", "budget", "each region and soil type", local),
		inCO2("national_co2", "national_budget", "the nation", national),
		runAgainstRun(shownID),
		runAgainstReported(has),
	}
}

// overEstimatedArea divides a sum over budget by the area of the rows that have a figure.
const overEstimatedArea = "sum(%[1]s) FILTER (budget.area_ha IS NOT NULL) / " +
	"nullif(sum(budget.area_ha) FILTER (%[1]s IS NOT NULL), 0)"

// coverageBySoil is the coverage of a sum over the soil types of a region.
var coverageBySoil = label("coverage", "VARCHAR", "The pools that the totals include, by soil type.",
	"string_agg(soil_type || ': ' || coverage, '; ' ORDER BY soil_type)")

func regionalPerHectare(key []field) view {
	return view{
		name: "regional_per_ha",
		description: "The budget of each region for a hectare. Each quantity is divided by the area on which it is " +
			"estimated, so they need not add up.",
		needs: []string{"budget"},
		from:  "budget GROUP BY year, region",
		key:   key,
		values: slices.Concat(
			[]field{quantity("area_ha", "ha", "Forest area.", "sum(budget.area_ha)")},
			perHectare("national_budget", overEstimatedArea),
			[]field{coverageBySoil, basisOf(LeastFirmBasis)},
		),
	}
}

// intervalsOf is the rows of uncertainty for one level, so that a sum over them counts nothing twice.
func intervalsOf(name, whose, condition string, key ...string) view {
	return view{
		name:        name,
		description: "The Monte Carlo intervals of the budget of " + whose + ". Means add up, and limits do not.",
		needs:       []string{"uncertainty"},
		from:        "uncertainty WHERE " + condition,
		key:         plain("uncertainty", key...),
		values:      numbers("uncertainty", "%s"),
	}
}

func perHectare(table, format string) []field {
	fields := slices.DeleteFunc(numbers(table, format), func(f field) bool { return f.Name == "area_ha" })
	for i := range fields {
		unit, annual := strings.CutSuffix(fields[i].Unit, "/yr")
		fields[i].Name += "_ha"
		fields[i].Unit = unit + "/ha"
		if annual {
			fields[i].Unit += "/yr"
		}
	}
	return fields
}

func byDecade(name, table, whose string, key []field) view {
	return view{
		name: name,
		description: "The budget of " + whose + " as means of a decade's years, with projected years apart. " +
			"The years in which a quantity is NULL are left out of its mean.",
		needs: []string{table},
		from:  table + " GROUP BY ALL",
		key: append([]field{
			label("decade", "INTEGER", "1990 for the years 1990 to 1999.", "year // 10 * 10"),
			label("projected", "BOOLEAN",
				"Whether the years are projected. The decade in which a projection begins has a row for each part.",
				"basis IS NOT DISTINCT FROM 'projected'"),
		}, key...),
		values: slices.Concat([]field{
			label("first_year", "INTEGER", "The first of the row's years.", "min(year)"),
			label("last_year", "INTEGER", "The last of the row's years.", "max(year)"),
		}, numbers(table, "avg(%s)"), []field{
			label("coverage", "VARCHAR",
				"The pools that the totals include. If they change within the years, each set, with semicolons "+
					"between.", "string_agg(DISTINCT coverage, '; ' ORDER BY coverage)"),
			basisOf(LeastFirmBasis),
		}),
	}
}

func bySpecies(withBiomass bool) view {
	v := view{
		name:        "national_by_species",
		description: "The national growing stock, increment, drain and tree carbon of each species.",
		needs:       []string{"growing_stock"},
		key:         plain("growing_stock", "year", "species"),
		also:        []string{"biomass"},
		values:      plain("growing_stock", "area_ha", "volume_m3", "increment_m3", "fellings_m3", "mortality_m3"),
	}
	carbon := quantity("tree_carbon_t", "t C", "Carbon in living trees.", "NULL::DOUBLE")
	v.from = "(SELECT year, species, sum(COLUMNS('^(area_ha|.*_m3)$')), " + LeastFirmBasis +
		" AS basis FROM growing_stock GROUP BY year, species)"
	if withBiomass {
		v.from += " LEFT JOIN (SELECT year, species, sum(carbon_t) AS carbon_t FROM biomass GROUP BY ALL) USING " +
			"(year, species)"
		carbon.sql = "carbon_t"
	}
	v.values = append(v.values, carbon, basisOf("basis"))
	return v
}

// forestCO2 selects the CO2 of the forest's pools from emissions, a column for each, summed to the
// rows that some columns tell apart.
func forestCO2(by string) string {
	return fmt.Sprintf(`(SELECT %[1]s,
	sum(co2e_t) FILTER (process = 'biomass') AS biomass_co2_t,
	sum(co2e_t) FILTER (process = 'dead_wood') AS dead_wood_co2_t,
	sum(co2e_t) FILTER (process = 'litter') AS litter_co2_t,
	sum(co2e_t) FILTER (process IN ('mineral_soil', 'organic_soil')) AS soil_matter_co2_t,
	sum(co2e_t) FILTER (process IN ('dead_wood', 'litter', 'mineral_soil', 'organic_soil')) AS soil_co2_t
FROM emissions WHERE category LIKE '4.A%%' AND gas = 'CO2' GROUP BY %[1]s)`, by)
}

func inCO2(name, table, whose string, key []field) view {
	by := strings.Join(namesOf(key), ", ")
	net := plain(table, "net_co2_t")[0]
	// A run that was stored without emissions may hold a 0 for what it did not estimate.
	net.sql = "CASE WHEN coalesce(biomass_co2_t, soil_co2_t) IS NOT NULL THEN net_co2_t END"
	return view{
		name:        name,
		description: "The budget of " + whose + " as net emissions of CO2, in which a sink is negative.",
		needs:       []string{table, emissions},
		from:        fmt.Sprintf("%s LEFT JOIN %s USING (%s)", table, forestCO2(by), by),
		isNational:  table == "national_budget",
		key:         key,
		values: slices.Concat([]field{
			quantity("biomass_co2_t", "t CO2/yr", "Net emission of trees and ground vegetation.", "biomass_co2_t"),
			quantity("soil_co2_t", "t CO2/yr",
				"Net emission of dead wood, litter and soil, without land-use transfers.", "soil_co2_t"),
			net,
		}, plain(table, "coverage", "basis")),
	}
}

func runAgainstRun(shownID string) view {
	quantities := namesOf(numbers("national_budget", "%s"))
	// UNPIVOT does not survive in a view of the old storage format.
	long := fmt.Sprintf("year, basis, coverage, unnest(%s) AS quantity, unnest([%s]) AS value",
		Literals(quantities), strings.Join(quantities, ", "))
	return view{
		name:  "run_against_run",
		needs: []string{"national_budget"},
		also:  []string{"runs", History + ".national_budget"},
		description: "This run's national budget beside that of any other stored run. Choose that run with: WHERE " +
			"against = 'previous'.",
		// Each run has a row for each year of either, so that no year drops out unseen.
		from: fmt.Sprintf(`(
	SELECT run_id, unnest(list_distinct(
		tags || [run_id, left(run_id, 12), CASE WHEN status IN ('current', 'previous') THEN status END])) AS against
	FROM runs WHERE run_id <> %[1]s
) JOIN (
	SELECT run_id, year, quantity, earlier.value AS previous, shown.value AS latest,
		earlier.basis AS previous_basis, shown.basis AS latest_basis,
		earlier.coverage AS previous_coverage, shown.coverage AS latest_coverage
	FROM (SELECT run_id, %[2]s FROM %[3]s.national_budget) AS earlier
	FULL JOIN (
		SELECT run_id, year, basis, coverage, quantity, value FROM (SELECT %[2]s FROM national_budget), runs
	) AS shown USING (run_id, year, quantity)
) USING (run_id) WHERE coalesce(previous, latest) IS NOT NULL`, Literal(shownID), long, History),
		key: []field{
			label("against", "VARCHAR",
				"The other run, once under each of its names: its id, whole and short, its tags, and previous or "+
					"current.", "against"),
			label("quantity", "VARCHAR", "A column of national_budget, which gives the unit.", "quantity"),
			plain("national_budget", "year")[0],
		},
		values: []field{
			quantity("previous", "", "The value in the other run.", "previous"),
			quantity("latest", "", "The value in this run.", "latest"),
			quantity("difference", "", "latest less previous.", "latest - previous"),
			quantity("percent", "%", "The difference as a percentage of the signed previous value, as in CRT Table 8.",
				"100 * (latest - previous) / nullif(previous, 0)"),
			label("previous_basis", "VARCHAR",
				"The year's basis in the other run. A year that either run projected is no recalculation.",
				"previous_basis"),
			label("latest_basis", "VARCHAR", "The year's basis in this run.", "latest_basis"),
			label("previous_coverage", "VARCHAR", "The pools that the other run's totals include.",
				"previous_coverage"),
			label("latest_coverage", "VARCHAR", "The pools that this run's totals include.", "latest_coverage"),
		},
	}
}
