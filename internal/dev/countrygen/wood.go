package countrygen

import (
	"slices"
	"strconv"
)

// The medians of European countries, from Forest Europe (2015) and FAOSTAT.
const (
	// fellingsPerRemoval adds bark and logging waste.
	fellingsPerRemoval = 1.23
	mortalityRate      = 0.0035
)

// mostHarvest is the share of the stock beyond which a year's harvest is unlikely to come from the forest alone.
const mostHarvest = 0.05

var industrialColumns = []string{"industrial_conifer_production_m3_ub", "industrial_broadleaved_production_m3_ub"}

// successor returns the row that says from which former state a country came, if it did.
func (f *facts) successor(code string) fact { return f.successors.one(code, "iso3", code) }

// woodSeries sums some columns of FAOSTAT. Before a country's own statistics begin it has its share, by the column
// share, of its former state's.
func (f *facts) woodSeries(code, share string, columns ...string) annual {
	own := annualOf(f.wood[code], 1, columns...)
	s := f.successor(code)
	if s == nil {
		return own
	}
	former := s["predecessor"]
	earlier := annualOf(f.wood[former], 1, columns...)
	// A state that kept its code when a part left it has the whole's figures under that code.
	if grand := f.successor(former); grand != nil && grand["predecessor"] != former {
		earlier = f.woodSeries(former, share, columns...)
	}
	for year, v := range earlier {
		if year < s.year("first_year") {
			own[year] = v * s.number(share)
		}
	}
	return own
}

// isInherited reports whether a year's wood statistics are a share of a former state's.
func (c *country) isInherited(year int) bool {
	s := c.successor(c.code)
	return s != nil && year < s.year("first_year")
}

func (c *country) addDrain() {
	industrial := c.woodSeries(c.code, "industrial_share", industrialColumns...)
	fuelwood := c.woodSeries(c.code, "roundwood_share", "fuelwood_production_m3_ub")
	shareOfStock := func(removals annual) (mean float64) {
		for year := firstYear; year <= baseYear; year++ {
			mean += removals.at(year) / c.stock.at(year) / (baseYear - firstYear + 1)
		}
		return mean
	}

	what := "roundwood"
	switch whole := shareOfStock(industrial) + shareOfStock(fuelwood); {
	case len(industrial)+len(fuelwood) == 0:
		c.caveat("harvest", "FAO has no harvest, so the fellings are taken as 0. That understates both the growth "+
			"and the losses of the trees, and does not change the sink of living biomass.")
	case whole > mostHarvest:
		fuelwood = nil
		what = "industrial roundwood"
		c.caveat("harvest", "By FAO's figures %.0f %% of the standing wood is harvested each year, so much of it may "+
			"come from outside the forest. Firewood is left out, which leaves %.1f %%. The sink of living biomass "+
			"does not depend on it, but the trees' growth and losses are in doubt.",
			100*whole, 100*shareOfStock(industrial))
	}

	for year := firstYear; year <= lastYear; year++ {
		basis := ""
		switch {
		case len(industrial)+len(fuelwood) == 0:
			basis = " (no figure)"
		case c.isInherited(year):
			basis = " (a share of the former state's)"
		case !industrial.has(year) && !fuelwood.has(year):
			basis = " (interpolated or held)"
		}
		c.add("drain", strconv.Itoa(year), cell(fellingsPerRemoval*(industrial.at(year)+fuelwood.at(year)), 0),
			cell(mortalityRate*c.stock.at(year), 0),
			"FAOSTAT "+what+basis+" x 1.23; mortality is 0.35 % of the stock; both are European medians", assumed)
	}
}

// woodProducts names the columns of each product. Only the trade of what products are made of enters a result.
var woodProducts = []struct {
	name             string
	production       []string
	imports, exports string
}{
	{"industrial_roundwood", industrialColumns, "industrial_import_m3_ub", "industrial_export_m3_ub"},
	{"wood_pulp", []string{"wood_pulp_production_t"}, "wood_pulp_import_t", "wood_pulp_export_t"},
	{name: "sawnwood", production: []string{"sawnwood_conifer_production_m3", "sawnwood_broadleaved_production_m3"}},
	{name: "wood_panels", production: []string{"panels_production_m3"}},
	{name: "paper", production: []string{"paper_production_t"}},
}

func (c *country) addWoodProduction() {
	series := func(columns ...string) annual { return c.woodSeries(c.code, "industrial_share", columns...) }
	var rows [][]string
	last := 0
	for _, product := range woodProducts {
		production := series(product.production...)
		imports := series(product.imports)
		exports := series(product.exports)
		years := slices.Concat(production.years(), imports.years(), exports.years())
		slices.Sort(years)
		for _, year := range slices.Compact(years) {
			source := "FAOSTAT Forestry"
			if c.isInherited(year) {
				source += ": a share of the former state's"
			}
			rows = append(rows, []string{
				strconv.Itoa(year), product.name, cell(production.given(year), 0), cell(imports.given(year), 0),
				cell(exports.given(year), 0), source, derived,
			})
			if product.imports == "" {
				last = max(last, year)
			}
		}
	}
	if last == 0 {
		c.caveat("wood_products", "FAO has no figures for sawnwood, panels or paper, so wood products are not "+
			"estimated.")
		return
	}
	for _, row := range rows {
		c.add("wood_production", row...)
	}
	if s := c.successor(c.code); s != nil {
		c.caveat("former_state", "Before %s the harvest and the wood products are a fixed share of a former state's, "+
			"and the statistics may break there.", s["first_year"])
	}
}
