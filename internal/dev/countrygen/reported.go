package countrygen

import (
	"math"
	"strconv"

	"github.com/forestcarbon/forestcarbon/internal/countries"
)

func (c *country) addReported() {
	report := func(series string, figures annual, quantity, source, status string) {
		for _, year := range figures.years() {
			c.add("reported", series, strconv.Itoa(year), quantity, cell(figures[year], 0), source, status)
		}
	}

	const jrc = "JRC LULUCF Data Hub NGHGI 3.0"
	rows := c.nghgi[c.code]
	forest := annualOf(rows, 1e6, "forest_MtCO2")
	cleared := annualOf(rows, 1e6, "deforestation_MtCO2")
	both := annual{}
	for year, v := range forest {
		both[year] = v + cleared[year]
	}
	report(countries.Harmonised, both, "forest_and_deforestation_co2_t", jrc+": sum", derived)
	report(countries.Harmonised, forest, "net_co2_t", jrc, published)
	report(countries.Harmonised, cleared, "deforestation_co2_t", jrc, published)

	if rows := c.unfccc[c.code]; rows != nil {
		const source = "UNFCCC common reporting tables in Lamb (2026)"
		series := "UNFCCC " + rows[0]["submission"]
		report(series, annualOf(rows, 1e3, "forest_land_ktCO2"), "net_co2_t", source, published)
		report(series, annualOf(rows, 1e3, "wood_products_ktCO2"), "wood_products_net_co2_t", source, published)
	}
	report("FRA 2025", c.fraCarbon(), "tree_carbon_t", fraSource+": sum", derived)
	c.reviewReport(forest)
}

func (c *country) reviewReport(forest annual) {
	isConstant := len(forest) > 1
	for _, v := range forest {
		isConstant = isConstant && v == forest.at(baseYear)
	}
	switch {
	case len(forest) == 0 && c.unfccc[c.code] == nil:
		c.caveat("report", "The program has no report of the country's own forest sink, so nothing checks the "+
			"result.")
	case isConstant:
		c.caveat("report", "The country's reported forest sink is one figure for all years, so it is a weak check.")
	}
	if c.annexI() == "no" {
		c.caveat("outside_annex_i", "Outside the industrialised (Annex I) countries, this method and the countries' "+
			"own reports seldom agree.")
	}

	managed := annualOf(c.unfcccArea[c.code], 1e3, "managed_forest_kha")
	if ratio := managed.at(baseYear) / c.area[baseYear]; ratio > 0 && math.Abs(ratio-1) > notable {
		c.caveat("reported_area", "The country's report covers its managed forest, which is %.2f times FAO's area, "+
			"so the two are not of the same land.", ratio)
	}
}
