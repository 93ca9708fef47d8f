package disturbances

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// pieceIndex finds the rows of split_drain.
type pieceIndex struct {
	strata   []stage.Stratum
	byYear   map[int][]int
	byRegion map[regionYear][]int
	species  []string
}

type regionYear struct {
	region string
	year   int
}

func newPieceIndex(split *table.Table) *pieceIndex {
	x := &pieceIndex{
		byYear:   map[int][]int{},
		byRegion: map[regionYear][]int{},
		species:  split.Texts("species").Distinct(),
	}
	for row, year := range split.Ints("year") {
		stratum := named(stage.StratumAt(split, row))
		at := regionYear{stratum.Region, int(year)}
		x.strata = append(x.strata, stratum)
		x.byYear[at.year] = append(x.byYear[at.year], row)
		x.byRegion[at] = append(x.byRegion[at], row)
	}
	return x
}

// covered returns the rows that an event covers. members lists the species of its group, if it names one.
func (x *pieceIndex) covered(e *event, members []string) (pieces []int) {
	candidates := x.byYear[e.year]
	if e.where.Region != "" {
		candidates = x.byRegion[regionYear{e.where.Region, e.year}]
	}
	fits := func(asked, name string) bool { return asked == "" || asked == name }
	for _, row := range candidates {
		s := x.strata[row]
		hasSpecies := fits(e.where.Species, s.Species) || slices.Contains(members, s.Species)
		if hasSpecies && fits(e.where.SoilType, s.SoilType) && fits(e.where.AgeClass, s.AgeClass) {
			pieces = append(pieces, row)
		}
	}
	return pieces
}

func bindPlacement(s placeSettings, c *stage.Context) (stage.Kernel, error) {
	split := c.Table("split_drain")
	k := &placement{
		placeSettings: s,
		given:         c.Table(inputTable),
		split:         split,
		fellings:      split.Floats("fellings_m3"),
		mortality:     split.Floats("mortality_m3"),
		baseVolume:    split.Floats("base_volume_m3"),
		baseArea:      split.Floats("base_area_ha"),
	}
	events := readEvents(k.given, c.Table("inventory"))
	faults := checkEvents(k.given, events, false)
	faults.Add(k.bindEvents(c, events)...)
	if err := faults.Err(); err != nil {
		return stage.Kernel{}, err
	}
	k.makeOutput()
	c.Write(k.out)
	if drain := c.Table("drain"); drain != nil {
		k.bindDrain(drain)
		c.Write(k.placed)
	}

	// Only the user's own figures are held to each other. A Monte Carlo draw may contradict itself.
	if err := k.compute(); err != nil {
		return stage.Kernel{}, err
	}
	if err := k.contradictions().Err(); err != nil {
		return stage.Kernel{}, err
	}
	return stage.Kernel{Compute: k.compute, Review: func() { k.review(c) }, Explain: k.explain}, nil
}

// bindEvents keeps the events of the years that the run works through, and finds their pieces.
func (k *placement) bindEvents(c *stage.Context, events []*event) fault.List {
	index := newPieceIndex(k.split)
	parameters := newParameters(k.settings, c)
	faults := &parameters.faults
	latest := make([]*event, k.split.Len()) // events of one agent follow one another
	for _, e := range events {
		if index.byYear[e.year] == nil {
			continue
		}
		e.pieces = index.covered(e, k.Groups.Members(e.where.Species, index.species))
		if e.pieces == nil && (*e.area > 0 || *e.volume > 0 || *e.salvage > 0) {
			faults.Add(stage.FaultAt(k.given, e.row, "", "the inventories have no trees of %s in %d",
				describe(e.where), e.year).
				WithHint("correct the names, or list a group under allocation.species_groups; an empty cell means all"))
		}
		for _, piece := range e.pieces {
			if other := latest[piece]; other != nil && other.agent == e.agent {
				faults.Add(stage.FaultAt(k.given, e.row, "", "this %s in %s overlaps that of line %d in %s",
					e.agent, describe(e.where), k.given.Ints("line")[other.row], describe(other.where)).
					WithHint("give each hectare once: keep either the total or its parts"))
				break
			}
			latest[piece] = e
		}
		if table.IsNull(*e.area) || table.IsNull(*e.volume) {
			e.killedShare = parameters.find(killedShare, e.where, e.agent, "")
		}
		if e.pieces != nil {
			k.events = append(k.events, e)
		}
	}
	return *faults
}

// makeOutput makes a row of allocated_disturbances for each piece of each event.
func (k *placement) makeOutput() {
	for _, e := range k.events {
		e.first = len(k.parts)
		for _, piece := range e.pieces {
			k.parts = append(k.parts, part{e, piece})
		}
	}
	k.out = table.New(table.SchemaOf(allocatedTable), len(k.parts))
	for row, p := range k.parts {
		k.out.Ints("year")[row] = int32(p.year)
		k.out.Texts("agent").Set(row, p.agent)
		for _, column := range stage.StratumColumns {
			k.out.Texts(column).Set(row, k.split.Text(p.piece, column))
		}
	}
	k.area = k.out.Floats("area_ha")
	k.volume = k.out.Floats("volume_m3")
	k.salvage = k.out.Floats("salvage_m3")
}

// bindDrain makes allocated_drain, and gathers the pieces and the parts under each row of the drain.
func (k *placement) bindDrain(drain *table.Table) {
	k.drain = drain
	k.explained = map[drainKey]*drainTerms{}
	k.placed = table.New(table.SchemaOf("allocated_drain"), 0)
	k.placed.Append(k.split)

	k.drainRows = make([]drainRow, drain.Len())
	sources := k.split.Ints("drain_row")
	for piece, source := range sources {
		k.drainRows[source].pieces = append(k.drainRows[source].pieces, piece)
	}
	for row, p := range k.parts {
		d := &k.drainRows[sources[p.piece]]
		d.parts = append(d.parts, row)
	}
}
