package countrygen

import (
	"strconv"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

func (c *country) addArea() {
	c.area = c.fraSeries(1e3, "forest_area_kha")
	for _, year := range c.area.years() {
		c.add("area", strconv.Itoa(year), cell(c.area[year], 0), fraSource, published)
	}
}

// addTransitions gives each year its interval's deforestation, and the expansion that then leads to FRA's next area.
// FRA names no uses. A net loss becomes cropland. The rest is exchanged with grassland, so that land which only
// changes places moves no soil carbon. Nor does it grow, since the grass that new forest replaces is not counted.
func (c *country) addTransitions() {
	var netOnly, raised []string
	dates := c.area.years()
	for i, to := range dates[1:] {
		from := dates[i]
		interval := strconv.Itoa(from) + "-" + strconv.Itoa(to)
		net := (c.area[to] - c.area[from]) / float64(to-from)
		cleared := c.areaChange.one(c.code, "to_year", strconv.Itoa(to)).number("deforestation_kha_yr") * 1e3
		source := fraSource + " for " + interval + ": "
		if !known(cleared) || cleared < -net {
			const rounding = 10 // ha
			if to <= baseYear && !known(cleared) {
				netOnly = append(netOnly, interval)
			} else if to <= baseYear && cleared+rounding < -net {
				raised = append(raised, interval)
			}
			cleared = max(0, -net)
			source += "no deforestation beyond the net loss is known; "
		}
		for year := from + 1; year <= to; year++ {
			change := func(fromUse, toUse string, area float64, growth, source string) {
				c.add("land_transitions", strconv.Itoa(year), fromUse, toUse, cell(area, 3), growth, source, derived)
			}
			lost := max(0, -net)
			change("forest", "cropland", lost, "", source+"net loss; use assumed")
			change("forest", "grassland", cleared-lost, "0", source+"deforestation less net loss; use assumed")
			change("grassland", "forest", net+cleared, "", source+"net change plus deforestation; use assumed")
		}
	}

	if netOnly != nil {
		c.defaults = append(c.defaults, "deforestation")
		c.caveat("net_area", "FAO has no area of cleared forest for %s, so forest counts as cleared only where its "+
			"total area shrank.", render.Listed(netOnly))
	}
	if raised != nil {
		c.caveat("raised_deforestation", "In %s the forest shrank by more than FAO gives as cleared, so the larger "+
			"figure is used.", render.Listed(raised))
	}
}

// fuel is the carbon per hectare of dead wood or litter.
type fuel struct{ pool, value, source, status string }

// addDeadMatter gives the stocks that land gains or loses when it changes use: the country's own, or else the IPCC's.
// A default that is more than the living trees hold is of another kind of forest, and is not used.
func (c *country) addDeadMatter() {
	own := c.fra2020.one(c.code, "year", strconv.Itoa(baseYear))
	defaults := c.deadMatter.one(c.site.zone, "zone", c.site.zone)
	var byDefault, lacking []string
	for _, pool := range []string{"dead_wood", "litter"} {
		column := pool + "_tC_ha"
		words := strings.ReplaceAll(pool, "_", " ")
		switch {
		case own.number(column) > 0:
			c.fuel = append(c.fuel, fuel{pool, own[column], "FAO FRA 2020: t C/ha in 2020", published})
		case defaults.number(column) <= c.treeCarbon/c.area[baseYear]:
			source := "IPCC 2019, vol. 4, table 2.2: t C/ha in the zone " + c.site.zone + ", which is assumed"
			c.fuel = append(c.fuel, fuel{pool, defaults[column], source, assumed})
			c.defaults = append(c.defaults, pool)
			byDefault = append(byDefault, words)
		default:
			lacking = append(lacking, words)
		}
	}
	for _, f := range c.fuel {
		c.add("dead_matter", f.pool+"_stock", f.value, f.source, f.status)
	}

	if byDefault != nil {
		c.caveat("default_dead_matter", "New forest gains, and cleared forest loses, the IPCC's standard amount of "+
			"%s.", render.Listed(byDefault))
	}
	if lacking != nil {
		c.caveat("no_dead_matter", "FAO has no figure for %s, and none of the IPCC's standard figures fits, so that "+
			"is not estimated.", render.Listed(lacking))
	}
}

// addFire adds the burnt areas. A year without a figure is a gap, and takes the mean of the others.
func (c *country) addFire() {
	// A forest cannot be killed every fifty years and keep its stock, so fires that come as often are on the ground.
	const surfaceShare = 0.02

	burnt := annualOf(c.disturbances[c.code], 1e3, "burnt_forest_kha")
	if len(burnt) == 0 {
		c.caveat("fire", "FAO has no burnt area, so the methane and nitrous oxide from fires are left out.")
		return
	}
	meanShare := 0.0
	for _, year := range burnt.years() {
		meanShare += burnt[year] / c.area.at(year) / float64(len(burnt))
	}
	for _, year := range burnt.years() {
		if burnt[year] > min(c.area.at(year-1), c.area.at(year)) {
			c.caveat("fire", "FAO's burnt area of %d is larger than the forest, so fire is left out.", year)
			return
		}
	}

	for year := firstYear; year <= lastYear; year++ {
		if burnt.has(year) {
			c.add("disturbances", strconv.Itoa(year), "fire", cell(burnt[year], 2), "FAO FRA 2020", published)
		} else {
			c.add("disturbances", strconv.Itoa(year), "fire", cell(meanShare*c.area.at(year), 2),
				"FAO FRA 2020: the mean burnt share of the years that have a figure", assumed)
		}
	}
	killed := "1"
	kind := "Fires are taken to kill all the trees, which overstates their methane and nitrous oxide"
	if meanShare > surfaceShare {
		killed = "0"
		kind = "Fires are so frequent that they are taken to burn only dead wood and litter"
	}
	c.add("fire", "killed_share", "fire", "", killed, kind, assumed)
	for _, f := range c.fuel {
		c.add("fire", "fuel_load", "", f.pool, f.value, f.source, f.status)
	}
	c.caveat("fire", "FAO has a burnt area for %s of 2000-2017, and the other years take the average. %s.",
		render.Count(len(burnt), "year"), kind)
}
