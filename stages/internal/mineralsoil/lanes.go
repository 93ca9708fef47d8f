package mineralsoil

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/numeric/vector"
	"github.com/forestcarbon/forestcarbon/models/yasso"
)

// lanes steps four sites at once, one in each lane of the processor's vectors, where they share a climate and a
// layout, as the cells of a map do. It does the arithmetic of kernel.run in the same order, and gives the same bits.
//
// Each of its series has a value for every year and site, with the four sites of a year side by side.
type lanes struct {
	groups []group
	steps  map[*decay][]yearStep

	area []float64
	// totals holds a series for each input of one stream, and shares the part of each that enters one pool.
	totals, shares []float64
	streams        []streamInLanes

	// outputs holds all the series below.
	outputs             []float64
	carbon              [][]float64 // by series of the table soil
	net                 [len(ipccPools)][]float64
	input, rh, transfer []float64

	// areas and sums have an ordinary series for each site.
	areas, sums [vector.Lanes][]float64
}

// group is the sites that are stepped together, by their positions in the kernel.
type group [vector.Lanes]int

// awenPools is the number of pools from Yasso07 on.
const awenPools = 5

// yearStep is a year's propagator: what is left in each pool of a unit of carbon, and of litter, in each.
type yearStep struct{ kept, fed [awenPools][awenPools]float64 }

// streamInLanes is what advanceLanes reads and adds to. Its series are given by their first values.
type streamInLanes struct {
	state, density [awenPools][vector.Lanes]float64
	years          int
	steps          *yearStep
	area           *float64
	// litter holds a series for each pool.
	litter              []float64
	carbon, net         [awenPools]*float64
	input, rh, transfer *float64
}

// advanceLanes steps a stream through every year but the first, and adds its stocks and fluxes to the outputs.
// It is nil on a processor without AVX2, and with GOAMD64=v3, at which Go rounds the plain kernel otherwise.
var advanceLanes func(*streamInLanes)

// bindLanes finds the sites that can be stepped together.
func (k *kernel) bindLanes() {
	isAWEN := k.Model != yasso.Yasso05
	if advanceLanes == nil || k.shared == nil || k.categories != nil || !isAWEN || k.Years.Len() < 2 {
		return
	}
	l := &lanes{steps: map[*decay][]yearStep{}}
	waiting := map[*layout][]int{}
	inputs := 0
	for i, site := range k.sites {
		if site.station != k.shared {
			continue
		}
		waiting[site.layout] = append(waiting[site.layout], i)
		if len(waiting[site.layout]) == vector.Lanes {
			l.groups = append(l.groups, group(waiting[site.layout]))
			waiting[site.layout] = waiting[site.layout][:0]
		}
		for _, st := range site.streams {
			inputs = max(inputs, len(st.inputs))
		}
	}
	if l.groups != nil {
		l.allocate(k, inputs)
		k.lanes = l
	}
}

// allocate makes the scratch for streams of up to so many inputs.
func (l *lanes) allocate(k *kernel, inputs int) {
	years := k.Years.Len()
	length := years * vector.Lanes
	for _, d := range k.decays {
		l.steps[d] = make([]yearStep, years)
	}
	l.area = make([]float64, length)
	l.totals = make([]float64, inputs*length)
	l.shares = make([]float64, inputs)
	l.streams = make([]streamInLanes, len(k.start))
	for j := range l.streams {
		l.streams[j].litter = make([]float64, awenPools*length)
	}
	for lane := range vector.Lanes {
		l.areas[lane] = make([]float64, years)
		l.sums[lane] = make([]float64, years)
	}

	fluxes := []*[]float64{&l.input, &l.rh, &l.transfer, &l.net[deadWoodPool], &l.net[litterPool], &l.net[soilPool]}
	l.outputs = make([]float64, (len(fluxes)+len(k.series))*length)
	series := slices.Collect(slices.Chunk(l.outputs, length))
	for i, flux := range fluxes {
		*flux = series[i]
	}
	l.carbon = series[len(fluxes):]
}

// runLanes fills the outputs of the sites that can be stepped together, and marks them.
func (k *kernel) runLanes() error {
	if k.lanes == nil {
		return nil
	}
	for _, d := range k.decays {
		steps := k.lanes.steps[d]
		for y := 1; y < len(steps); y++ {
			steps[y].set(&d.steps[y])
		}
	}
	for _, g := range k.lanes.groups {
		ran, err := k.runGroup(g)
		if err != nil {
			return err
		}
		for _, i := range g {
			k.sites[i].ranInLanes = ran
		}
	}
	return nil
}

// set reads a propagator's matrices off what it makes of each unit of carbon.
func (s *yearStep) set(propagator *yasso.Propagator) {
	for from := range awenPools {
		var kept, fed, litter [awenPools]float64
		kept[from] = 1
		propagator.Apply(kept[:], litter[:])
		litter[from] = 1
		propagator.Apply(fed[:], litter[:])
		for to := range awenPools {
			s.kept[to][from] = kept[to]
			s.fed[to][from] = fed[to]
		}
	}
}

// runGroup is kernel.run for a group. It leaves them all to that if some litter of one was not estimated.
func (k *kernel) runGroup(g group) (ran bool, err error) {
	l := k.lanes
	streams := k.sites[g[0]].streams
	for j := range streams {
		if isKnown := k.sumLitterInLanes(g, j); !isKnown {
			return false, nil
		}
	}
	for lane, i := range g {
		if started, err := k.startLane(k.sites[i], lane); !started {
			return false, err
		}
	}
	vector.Interleave(l.area, &l.areas)

	clear(l.outputs)
	for j, st := range streams {
		k.advanceStreamInLanes(&l.streams[j], st.decay)
	}
	for series, carbon := range l.carbon {
		g.deal(k.carbon, len(k.series), series, carbon)
	}
	g.dealFlux(k.input, l.input)
	g.dealFlux(k.rh, l.rh)
	g.dealFlux(k.transfer, l.transfer)
	for ipcc, net := range l.net {
		g.dealFlux(k.net[ipcc], net)
	}
	return true, nil
}

// sumLitterInLanes sums the litter of stream j by pool, and reports whether it is known from the second year on.
func (k *kernel) sumLitterInLanes(g group, j int) (isKnown bool) {
	l := k.lanes
	length := len(l.area)
	inputs := k.sites[g[0]].streams[j].inputs
	for n, input := range inputs {
		for lane, i := range g {
			k.sumSeries(l.sums[lane], k.sites[i], input.positions)
		}
		vector.Interleave(l.totals[n*length:][:length], &l.sums)
	}

	clear(l.streams[j].litter)
	shares := l.shares[:len(inputs)]
	for p := range awenPools {
		for n, input := range inputs {
			shares[n] = input.class.shares[p]
		}
		if !slices.ContainsFunc(shares, func(share float64) bool { return share != 0 }) {
			continue
		}
		litter := l.streams[j].litter[p*length:][:length]
		vector.AddWeighted(litter, shares, l.totals[:len(inputs)*length])
		if table.HasNull(litter[vector.Lanes:], table.Null()) {
			return false
		}
	}
	return true
}

// startLane sets the area and the starting pools of the site in a lane, unless it has no start.
func (k *kernel) startLane(s *site, lane int) (started bool, err error) {
	l := k.lanes
	s.land.SumArea(k.area)
	copy(l.areas[lane], k.area)

	firstKnown := 0
	k.takeLitterOfLane(s, lane, 0)
	for j := range s.streams {
		if table.IsNull(k.litter[j][0].sum()) {
			firstKnown = 1
		}
	}
	if !k.hasStart(s, firstKnown) {
		return false, nil
	}
	s.unknown = false

	years := k.startYears(k.StartLitter, firstKnown)
	for y := years.First; y <= years.Last; y++ {
		k.takeLitterOfLane(s, lane, y)
	}
	if err := k.setStart(s, firstKnown); err != nil {
		return false, err
	}
	for j := range s.streams {
		density := k.takeDensity(&k.start[j])
		for p := range awenPools {
			l.streams[j].state[p][lane] = k.start[j][p]
			l.streams[j].density[p][lane] = density[p]
		}
	}
	return true, nil
}

// takeLitterOfLane copies a year of a lane's litter to where kernel.sumLitter would have put it.
func (k *kernel) takeLitterOfLane(s *site, lane, y int) {
	length := len(k.lanes.area)
	for j := range s.streams {
		litter := k.lanes.streams[j].litter[y*vector.Lanes+lane:]
		to := k.litter[j][y][:awenPools]
		for p := range to {
			to[p] = litter[p*length]
		}
	}
}

// advanceStreamInLanes is kernel.advance for a group.
func (k *kernel) advanceStreamInLanes(st *streamInLanes, d *decay) {
	l := k.lanes
	st.years = k.Years.Len()
	st.steps = &l.steps[d][0]
	st.area = &l.area[0]
	st.input = &l.input[0]
	st.rh = &l.rh[0]
	st.transfer = &l.transfer[0]
	for p, series := range d.series[:awenPools] {
		st.carbon[p] = &l.carbon[series][0]
		st.net[p] = &l.net[k.series[series].ipcc][0]
		for lane, carbon := range st.state[p] {
			l.carbon[series][lane] += carbon
		}
	}
	advanceLanes(st)
}

// deal copies each lane to one of its site's series in a column, which has so many for each site.
func (g group) deal(to table.Series, perSite, series int, values []float64) {
	var ofSites [vector.Lanes][]float64
	for lane, i := range g {
		ofSites[lane] = to.Of(i*perSite + series)
	}
	vector.Deinterleave(&ofSites, values)
}

// dealFlux is deal for a flux, of which the first year has none.
func (g group) dealFlux(to table.Series, values []float64) {
	table.FillNull(values[:vector.Lanes])
	g.deal(to, 1, 0, values)
}
