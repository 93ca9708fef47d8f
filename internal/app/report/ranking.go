package report

import (
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
)

// rankedRegions returns the largest regions by their mean net emission in some years, the largest sink first.
// One whose change of biomass is not estimated has no net emission, and comes last.
func (b *builder) rankedRegions(first, last int) []row {
	const query = `
		WITH annual AS (
			SELECT region, year, sum(co2e_t) FILTER (%[1]s) AS trees, sum(co2e_t) FILTER (%[2]s) AS forest,
				sum(co2e_t) FILTER (%[3]s) AS cleared
			FROM emissions WHERE year BETWEEN %[4]d AND %[5]d GROUP BY ALL
		), fluxes AS (
			SELECT region, avg(forest) FILTER (trees IS NOT NULL) AS forest, avg(cleared) AS cleared,
				avg(forest + coalesce(cleared, 0)) FILTER (trees IS NOT NULL) AS net
			FROM annual GROUP BY region
		), stocks AS (
			SELECT region, sum(area_ha) AS area, sum(tree_carbon_t) / nullif(sum(area_ha), 0) AS density
			FROM budget WHERE year = %[5]d GROUP BY region
		)
		SELECT *, net / nullif(area, 0) AS per_ha FROM stocks LEFT JOIN fluxes USING (region)
		WHERE %[6]s ORDER BY net NULLS LAST, region`
	where := func(name string) string { return catalog.EmissionSumNamed(name).Where }
	condition, args := inList(b.regions.largest)
	return b.query(fmt.Sprintf(query, where("biomass_co2_t"), where("net_co2_t"), where("deforestation_co2_t"),
		first, last, condition), args...)
}

// rankingSection compares the regions of a run that has more than a few.
func (b *builder) rankingSection(nation *scope) *section {
	const fewestRanked = 5
	if b.regions.count < fewestRanked || !b.has("emissions") {
		return nil
	}
	last := nation.latestYear()
	first := max(last-9, min(nation.years[0]+1, last))
	rows := b.rankedRegions(first, last)
	years := span(first, last)
	intro := fmt.Sprintf("The %s, ranked by their mean net emission of CO₂ in %s, from the largest sink to the "+
		"largest source. One whose change of biomass is not estimated has no rank.", b.regions.counted(), years)
	if b.regions.count > len(rows) {
		intro += fmt.Sprintf(" Only the %d with the most forest are here.", len(rows))
	}
	return &section{
		ID:     "ranking",
		Title:  render.Capital(b.regions.plural()),
		Intro:  []string{intro},
		Charts: []*chart{b.extremesChart(rows, years)},
		Grids:  []*grid{b.rankingGrid(rows, last)},
	}
}

// extremesChart draws both ends of the ranking.
func (b *builder) extremesChart(rows []row, years string) *chart {
	const atEachEnd = 8
	rows = slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r["net"] == nil })
	if len(rows) == 0 {
		return nil
	}
	if len(rows) > 2*atEachEnd {
		rows = slices.Delete(rows, atEachEnd, len(rows)-atEachEnd)
	}
	unit := scaleFor(emissionFlux, rows[0].Number("net"), rows[len(rows)-1].Number("net"))
	v := &view{Kind: rankChart, X: unit.unit, Years: years, Signed: true}
	for _, r := range rows {
		v.Bars = append(v.Bars, bar{
			Label: b.regions.name(r.Text("region")),
			Value: number(r.Number("net") / unit.divisor),
			Text:  unit.fine(r.Number("net")),
		})
	}
	return &chart{
		ID:      "ranking",
		Title:   "The two ends of the ranking",
		Caption: "Means of " + years + ", with cleared forest where it is estimated. A sink is negative.",
		Wide:    true,
		Views:   map[string]*view{"": v},
	}
}

func (b *builder) rankingGrid(rows []row, year int) *grid {
	const (
		net      = "Net emission, thousand t CO₂"
		forest   = "Of forest land"
		cleared  = "Of cleared forest"
		perHa    = "Net emission, t CO₂/ha"
		area     = "Forest, thousand ha"
		density  = "Carbon in trees, t/ha"
		tier     = "FAO's tier of the stock"
		reported = "Against its report"
	)
	hasClearing := slices.ContainsFunc(rows, func(r row) bool { return r["cleared"] != nil })
	var cells []row
	for i, r := range rows {
		region := r.Text("region")
		c := row{
			b.regions.noun(): b.regions.name(region), "Continent": b.regions.attributes[region]["continent"],
			net: r.Number("net") / 1000, cleared: r.Number("cleared") / 1000, perHa: r["per_ha"],
			area: r.Number("area") / 1000, density: r["density"], tier: b.regions.attributes[region]["stock_tier"],
		}
		if !table.IsNull(r.Number("net")) {
			c["Rank"] = int64(i + 1)
		}
		if hasClearing {
			c[forest] = r.Number("forest") / 1000
		}
		if standing := b.standings[region]; standing != nil && r["net"] != nil {
			c[reported] = agreement(standing)
		}
		cells = append(cells, c)
	}
	columns := []string{
		b.regions.noun(), "Rank", "Continent", net, forest, cleared, perHa, area, density, tier, reported,
	}
	caption := fmt.Sprintf("Emissions of a mean year, and the forest of %d", year)
	return gridOf(caption, columns, cells).withFinder(b.regions.plural(), "Continent", tier, reported)
}
