package countrygen

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
)

const (
	fraSource = "FAO FRA 2025"
	// carbonFraction is the default of IPCC 2006, volume 4, table 4.3. The config has the same.
	carbonFraction = 0.47
	// leastCarbon is the stock, in tonnes, below which FRA's two decimals of a million say little of its change.
	leastCarbon = 1e6
	// notable is the relative difference from which a caveat is given.
	notable = 0.1
)

func (c *country) fraSeries(unit float64, columns ...string) annual {
	return annualOf(c.fra[c.code], unit, columns...)
}

func (c *country) fraStock() annual { return c.fraSeries(1e6, "growing_stock_Mm3") }

func (c *country) fraCarbon() annual { return c.fraSeries(1e6, "aboveground_MtC", "belowground_MtC") }

// missing says why a country cannot run, if it cannot.
func (c *country) missing() string {
	switch {
	case c.fraSeries(1, "forest_area_kha")[baseYear] == 0:
		return "FRA 2025 gives it no forest"
	case c.fraStock()[baseYear] > 0 || c.fraCarbon()[baseYear] > 0:
		return ""
	}
	return "FRA 2025 gives it no growing stock or carbon stock"
}

func (c *country) addTrees() {
	stock := c.fraStock()
	carbon := c.fraCarbon()
	above := c.fraSeries(1e6, "aboveground_MtC")[baseYear] / carbonFraction
	below := c.fraSeries(1e6, "belowground_MtC")[baseYear] / carbonFraction

	volume := stock[baseYear]
	source := fraSource + ": carbon over growing stock in 2020, at a carbon fraction of 0.47"
	status := derived
	switch {
	case volume == 0:
		volume = above / c.defaultFactor(func(factor float64) float64 { return above / factor })
		source = "IPCC 2006, vol. 4, table 4.5, in one class; the share of roots is that of " + fraSource
		status = assumed
		c.defaults = append(c.defaults, "volume")
		c.caveat("carbon_per_m3", "FAO has the trees' carbon but not their volume. The volume is worked back from "+
			"the carbon by a standard factor of the IPCC, so only the carbon is the country's own figure.")
	case above == 0:
		above = volume * c.defaultFactor(func(float64) float64 { return volume })
		below = above * c.defaultRoots(above/c.area[baseYear])
		source = "IPCC 2006, vol. 4, tables 4.4 and 4.5, in the class of 2020"
		status = assumed
		c.defaults = append(c.defaults, "biomass")
		c.caveat("carbon_per_m3", "FAO has no figure for the trees' carbon, so it comes from their volume, by one "+
			"standard factor of the IPCC for all years.")
	default:
		c.reviewCarbon(stock, carbon)
	}
	c.treeCarbon = (above + below) * carbonFraction
	c.add("factors", "aboveground", cell(above/volume, 6), source, status)
	c.add("factors", "belowground", cell(below/volume, 6), source, status)

	c.addInventories(stock, carbon, volume)
	c.reviewStock(stock)
}

// addInventories takes FRA's dates from the base year outwards. A figure that repeats the one before it is no new
// measurement, and is left out unless the carbon has moved. One that is repeated back to the first year stands there,
// so that nothing need be extrapolated. volume is that of the base year.
func (c *country) addInventories(stock, carbon annual, volume float64) {
	c.stock = annual{baseYear: volume}
	var repeated []int
	follow := func(years []int) {
		nearer := baseYear
		for _, year := range years {
			isRepeat := stock.has(year) && stock[year] == stock[nearer]
			carbonMoved := carbon[year] > 0 && carbon[nearer] >= leastCarbon && carbon[year] != carbon[nearer]
			switch {
			case stock[year] > 0 && !isRepeat:
				c.stock[year] = stock[year]
			case carbonMoved:
				c.stock[year] = c.stock[nearer] * carbon[year] / carbon[nearer]
			case isRepeat && year == firstYear && nearer != baseYear:
				repeated = append(repeated, year, nearer)
				c.stock[year] = c.stock[nearer]
				delete(c.stock, nearer)
			default:
				if isRepeat {
					repeated = append(repeated, year, nearer)
				}
				continue
			}
			nearer = year
		}
	}
	dates := c.area.years()
	base := slices.Index(dates, baseYear)
	slices.Reverse(dates[:base])
	follow(dates[:base])
	if len(c.stock) > 1 { // or else a forecast would be the only ground for the past
		follow(dates[base+1:])
	}

	for _, year := range c.stock.years() {
		source := fraSource
		status := published
		if c.stock[year] != stock[year] {
			source += ": worked back from the carbon stock"
			status = derived
		}
		if len(stock) == 0 {
			status = assumed
		}
		date := strconv.Itoa(year)
		c.add("inventory", "FRA "+date, date, date, cell(c.stock[year], 0), source, status)
	}
	if len(stock) > 0 {
		fromCarbon := slices.DeleteFunc(c.stock.years(), func(year int) bool { return c.stock[year] == stock[year] })
		slices.Sort(repeated)
		c.reviewDates(slices.Compact(repeated), fromCarbon)
	}
}

func (c *country) reviewDates(repeated, fromCarbon []int) {
	years := c.stock.years()
	switch {
	case len(years) == 1:
		c.caveat("repeated_stock", "FAO repeats one volume of wood for all years to 2020. That is not taken as a "+
			"sink of zero: the change of living biomass is not estimated.")
	case repeated != nil:
		dropped := slices.DeleteFunc(slices.Clone(repeated), c.stock.has)
		c.caveat("repeated_stock", "FAO repeats a volume of wood in %s. That is not taken as a sink of zero: the run "+
			"leaves out %s, and draws a line through the other years.", fault.Years(repeated), fault.Years(dropped))
	}
	if len(fromCarbon) > 0 {
		c.caveat("stock_from_carbon", "FAO's volume of wood for %s is missing or repeated, so it is worked back from "+
			"the trees' carbon, which does change.", fault.Years(fromCarbon))
	}
	if len(years) > 1 && years[0] > firstYear {
		c.caveat("late_stock", "No volume of wood is known before %d, so the sink up to that year is carried back "+
			"from later years.", years[0])
	}
}

func (c *country) reviewCarbon(stock, carbon annual) {
	ratios := carbon.over(stock)
	text := fmt.Sprintf("In all years the trees are taken to hold %.2f t of carbon for each m³ of wood, as in 2020.",
		ratios[baseYear])
	// The IPCC's factors give 0.2 to 1 t C per m³ but for the sparsest stands.
	if ratio := ratios[baseYear]; ratio > 1.5 || ratio < 0.15 {
		text += " That is not plausible, so FAO's carbon and volume can hardly be of the same trees."
	}
	years := ratios.years()
	first := years[0]
	if ratios.spread() > notable {
		text += fmt.Sprintf(" In FAO's figures it varies from %.2f to %.2f, so FAO's trend differs from this run's.",
			slices.Min(ratios.values()), slices.Max(ratios.values()))
	}
	if (stock[baseYear]-stock[first])*(carbon[baseYear]-carbon[first]) < 0 {
		text += fmt.Sprintf(" From %d to 2020 FAO's carbon and volume move in opposite directions, so "+
			"it is in doubt whether the forest is a sink or a source.", first)
	}
	c.caveat("carbon_per_m3", "%s", text)
}

func (c *country) reviewStock(stock annual) {
	const constant = 0.01
	if len(c.stock) > 1 && stock.over(c.area).spread() < constant {
		c.caveat("constant_density", "FAO's volume of wood per hectare is the same within 1 %% in all years to 2020. "+
			"Only the area moves, so the result says nothing of growth or degradation in the forest that remains.")
	}

	earlier := c.fra2020.one(c.code, "year", strconv.Itoa(baseYear)).number("growing_stock_Mm3") * 1e6
	if change := stock.given(baseYear)/earlier - 1; earlier > 0 && math.Abs(change) > notable {
		c.caveat("revised_stock", "Between its assessments of 2020 and 2025, FAO revised the volume of wood in 2020 "+
			"by %+.0f %%.", 100*change)
	}
	if change := c.stock.given(lastYear)/c.stock[baseYear] - 1; math.Abs(change) > notable/2 {
		c.caveat("forecast", "FAO's volume of wood changes by %+.0f %% from 2020 to 2025, which may be a forecast or "+
			"a new method. It matters only to a run that goes beyond 2020.", 100*change)
	}
}

// isConiferous reports whether conifers are known to have most of the stock.
func (c *country) isConiferous() bool { return c.row.number("conifer_share_of_stock") > 0.5 }

// defaultFactor returns the IPCC's factor from volume to aboveground biomass, of the first class that holds the
// base year's volume. That volume may depend on the factor.
func (c *country) defaultFactor(volume func(factor float64) float64) float64 {
	types := []string{"hardwoods"}
	if c.isConiferous() {
		types = []string{"conifers", "other_conifers", "firs_and_spruces"}
	}
	for _, class := range c.bcef[c.site.bcefZone()] {
		factor := class.number("bcef_Mg_per_m3")
		isAbove := volume(factor)/c.area[baseYear] > class.number("stock_up_to_m3_per_ha")
		if class["applies_to"] == "stock" && slices.Contains(types, class["forest_type"]) && !isAbove {
			return factor
		}
	}
	panic("countrygen: no default biomass factor for " + c.code)
}

// defaultRoots returns the IPCC's ratio of roots to shoots, at so many tonnes of shoots a hectare.
func (c *country) defaultRoots(shoots float64) float64 {
	forestType := "broadleaved"
	if c.isConiferous() {
		forestType = "conifers"
	}
	for _, class := range slices.Concat(c.rootShoot[c.site.zone], c.rootShoot[c.site.domain]) {
		below := class.number("aboveground_below_Mg_per_ha")
		fits := !known(below) || shoots < below
		if fits && (class["forest_type"] == forestType || class["forest_type"] == "all") {
			return class.number("root_per_shoot_kg_per_kg")
		}
	}
	panic("countrygen: no default root-to-shoot ratio for " + c.code)
}
