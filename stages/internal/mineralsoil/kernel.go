package mineralsoil

import (
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/models/landchange"
	"github.com/forestcarbon/forestcarbon/models/yasso"
	"github.com/forestcarbon/forestcarbon/stages/internal/climate"
)

// kernel is the bound stage. It allocates nothing. In its methods i is a site, j one
// of its streams, p a pool and y a year, each counted from 0.
type kernel struct {
	*settings
	decays      []*decay
	classes     []*litterClass
	sites       []*site
	series      []poolSeries
	startFactor *float64

	// climate holds that of the station loaded.
	climate *climate.Series
	loaded  *climate.Station
	// shared is the station whose propagators are kept, if any.
	shared *climate.Station
	// course is nil unless the kernel takes shortcuts.
	course *yasso.Course

	carbon, input, rh, transfer table.Series
	net                         [len(ipccPools)]table.Series
	categories                  *categories // nil if conversions are not tracked
	smoothing                   *smoothing  // nil if the change is not smoothed
	lanes                       *lanes      // nil unless some sites are stepped side by side
	// afterMoves, if set, is shown the pools of each cohort of land once land has moved.
	afterMoves func(s *site, d *decay, category, y int, opening *pools)

	// Scratch for one site. Pointers to it pass through an interface, so on the
	// stack it would escape.
	litter      [][]pools // by stream and year
	start       []pools   // by stream
	byPool      []float64 // one stream's litter, by pool and year
	total, area []float64
	chosen      []int32 // series of litter
	meanLitter  pools
	conditions  yasso.Site
}

func newKernel(s *settings, r *router, records *climate.Records, sites []*site) *kernel {
	years := s.Years.Len()
	k := &kernel{
		settings: s,
		decays:   r.decays,
		classes:  r.classes,
		climate:  climate.NewSeries(&s.Climate, records),
		sites:    sites,
		series:   awenSeries,
		byPool:   make([]float64, maxPools*years),
		total:    make([]float64, years),
		area:     make([]float64, years),
	}
	if s.Model == yasso.Yasso05 {
		k.series = originalSeries
	}
	for _, site := range sites {
		for len(k.litter) < len(site.streams) {
			k.litter = append(k.litter, make([]pools, years))
			k.start = append(k.start, pools{})
		}
	}
	return k
}

// manySites is the number of regions from which a climate's propagators repay
// their cost.
const manySites = 16

// sharePropagators makes room for those of the country's climate, if many sites have it.
func (k *kernel) sharePropagators() {
	var national *climate.Station
	sharing := 0
	for _, site := range k.sites {
		if site.station.Region == "" {
			national = site.station
			sharing++
		}
	}
	if sharing < manySites {
		return
	}
	k.shared = national
	for _, d := range k.decays {
		d.steps = make([]yasso.Propagator, k.Years.Len())
	}
}

// refresh reads the coefficients afresh, and forgets the climate.
func (k *kernel) refresh() {
	for _, d := range k.decays {
		d.refresh()
	}
	for _, class := range k.classes {
		class.refresh()
	}
	k.loaded = nil
}

func (k *kernel) loadClimate(station *climate.Station) {
	if station != k.loaded {
		k.climate = k.climate.Of(station)
		k.loaded = station
	}
}

// propagator returns a year's step of a decay in a climate.
func (k *kernel) propagator(d *decay, c *yasso.Climate) yasso.Propagator {
	d.setConditions(&k.conditions, c)
	return d.model.Propagator(&k.conditions, 1)
}

// prepareCourse reports whether the course can step a decay through the climate that is loaded.
func (k *kernel) prepareCourse(d *decay) bool {
	return k.course != nil && d.diameter != nil && k.course.Prepare(d.model, &k.climate.Steps, d.diameter.Value)
}

func (k *kernel) compute() error {
	k.refresh()
	if k.shared != nil {
		k.loadClimate(k.shared)
		for _, d := range k.decays {
			for y := 1; y < len(d.steps); y++ {
				d.steps[y] = k.propagator(d, &k.climate.Annual[y])
			}
		}
	}
	if err := k.runLanes(); err != nil {
		return err
	}
	for i, site := range k.sites {
		k.loadClimate(site.station)
		if !site.ranInLanes {
			if err := k.run(i, site); err != nil {
				return err
			}
		}
		if k.smoothing != nil {
			k.smooth(i, site)
		}
	}
	return nil
}

// run fills the outputs of one site.
func (k *kernel) run(i int, s *site) error {
	s.land.SumArea(k.area)
	firstKnown := k.sumLitter(s)
	s.unknown = firstKnown > 1 || !k.hasStart(s, firstKnown)
	if s.unknown {
		k.reset(i, s, table.Null())
		return nil
	}

	k.reset(i, s, 0)
	if err := k.setStart(s, firstKnown); err != nil {
		return err
	}
	if k.categories != nil {
		k.advanceCohorts(i, s)
		return nil
	}
	for j := range s.streams {
		k.advance(i, s, j)
	}
	return nil
}

// reset sets the outputs of a site to a value.
func (k *kernel) reset(i int, s *site, value float64) {
	for series := range k.series {
		vector.Fill(k.carbon.Of(i*len(k.series)+series), value)
	}
	fillFlux(k.input.Of(i), value)
	fillFlux(k.rh.Of(i), value)
	fillFlux(k.transfer.Of(i), value)
	for _, net := range k.net {
		fillFlux(net.Of(i), value)
	}
	if k.categories != nil {
		k.categories.reset(s, value)
	}
}

// fillFlux sets a flux to a value in every year but the first, which has none.
func fillFlux(values []float64, value float64) {
	vector.Fill(values, value)
	values[0] = table.Null()
}

// sumLitter sums the site's litter by stream, year and pool. It returns the first
// year from which all litter is known.
func (k *kernel) sumLitter(s *site) (firstKnown int) {
	for j, st := range s.streams {
		litter := k.litter[j]
		years := len(litter)
		byPool := k.byPool[:st.decay.pools*years]
		clear(byPool)
		for _, input := range st.inputs {
			k.sumSeries(k.total, s, input.positions)
			for p, share := range input.class.shares {
				if share != 0 {
					vector.AddScaled(byPool[p*years:][:years], share, k.total)
				}
			}
		}
		for p := range st.decay.pools {
			for y, carbon := range byPool[p*years:][:years] {
				litter[y][p] = carbon
			}
		}
		for y := firstKnown; y < len(litter); y++ {
			if table.IsNull(litter[y].sum()) {
				firstKnown = y + 1
			}
		}
	}
	return firstKnown
}

// outputs is the series to which one stream of a site adds.
type outputs struct {
	carbon, net         [maxPools][]float64 // by pool of the model
	input, rh, transfer []float64
	pools               int
}

func (k *kernel) outputs(i int, d *decay) outputs {
	o := outputs{input: k.input.Of(i), rh: k.rh.Of(i), transfer: k.transfer.Of(i), pools: d.pools}
	for p := range d.pools {
		series := d.series[p]
		o.carbon[p] = k.carbon.Of(i*len(k.series) + series)
		o.net[p] = k.net[k.series[series].ipcc].Of(i)
	}
	return o
}

// addFluxes adds a year's decay: what is not found in the pools has been respired.
func (o *outputs) addFluxes(y int, before, after, litter *pools) {
	entered := litter.sum()
	kept := 0.0
	for p := range o.pools {
		change := after[p] - before[p]
		o.net[p][y] += change
		kept += change
	}
	o.input[y] += entered
	o.rh[y] += entered - kept
}

func (o *outputs) addStock(y int, state *pools) {
	for p := range o.pools {
		o.carbon[p][y] += state[p]
	}
}

// advance steps a stream from its starting pools through the years, with
// transfers for the net change of area.
func (k *kernel) advance(i int, s *site, j int) {
	d := s.streams[j].decay
	litter := k.litter[j]
	state := &k.start[j]
	density := k.takeDensity(state)
	out := k.outputs(i, d)
	out.addStock(0, state)

	var fixed yasso.Propagator
	constant := k.Climate.Method == climate.Constant && s.station != k.shared
	if constant {
		fixed = k.propagator(d, &k.climate.Starting)
	}
	onCourse := !constant && s.station != k.shared && k.prepareCourse(d)

	for y := 1; y < len(litter); y++ {
		before := *state
		x := state[:d.pools]
		b := litter[y][:d.pools]
		switch {
		case constant:
			fixed.Apply(x, b)
		case onCourse:
			k.course.Step(y-1, x, b)
		case s.station == k.shared:
			d.steps[y].Apply(x, b)
		default:
			d.setConditions(&k.conditions, &k.climate.Annual[y])
			d.model.Step(x, b, &k.conditions, 1)
		}
		out.addFluxes(y, &before, state, &litter[y])

		if k.area[y] != k.area[y-1] {
			out.transfer[y] += landchange.Resize(x, density[:], k.area[y-1], k.area[y])
		}
		out.addStock(y, state)
	}
}
