package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/app/caveat"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
)

// loader fills the scopes from a run's tables, any of which but the budget may be absent.
type loader struct {
	*builder
	firstYear int
	scopes    map[string]*scope
	// isShown is the condition that a row's region is on the page, and args holds the values of its marks.
	isShown string
	args    []any
}

func (b *builder) load(scopes []*scope) {
	l := &loader{
		builder:   b,
		firstYear: scopes[0].years[0],
		scopes:    map[string]*scope{},
	}
	var regions []string
	for _, s := range scopes {
		l.scopes[s.region] = s
		regions = append(regions, s.region)
	}
	l.isShown, l.args = inList(regions)
	l.loadSeries()
	l.loadCoverage()
	l.loadSplitInventories()
	l.loadProrated("drain")
	l.loadProrated("increment")
	l.loadIntervals()
	l.loadReported()
	l.loadCaveats()
}

// each visits the rows of a query that has the columns region and year, and the condition isShown.
// It gives each row's scope, and the position of its year.
func (l *loader) each(sql string, visit func(s *scope, t int, r row)) {
	for _, r := range l.query(sql, l.args...) {
		s := l.scopes[r.Text("region")]
		t := r.Integer("year") - l.firstYear
		if t >= 0 && t < len(s.years) {
			visit(s, t, r)
		}
	}
}

func (l *loader) loadSeries() {
	hasChange := "true"
	if len(l.caveats.SingleInventory) > 0 {
		hasChange = "region NOT IN (" + caveat.SingleInventorySQL + ")"
	}
	l.loadSums("emissions", nationalEmissions, emissionSums())
	l.loadSums("budget", "budget", budgetSums(hasChange))
	l.loadSums("growing_stock", "growing_stock", growingStockSums(hasChange))
	l.loadSums("litter", "litter", litterSums())

	// The nation's flows balance only if they are all of the same regions.
	if l.caveats.SomeSingleInventory() {
		var flows []sum
		for _, flow := range budgetFlows {
			flows = append(flows, mineralSum(flow.column, "true"))
		}
		query := fmt.Sprintf("SELECT year, %s FROM budget WHERE %s GROUP BY year", selectList(flows), hasChange)
		for _, r := range l.query(query) {
			l.scopes[""].setSums(flows, r.Integer("year")-l.firstYear, r)
		}
	}
}

// nationalEmissions adds up the regions first, since the many filters of the series are slow on all their rows.
const nationalEmissions = `(
	SELECT year, soil_type, category, process, gas, sum(co2e_t) AS co2e_t FROM emissions GROUP BY ALL)`

// loadSums loads the regions' sums from a table, and the nation's from the rows that national names.
func (l *loader) loadSums(name, national string, sums []sum) {
	if !l.has(name) {
		return
	}
	const query = `
		SELECT '' AS region, year, %[1]s FROM %[4]s GROUP BY year
		UNION ALL SELECT region, year, %[1]s FROM %[2]s WHERE %[3]s GROUP BY region, year`
	l.each(fmt.Sprintf(query, selectList(sums), name, l.isShown, national), func(s *scope, t int, r row) {
		s.setSums(sums, t, r)
	})
}

func selectList(sums []sum) string {
	columns := make([]string, len(sums))
	for i, s := range sums {
		columns[i] = fmt.Sprintf(`%s AS "%s"`, s.sql, s.name)
	}
	return strings.Join(columns, ", ")
}

func (s *scope) setSums(sums []sum, t int, r row) {
	for _, column := range sums {
		s.values(column.name)[t] = r.Number(column.name)
	}
}

// loadCoverage finds each region's coverage, and the least firm basis of its soil types.
func (l *loader) loadCoverage() {
	const query = `
		SELECT region, year, %s AS basis,
			string_agg(coverage || ' on ' || soil_type || ' soils', '; ' ORDER BY soil_type)
				FILTER (coverage <> 'none') AS coverage
		FROM budget WHERE %s GROUP BY region, year`
	l.each(fmt.Sprintf(query, catalog.LeastFirmBasis, l.isShown), func(s *scope, t int, r row) {
		s.basis[t] = r.Text("basis")
		s.coverage[t] = r.Text("coverage")
	})
}

// splitByRegion is a pattern in SQL. It matches the note of a figure that was split among regions.
const splitByRegion = `'(^|; )region by '`

// loadSplitInventories finds the inventories in which a scope was not measured as a whole.
func (l *loader) loadSplitInventories() {
	if !l.has("allocated_inventory") {
		return
	}
	const query = `
		SELECT DISTINCT '' AS region, reference_year AS year FROM allocated_inventory
		UNION SELECT region, reference_year FROM allocated_inventory WHERE regexp_matches(volume_allocated, %s) AND %s`
	l.each(fmt.Sprintf(query, splitByRegion, l.isShown), func(s *scope, t int, _ row) {
		if s.region != "" {
			s.partial[t] = shareOfInventory
		} else if s.basis[t] != "inventory" {
			s.partial[t] = someRegions
		}
	})
}

// loadProrated finds the regions that have a share of a wider figure of an input.
// A row without a region is shared by the regions that have none of their own.
func (l *loader) loadProrated(input string) {
	name := "allocated_" + input
	if !l.has(name) {
		return
	}
	const query = `
		SELECT region, year FROM (SELECT DISTINCT region, year FROM budget WHERE %[3]s)
		LEFT JOIN (
			SELECT region, year, bool_or(regexp_matches(allocated, %[2]s)) AS split, true AS own
			FROM %[1]s GROUP BY region, year
		) USING (region, year)
		WHERE split OR own IS NULL AND year IN (SELECT year FROM %[1]s WHERE region IS NULL)`
	l.each(fmt.Sprintf(query, name, splitByRegion, l.isShown), func(s *scope, _ int, _ row) {
		s.prorated[input] = true
	})
}

// intervalQueries gives, for each table of intervals, a query that names their series.
var intervalQueries = []struct{ table, query string }{
	{"uncertainty", "SELECT quantity AS series, * FROM uncertainty"},
	{"uncertainty_emissions", `
		SELECT coalesce(soil_type || '_soil', process) || '_co2_t' AS series, * FROM uncertainty_emissions
		WHERE breakdown = 'soil' OR breakdown = 'process' AND process = 'biomass' AND gas = 'CO2'`},
}

func (l *loader) loadIntervals() {
	const query = "SELECT region, year, series, estimate, p025, p975 FROM (%s) WHERE region IS NULL OR %s"
	for _, source := range intervalQueries {
		if l.has(source.table) {
			l.each(fmt.Sprintf(query, source.query, l.isShown), (*scope).setInterval)
		}
	}
}

func (s *scope) setInterval(t int, r row) {
	drawn, ok := s.intervals[r.Text("series")]
	if !ok {
		drawn = interval{estimate: s.blank(), low: s.blank(), high: s.blank()}
		s.intervals[r.Text("series")] = drawn
	}
	drawn.estimate[t] = r.Number("estimate")
	drawn.low[t] = r.Number("p025")
	drawn.high[t] = r.Number("p975")
}

// loadCaveats takes those of each region that the cautions of the whole page leave out.
func (l *loader) loadCaveats() {
	if !l.has("caveats") {
		return
	}
	for _, r := range l.query("FROM caveats WHERE "+l.isShown+" ORDER BY file, line", l.args...) {
		s := l.scopes[r.Text("region")]
		if !slices.Contains(l.caveats.Given, s.region+": "+r.Text("caveat")) {
			s.caveats = append(s.caveats, r.Text("caveat"))
		}
	}
}

// loadReported takes the figures of a run's only region as the nation's.
func (l *loader) loadReported() {
	if !l.has("reported") {
		return
	}
	region := "region"
	if l.regions.count == 1 {
		region = "nullif(region, (SELECT any_value(region) FROM budget))"
	}
	const query = `
		FROM (SELECT %s AS region, year, coalesce(series, 'Reported') AS series, quantity, value FROM reported)
		WHERE region IS NULL OR %s ORDER BY series, year`
	l.each(fmt.Sprintf(query, region, l.isShown), func(s *scope, _ int, r row) {
		s.reported = append(s.reported, r)
	})
}
