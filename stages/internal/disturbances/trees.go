package disturbances

import (
	"cmp"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/allocation"
)

const treesTable = "burnt_trees"

// salvagedCompartments are those that a salvage takes out of the forest unburnt.
var salvagedCompartments = []string{"stem_wood", "stem_bark", "stem"}

// kill is the trees that a fire killed in one year, as a share of all those of some column of biomass:
// (volume - less) / among. All strata of a piece have the same share.
type kill struct {
	year                int
	volume, less, among *float64 // less may be nil
}

func (k kill) share() float64 {
	volume := orZero(*k.volume)
	if k.less != nil {
		volume = max(0, volume-*k.less)
	}
	if volume == 0 || *k.among == 0 {
		return 0
	}
	return volume / *k.among
}

// burning is one compartment of a stratum's trees, as one agent burns it.
type burning struct {
	carbon     []float64
	burntShare *float64
	kills      []kill
	ageClass   string
}

type trees struct {
	out *table.Panel
	// series lists what adds up to each series of the output.
	series [][]burning
	burnt  table.Series
}

// fate tells apart the trees that burn: by their agent, and by whether they stay or are salvaged.
type fate struct{ agent, origin, column string }

// treeKey names a series of the output.
type treeKey struct {
	family                     stage.Stratum
	agent, origin, compartment string
}

// fireIndex finds the fires of a stratum.
type fireIndex struct {
	years table.Span
	// pieces is allocated_drain, or split_drain in a run without a drain.
	pieces, parts *table.Table
	hasDrain      bool
	annual        *allocation.Annual
	// fires lists the rows of parts that burn, for each row of pieces.
	fires map[int32][]int
	// projected has the fires of the years after years.
	projected *projectedFires
}

func newFireIndex(c *stage.Context, years table.Span) *fireIndex {
	drain := c.Table("allocated_drain")
	x := &fireIndex{
		years:    years,
		pieces:   cmp.Or(drain, c.Table("split_drain")),
		parts:    c.Table(allocatedTable),
		hasDrain: drain != nil,
		fires:    map[int32][]int{},
	}
	x.projected = newProjectedFires(c)
	x.years.Last = min(years.Last, firstProjected(c)-1)
	x.annual = allocation.NewAnnual(x.pieces)
	if x.parts == nil {
		return x
	}

	type key struct {
		stratum stage.Stratum
		year    int32
	}
	pieceAt := map[key]int32{}
	for piece, year := range x.pieces.Ints("year") {
		pieceAt[key{stage.StratumAt(x.pieces, piece), year}] = int32(piece)
	}
	for row, year := range x.parts.Ints("year") {
		if burns(x.parts.Text(row, "agent")) {
			piece := pieceAt[key{stage.StratumAt(x.parts, row), year}]
			x.fires[piece] = append(x.fires[piece], row)
		}
	}
	return x
}

// kills returns what fires kill of a stratum, and the fates in the order in which they first occur.
func (x *fireIndex) kills(stratum stage.Stratum) (fates []fate, kills map[fate][]kill) {
	kills = map[fate][]kill{}
	add := func(f fate, k kill) {
		if kills[f] == nil {
			fates = append(fates, f)
		}
		kills[f] = append(kills[f], k)
	}
	for y, piece := range x.annual.Rows(stratum, x.years) {
		for _, row := range x.fires[piece] {
			agent := x.parts.Text(row, "agent")
			volume := &x.parts.Floats("volume_m3")[row]
			salvage := &x.parts.Floats("salvage_m3")[row]
			among := func(column string) *float64 { return &x.pieces.Floats(column)[piece] }
			if !x.hasDrain {
				add(fate{agent, "mortality", "carbon_t"}, kill{year: y, volume: volume, among: among("base_volume_m3")})
				continue
			}
			add(fate{agent, "mortality", "dead_carbon_t"},
				kill{year: y, volume: volume, less: salvage, among: among("mortality_m3")})
			if *salvage > 0 {
				add(fate{agent, "harvest", "felled_carbon_t"},
					kill{year: y, volume: salvage, among: among("fellings_m3")})
			}
		}
	}
	x.projected.addKills(stratum, add)
	return fates, kills
}

func bindTrees(s settings, c *stage.Context) (stage.Kernel, error) {
	biomass := c.Panel("biomass")
	index := newFireIndex(c, s.Years)
	parameters := newParameters(s, c)
	k := &trees{out: c.NewPanel(treesTable, s.Years)}
	known := map[treeKey]int{}

	stage.EachStratum(biomass, func(stratum stage.Stratum, first, end int) {
		family := stratum
		family.AgeClass = ""
		fates, kills := index.kills(stratum)
		for _, f := range fates {
			for i := first; i < end; i++ {
				compartment := biomass.Labels("compartment").At(i)
				carbon := biomass.Values(f.column).Of(i)
				if carbon == nil || f.origin == "harvest" && slices.Contains(salvagedCompartments, compartment) {
					continue
				}
				series := k.seriesOf(treeKey{family, f.agent, f.origin, compartment}, known)
				k.series[series] = append(k.series[series], burning{
					carbon:     carbon,
					burntShare: parameters.burntShare(stratum, f.agent, compartment),
					kills:      kills[f],
					ageClass:   stratum.AgeClass,
				})
			}
		}
	})
	k.burnt = k.out.Make("carbon_t")
	c.Write(k.out)
	return stage.Kernel{Compute: k.compute, Explain: k.explain}, parameters.faults.Err()
}

// seriesOf returns a series of the output, which it adds if it is new.
func (k *trees) seriesOf(key treeKey, known map[treeKey]int) int {
	if _, ok := known[key]; !ok {
		f := key.family
		known[key] = k.out.Add(f.Region, f.SoilType, f.Species, key.agent, key.origin, key.compartment)
		k.series = append(k.series, nil)
	}
	return known[key]
}

func (k *trees) compute() error {
	clear(k.burnt.All)
	for i, all := range k.series {
		burnt := k.burnt.Of(i)
		for _, b := range all {
			for _, kill := range b.kills {
				burnt[kill.year] += *b.burntShare * b.carbon[kill.year] * kill.share()
			}
		}
	}
	return nil
}

func (k *trees) explain(_, _ string, row int) *derivation.Term {
	series, y := k.out.Locate(row)
	var parts []*derivation.Term
	for _, b := range k.series[series] {
		for _, kill := range b.kills {
			if kill.year != y || kill.share() == 0 {
				continue
			}
			volume := derivation.Cell(kill.volume)
			if kill.less != nil {
				volume = derivation.Sub(volume, derivation.Cell(kill.less))
			}
			killed := derivation.Div(volume, derivation.Cell(kill.among))
			burnt := derivation.Mul(derivation.Cell(b.burntShare), derivation.Cell(&b.carbon[y]), killed)
			parts = append(parts, derivation.Step("burnt", "t C/yr", burnt).
				Of("age class "+b.ageClass, k.out.Years.First+y))
		}
	}
	if parts == nil {
		return derivation.Say("No fire killed these trees in the year.", derivation.Number(0))
	}
	return derivation.Say("The fire's share of the trees, times the share of them that burns.",
		derivation.Sum("", parts))
}
