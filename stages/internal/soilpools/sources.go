package soilpools

import (
	"cmp"
	"maps"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// listLands returns the lands that any table names, in order.
func listLands(c *stage.Context) []stage.Place {
	lands := map[stage.Place]bool{}
	for _, name := range landTables {
		if panel := c.Panel(name); panel != nil {
			stage.EachStratum(panel, func(s stage.Stratum, _, _ int) { lands[s.Place()] = true })
		}
	}
	return slices.SortedFunc(maps.Keys(lands), stage.Place.Compare)
}

// source is another stage's table, with its series by land and by one more label. An absent table has none.
type source struct {
	panel  *table.Panel
	series map[sourceKey][]int
}

type sourceKey struct {
	stage.Place
	label string
}

// newSource indexes a table by a column, which may be empty. A table without soil types is of organic soil.
func newSource(c *stage.Context, name, column string) source {
	s := source{panel: c.Panel(name), series: map[sourceKey][]int{}}
	if s.panel == nil {
		return s
	}
	for i, stratum := range stage.Strata(s.panel) {
		key := sourceKey{Place: stage.Place{Region: stratum.Region, SoilType: cmp.Or(stratum.SoilType, stage.Organic)}}
		if column != "" {
			key.label = s.panel.Labels(column).At(i)
		}
		s.series[key] = append(s.series[key], i)
	}
	return s
}

// of returns a column's series on a land that have a label.
func (s source) of(at stage.Place, label, column string) (all [][]float64) {
	for _, i := range s.series[sourceKey{at, label}] {
		if values := s.panel.Values(column).Of(i); values != nil {
			all = append(all, values)
		}
	}
	return all
}

// sources holds the tables that pools are taken from.
type sources struct {
	soil, flux, smoothing, burnt, peat, measured, tier1 source
}

func newSources(c *stage.Context) sources {
	return sources{
		soil:      newSource(c, "soil", "ipcc_pool"),
		flux:      newSource(c, "soil_flux", ""),
		smoothing: newSource(c, "soil_smoothing", "ipcc_pool"),
		burnt:     newSource(c, "burnt_soil", "ipcc_pool"),
		peat:      newSource(c, "organic_soil", "drainage"),
		measured:  newSource(c, "measured_soil", "pool"),
		tier1:     newSource(c, "tier1_soil", "pool"),
	}
}

// ipccPool returns the name that the table soil has for a pool.
func ipccPool(pool string) string {
	if pool == stage.MineralSoil || pool == stage.OrganicSoil {
		return "soil"
	}
	return pool
}

// stocks returns the series of the table soil that make up a pool. Those without an ipcc_pool count as soil.
func (s sources) stocks(at stage.Place, pool string) [][]float64 {
	stocks := s.soil.of(at, ipccPool(pool), "carbon_t")
	if ipccPool(pool) == "soil" {
		stocks = append(stocks, s.soil.of(at, "", "carbon_t")...)
	}
	return stocks
}
