package mineralsoil

import (
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/models/landchange"
	"github.com/forestcarbon/forestcarbon/models/yasso"
	"github.com/forestcarbon/forestcarbon/stages/internal/landuse"
)

// categories is the part of the kernel that keeps pools for each cohort of
// converted land. Category 0 is the remaining forest, and each previous use follows.
type categories struct {
	carbon       table.Series
	net, cleared [len(ipccPools)]table.Series

	areas      *landuse.Areas
	transition int
	// cohorts holds each use by year of conversion, from transition years before the first.
	cohorts [landuse.MaxUses][]pools
	// shares is scratch for the cohorts of one use.
	shares []float64
}

func (k *kernel) bindCategories(out *table.Panel) *table.Panel {
	for _, s := range k.sites {
		if s.land.Uses == nil { // litter on land that growing_stock lacks
			s.land = &landuse.Land{Region: s.region, SoilType: stage.Mineral, Uses: []string{landuse.UnspecifiedUse}}
		}
		s.firstCategory = s.land.AddCategories(out)
	}

	c := &categories{
		carbon:     out.Make("carbon_t"),
		areas:      landuse.NewAreas(k.Years.Len(), k.Transition),
		transition: k.Transition,
		shares:     make([]float64, k.Transition),
	}
	for i, column := range netColumns {
		c.net[i] = out.Make(column)
		c.cleared[i] = out.Make(clearedColumns[i])
	}
	for use := range c.cohorts {
		c.cohorts[use] = make([]pools, k.Years.Len()+k.Transition)
	}
	k.categories = c
	return out
}

// converted returns the pools of the cohorts that [landuse.Areas.Converted] returns.
func (c *categories) converted(use, y int) []pools { return c.cohorts[use][y+1:][:c.transition] }

// matured returns the pools of the cohort that ends its transition in year y.
func (c *categories) matured(use, y int) *pools { return &c.cohorts[use][y] }

// reset sets the outputs of a site to a value.
func (c *categories) reset(s *site, value float64) {
	for category := range 1 + len(s.land.Uses) {
		series := s.firstCategory + category
		vector.Fill(c.carbon.Of(series), value)
		for ipcc := range ipccPools {
			fillFlux(c.net[ipcc].Of(series), value)
			fillFlux(c.cleared[ipcc].Of(series), value)
		}
	}
}

// advanceCohorts steps the streams of a site with transfers for the gross conversions.
func (k *kernel) advanceCohorts(i int, s *site) {
	meanDensity := 0.0
	for j, st := range s.streams {
		brought := k.brought(st.decay, k.start[j])
		meanDensity += brought.sum() / k.area[k.firstForested()]
	}
	for j, st := range s.streams {
		t := tracker{
			kernel:      k,
			site:        s,
			stream:      &s.streams[j],
			decay:       st.decay,
			out:         k.outputs(i, st.decay),
			remaining:   &k.start[j],
			meanDensity: meanDensity,
		}
		t.density = k.brought(st.decay, k.takeDensity(t.remaining))
		t.shareStart()
		for y := 1; y < len(k.area); y++ {
			t.moveLand(y)
			t.decayAll(y, &k.litter[j][y])
		}
	}
}

// tracker steps the cohorts of one stream. Every hectare gets the same climate.
type tracker struct {
	*kernel
	site      *site
	stream    *stream
	decay     *decay
	out       outputs
	remaining *pools
	// density is the starting carbon a hectare in the pools that converted land brings, and
	// meanDensity that of all streams.
	density     pools
	meanDensity float64
}

// shareStart shares the starting pools by area.
func (t *tracker) shareStart() {
	c := t.categories
	total := t.area[0]
	c.areas.Start(t.site.land, total)

	whole := *t.remaining
	if total > 0 {
		t.remaining.scale(c.areas.Remaining / total)
	}

	for use := range t.site.land.Uses {
		clear(c.cohorts[use])
		states := c.converted(use, 0)
		for i, cohort := range c.areas.Converted(use, 0) {
			if cohort.Area > 0 {
				states[i].add(&whole, cohort.Area/total)
			}
		}
	}
	if total > 0 && t.site.allTrees(0) > 0 {
		t.shareStartByTrees(&whole)
	}

	t.addStock(0, 0, t.remaining)
	for use := range t.site.land.Uses {
		states := c.converted(use, 0)
		for i := range states {
			t.addStock(1+use, 0, &states[i])
		}
	}
}

func (t *tracker) addStock(category, y int, state *pools) {
	t.out.addStock(y, state)
	t.categories.carbon.Of(t.site.firstCategory + category)[y] += state.sum()
}

// moveLand moves carbon as the areas move at the start of a year. Cleared land
// takes the carbon that its category has a hectare.
func (t *tracker) moveLand(y int) {
	c := t.categories
	change := c.areas.Advance(y, t.area[y])
	for use := range t.site.land.Uses {
		t.remaining.add(c.matured(use, y), 1)

		states := c.converted(use, y)
		newest := &states[len(states)-1]
		given := c.areas.Newest(use, y).SoilCarbon
		landchange.Convert(newest[:], t.density[:], change.Entered[use], given, t.meanDensity)
		t.out.transfer[y] += newest.sum()

		for i := range states {
			t.clear(1+use, y, &states[i], change.KeptConverted)
		}
	}
	t.clear(0, y, t.remaining, change.KeptRemaining)
}

// clear keeps a share of some land in a category, and notes the carbon that leaves with the rest.
func (t *tracker) clear(category, y int, state *pools, kept float64) {
	if !(kept < 1) {
		return
	}
	for p := range t.decay.pools {
		ipcc := t.series[t.decay.series[p]].ipcc
		t.categories.cleared[ipcc].Of(t.site.firstCategory + category)[y] += (1 - kept) * state[p]
	}
	t.out.transfer[y] -= landchange.Clear(state[:], kept)
}

// decayAll steps all land through a year, each with its share of the litter.
func (t *tracker) decayAll(y int, litter *pools) {
	var step yasso.Propagator
	if t.site.station == t.shared {
		step = t.decay.steps[y]
	} else {
		step = t.propagator(t.decay, &t.climate.Annual[y])
	}

	rest := 1.0
	ground := t.site.groundShare(t.stream, y, litter.sum())
	for use := range t.site.land.Uses {
		states := t.categories.converted(use, y)
		shares := t.litterShares(use, y, ground)
		for i, cohort := range t.categories.areas.Converted(use, y) {
			if cohort.Area > 0 {
				t.decayOne(&step, 1+use, y, &states[i], litter, shares[i])
				rest -= shares[i]
			}
		}
	}
	t.decayOne(&step, 0, y, t.remaining, litter, max(0, rest))
}

// decayOne steps the pools of some land in a category, with its share of the litter.
func (t *tracker) decayOne(step *yasso.Propagator, category, y int, state, litter *pools, share float64) {
	d := t.decay
	if t.afterMoves != nil {
		t.afterMoves(t.site, d, category, y, state)
	}
	before := *state
	own := *litter
	own.scale(share)
	step.Apply(state[:d.pools], own[:d.pools])

	t.out.addFluxes(y, &before, state, &own)
	series := t.site.firstCategory + category
	for p := range d.pools {
		ipcc := t.series[d.series[p]].ipcc
		t.categories.net[ipcc].Of(series)[y] += state[p] - before[p]
	}
	t.addStock(category, y, state)
}
