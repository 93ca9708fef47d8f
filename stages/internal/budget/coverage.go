package budget

import (
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// pools has a bit for each of poolNames that was estimated.
type pools uint8

const allPools = 1<<len(poolNames) - 1

var poolNames = [...]string{
	"trees", "ground vegetation", "soil", "drained peat", "dead wood", "litter", "soil organic matter",
}

// Positions in poolNames. Only organic soils can have peatPool. The pools from deadWoodPool on stand in place of
// soilPool where they have methods of their own.
const (
	soilPool       = 2
	peatPool       = 3
	deadWoodPool   = 4
	soilMatterPool = 6
)

// poolColumns names the column that tells where each of poolNames was estimated. From peatPool on it is a change.
var poolColumns = [len(poolNames)]string{
	"tree_carbon_t", "ground_vegetation_carbon_t", "soil_carbon_t", peatChange,
	deadWoodGain, litterGain, soilMatterGain,
}

// countedPools returns how many of poolNames the run can have.
func (s Settings) countedPools() int {
	if s.ByPool {
		return len(poolNames)
	}
	return deadWoodPool
}

// cover notes the pools that the net emission of land i includes in each year, and counts them in the subtotals.
func (k *kernel) cover(i int, l *land) {
	var always pools
	clear(k.pools)
	for p, name := range poolColumns[:k.countedPools()] {
		c := k.column(name)
		isNamedOtherwise := p == soilPool && k.ByPool || p == soilMatterPool && k.column(peatChange).isKnown(l)
		switch {
		case isNamedOtherwise || c.hasNoChange(l) || table.FirstKnown(c.values, table.Null()) == len(c.values):
		case !table.HasNull(c.values, table.Null()):
			always |= 1 << p
			floats.AddConst(1, k.subtotals.countOf(i, p))
		default:
			k.coverYears(p, c.values, k.subtotals.countOf(i, p))
		}
	}
	codes := k.coverage.Codes[i*len(k.pools):][:len(k.pools)]
	for t, p := range k.pools {
		codes[t] = k.codes[always|p]
	}
}

// coverYears notes and counts a pool in the years in which it has a figure.
func (k *kernel) coverYears(pool int, values, count []float64) {
	for t, v := range values {
		if pool >= peatPool && t == 0 && len(values) > 1 {
			v = values[1] // the first year has no change
		}
		if !table.IsNull(v) {
			k.pools[t] |= 1 << pool
			count[t]++
		}
	}
}

func (p pools) String() string {
	var names []string
	for i, name := range poolNames {
		if p&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	if names == nil {
		return "none"
	}
	return strings.Join(names, ", ")
}

// reach is how far a pool was estimated on the two soil types, mineral first.
type reach [2]extent

type extent uint8

const (
	noSuchLand extent = iota
	nowhere
	partly
	everywhere
)

func extentOf(with, regions float64) extent {
	switch {
	case regions == 0:
		return noSuchLand
	case with == 0:
		return nowhere
	case with < regions:
		return partly
	}
	return everywhere
}

// describe words the coverage of the national sums.
func describe(reaches [len(poolNames)]reach) string {
	var names []string
	for i, r := range reaches {
		if i == peatPool {
			r[0] = noSuchLand
		}
		var where []string
		whole := true
		for s, soil := range soilTypes {
			whole = whole && r[s] != nowhere && r[s] != partly
			switch r[s] {
			case partly:
				where = append(where, soil+" soils of some regions")
			case everywhere:
				where = append(where, soil+" soils")
			}
		}
		if whole && where != nil {
			names = append(names, poolNames[i])
		} else if where != nil {
			names = append(names, poolNames[i]+" on "+strings.Join(where, " and "))
		}
	}
	if names == nil {
		return "none"
	}
	return strings.Join(names, ", ")
}
