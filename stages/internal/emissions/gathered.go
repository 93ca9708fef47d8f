package emissions

import (
	"cmp"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/slab"
)

// gathered holds the series of each region.
type gathered struct {
	regions   []region
	positions map[string]int
	// last is the position of the region that was last asked for. Most tables list the regions in one order.
	last int

	series slab.Slab[series]
	lists  slab.Slab[*series]
	terms  slab.Slab[term]
}

type region struct {
	name   string
	series []*series
}

func newGathered(fluxes int) *gathered {
	return &gathered{
		positions: map[string]int{},
		series:    slab.Slab[series]{Usual: 1},
		lists:     slab.Slab[*series]{Usual: fluxes},
		terms:     slab.Slab[term]{Usual: 1},
	}
}

// region returns a region, which it adds if it is new.
func (g *gathered) region(name string) *region {
	for _, likely := range [...]int{g.last, g.last + 1} {
		if likely < len(g.regions) && g.regions[likely].name == name {
			g.last = likely
			return &g.regions[likely]
		}
	}
	position, known := g.positions[name]
	if !known {
		position = len(g.regions)
		g.positions[name] = position
		g.regions = append(g.regions, region{name: name})
	}
	g.last = position
	return &g.regions[position]
}

// find returns the series of a key, or nil.
func (g *gathered) find(at key) *series {
	for _, s := range g.region(at.region).series {
		if s.process == at.process && s.key == at {
			return s
		}
	}
	return nil
}

// findOrAdd returns the series of a key, which it adds if it is new.
func (g *gathered) findOrAdd(at key) *series {
	s := g.find(at)
	if s == nil {
		s = &g.series.Append(nil, series{key: at})[0]
		r := g.region(at.region)
		r.series = g.lists.Append(r.series, s)
	}
	return s
}

// sorted returns all series in order of key.
func (g *gathered) sorted() (all []*series) {
	byName := func(a, b region) int { return cmp.Compare(a.name, b.name) }
	for _, r := range slices.SortedFunc(slices.Values(g.regions), byName) {
		slices.SortFunc(r.series, func(a, b *series) int { return a.compare(b.key) })
		all = append(all, r.series...)
	}
	return all
}
