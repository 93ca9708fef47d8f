package mineralsoil

import (
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/annual"
)

// groundOrigin is the origin of the litter that does not come from trees.
const groundOrigin = "ground_vegetation"

// bindTrees gives each site the carbon in the trees of each category of land, where converted land has
// stands of its own.
func (k *kernel) bindTrees(c *stage.Context) {
	categories := c.Panel("land_category")
	if categories == nil || categories.Values("tree_carbon_t").All == nil {
		return
	}
	byRegion := map[string][][]float64{}
	for i, land := range stage.Strata(categories) {
		if land.SoilType == stage.Mineral {
			byRegion[land.Region] = append(byRegion[land.Region], categories.Values("tree_carbon_t").Of(i))
		}
	}
	for _, s := range k.sites {
		s.trees = byRegion[s.region]
	}
}

// allTrees returns the carbon in a site's trees in year y. It is 0 unless the categories share their litter by it.
func (s *site) allTrees(y int) float64 {
	carbon := annual.Sum(s.trees, y)
	if table.IsNull(carbon) {
		return 0
	}
	return carbon
}

// eachGroundSeries calls visit with each of a stream's series of litter from the ground vegetation.
func (s *site) eachGroundSeries(st *stream, visit func(series []float64)) {
	for _, input := range st.inputs {
		for i, origin := range input.origins {
			if origin == groundOrigin {
				visit(s.series(input.positions[i]))
			}
		}
	}
}

// groundShare returns the ground vegetation's share of a stream's litter in year y, which is all.
func (s *site) groundShare(st *stream, y int, all float64) (share float64) {
	if all > 0 {
		s.eachGroundSeries(st, func(series []float64) { share += series[y] / all })
	}
	return share
}

// litterShares sets each cohort's share of the litter of year y, for the land converted from a use. The
// ground vegetation's part goes by area. The trees' part goes to the use by its trees' carbon, and among
// its cohorts by area times age.
func (t *tracker) litterShares(use, y int, ground float64) []float64 {
	cohorts := t.categories.areas.Converted(use, y)
	shares := t.categories.shares
	hectareYears := 0.0
	for i, cohort := range cohorts {
		shares[i] = cohort.Area / t.area[y]
		hectareYears += cohort.Area * float64(len(cohorts)-i)
	}
	allTrees := t.site.allTrees(y)
	if allTrees == 0 || hectareYears == 0 {
		return shares
	}
	ofTrees := t.site.trees[1+use][y] / allTrees
	for i, cohort := range cohorts {
		ofUse := cohort.Area * float64(len(cohorts)-i) / hectareYears
		shares[i] = ground*shares[i] + (1-ground)*ofTrees*ofUse
	}
	return shares
}

// isSoil reports whether a pool of a stream is soil proper, and no dead wood or litter.
func (k *kernel) isSoil(d *decay, p int) bool { return k.series[d.series[p]].ipcc == soilPool }

// brought returns the pools that converted land brings: with young stands, only the soil proper.
func (k *kernel) brought(d *decay, all pools) pools {
	for p := range d.pools {
		if k.YoungStands && !k.isSoil(d, p) {
			all[p] = 0
		}
	}
	return all
}

// shareStartByTrees shares again the dead wood and litter of the first year, as the trees' litter is shared.
func (t *tracker) shareStartByTrees(whole *pools) {
	rest := 1.0
	share := func(state *pools, share float64) {
		for p := range t.decay.pools {
			if !t.isSoil(t.decay, p) {
				state[p] = share * whole[p]
			}
		}
	}
	for use := range t.site.land.Uses {
		states := t.categories.converted(use, 0)
		for i, own := range t.litterShares(use, 0, 0) {
			share(&states[i], own)
			rest -= own
		}
	}
	share(t.remaining, max(0, rest))
}

// reviewLitterShares warns if some converted land has had the litter of the mean hectare.
func (k *kernel) reviewLitterShares(c *stage.Context, s *site) {
	remedy := "Set stages.land_category.young_stands."
	if k.YoungStands {
		remedy = "Give its biomass_growth_t_ha, or an inventory with young age classes, and the stage biomass."
	}
	if k.categories != nil && k.hasLitterByArea(s) {
		c.Warn("converted_litter_by_area", "Land converted to forest gets the litter of the mean forest hectare, "+
			"so its gain of litter and dead wood is overstated, and the remaining forest's understated. %s", remedy)
	}
}

func (k *kernel) hasLitterByArea(s *site) bool {
	for _, conversion := range s.land.Conversions {
		inTransition := table.Span{
			First: max(1, conversion.Year),
			Last:  min(conversion.Year+k.Transition, k.Years.Len()) - 1,
		}
		for y := inTransition.First; y <= inTransition.Last && *conversion.Area > 0; y++ {
			if s.allTrees(y) == 0 {
				return true
			}
		}
	}
	return false
}
