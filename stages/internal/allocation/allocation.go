package allocation

import (
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/spill"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// Settings is what the config says of the allocation.
type Settings struct {
	Years  table.Span
	Splits []stage.Split `json:",omitempty"`
	// Tolerance is how far a total may differ from its parts, as a fraction.
	Tolerance float64
	// WholeIntervals asks for the drain of every year between the inventories that
	// enclose Years.
	WholeIntervals bool
	// AllYears asks for every year that the drain and the increment have, for the balance of biomass.
	AllYears bool `json:",omitempty"`
	// HoldIncrement repeats the last measured increment to the end of Years.
	HoldIncrement bool `json:",omitempty"`
	// AllAreas asks for the table allocated_area.
	AllAreas bool `json:",omitempty"`
	// Groups holds the groups of species by which the drain may come.
	Groups SpeciesGroups `json:",omitzero"`
	// Aliased lists the names that treat_as has an entry for.
	Aliased []Name `json:",omitempty"`
	// PeatRegions lists the regions that the spin-up of residues on peat has an entry for.
	PeatRegions []string `json:",omitempty"`
}

// Name is a value of a stratum column.
type Name struct{ Column, Name string }

// allocator holds what the steps of one binding share.
type allocator struct {
	Settings
	c      *stage.Context
	faults fault.List
	raised map[string]bool

	names        *names
	ageOf        []float64 // by code of age class
	shares       *table.Table
	explanations table.Texts
	// used has a bit for each column that the inventories are split by.
	used mask
	// known says, by column and code, whether a stratum has the name.
	known [columns][]bool

	volume, area *measure
	volumes      fallback
	out          *allocatedInventory
	areas        *allocatedArea // nil unless it is asked for
	drain        *drain
	increment    *increment
	// anchorVolumes is volumes without the superseded surveys, as growing_stock sees them.
	anchorVolumes fallback
	superseded    map[surveyKey]bool
	// flows is kept if the stage is to be explained.
	flows []*flow
}

// Bind reads inventory and, where present, area, shares, drain, mortality_share
// and increment. It writes allocated_inventory, and an allocated table for the
// areas, the drain and the increment.
func Bind(s Settings, c *stage.Context) (stage.Kernel, error) {
	a := &allocator{Settings: s, c: c, raised: map[string]bool{}}
	drain := c.Table("drain")
	increment := c.Table("increment")
	sound := a.bindInventory(drain, increment)
	if !sound {
		return stage.Kernel{}, a.faults.Err()
	}
	a.computeInventory()
	hasSplits := len(a.splitsOf("drain"))+len(a.splitsOf("increment")) > 0 || a.splitsByVolume(drain)
	if !c.Explaining && !hasSplits {
		a.forgetPieces()
	}

	var flows []func()
	if drain != nil {
		flows = append(flows, a.bindDrain(drain))
	} else if c.Table("disturbances") != nil {
		flows = append(flows, a.bindNoDrain())
	}
	if increment != nil {
		flows = append(flows, a.bindIncrement(increment))
	}
	if err := a.faults.Err(); err != nil {
		return stage.Kernel{}, err
	}

	a.review()
	if !c.Explaining {
		a.forgetPieces()
		a.out.blocks = nil
	}
	compute := func() error {
		a.computeInventory()
		for _, computeFlow := range flows {
			computeFlow()
		}
		return nil
	}
	return stage.Kernel{Compute: compute, Explain: (&explainer{allocator: a}).explain}, nil
}

// bindInventory writes allocated_inventory, and reports whether the inventories are sound. The names
// in the other tables, which may be nil, are coded along with theirs.
func (a *allocator) bindInventory(others ...*table.Table) bool {
	inventory := a.c.Table("inventory")
	area := a.c.Table("area")
	a.shares = a.c.Table("shares")
	a.names = newNames(append([]*table.Table{inventory, area, a.shares}, others...)...)
	a.ageOf = agesOf(a.names.sorted[ageClass], inventory)
	if area != nil {
		area = a.dateAreas(area)
	}
	if len(a.faults) == 0 {
		a.splitInventories(inventory, area)
	}
	if len(a.faults) > 0 {
		return false
	}
	a.out = a.tabulate()
	if len(a.faults) > 0 {
		return false
	}
	if a.AllAreas {
		a.areas = a.tabulateAreas()
		a.c.Write(a.areas.Table)
	}
	a.noteKnownNames()
	if a.shares != nil {
		a.checkNames(&inputColumn{table: a.shares, cellOf: a.names.cells(a.shares)})
	}
	a.c.Write(a.out.Table)
	return len(a.faults) == 0
}

// noteKnownNames notes the names that some stratum has.
func (a *allocator) noteKnownNames() {
	for d := range a.known {
		a.known[d] = make([]bool, len(a.names.sorted[d]))
	}
	for _, b := range a.out.blocks {
		for _, c := range b.strata {
			for d, code := range c {
				a.known[d][code] = true
			}
		}
	}
}

// forgetPieces frees what only binding needs, which in a large country is a third of all memory.
func (a *allocator) forgetPieces() {
	for _, m := range []*measure{a.volume, a.area} {
		spill.Free(m.pieces)
		m.pieces = nil
		m.nests = nil
	}
}

func (a *allocator) computeInventory() {
	sum(a.out.volumeTerms, a.out.Floats("volume_m3"), a.volume.current())
	sum(a.out.areaTerms, a.out.Floats("area_ha"), a.area.current())
	if a.areas != nil {
		sum(a.areas.terms, a.areas.Floats("area_ha"), a.area.current())
	}
}

// Check finds what faults it can in inputs of which some could not be read whole.
func Check(s Settings, c *stage.Context) error {
	a := &allocator{Settings: s, c: c, raised: map[string]bool{}}
	inventory := c.Table("inventory")
	drain := c.Table("drain")
	increment := c.Table("increment")

	sound := inventory != nil && !c.Faulty["inventory"] && !c.Faulty["area"] && !c.Faulty["shares"]
	if sound {
		sound = a.bindInventory(drain, increment)
	}
	if sound {
		a.computeInventory()
	} else if inventory != nil && c.Faulty["inventory"] {
		a.checkColumns(inventory, c.Table("area") != nil || c.Faulty["area"])
	}
	if sound && increment != nil && !c.Faulty["increment"] {
		a.bindIncrement(increment)
	}

	readable := !c.Faulty["drain"] && !c.Faulty["mortality_share"]
	switch {
	case drain == nil:
	case sound && readable:
		a.bindDrain(drain)
	default:
		a.checkDrainYears(drain, table.Span{First: s.Years.First + 1, Last: s.Years.Last})
		if readable {
			a.newDrain(drain)
		}
		if sound {
			a.checkDrainNames(drain)
		}
	}
	return a.faults.Err()
}

// raiseFunc is a context's Warn or Note.
type raiseFunc func(code, format string, args ...any) *manifest.Finding

// raiseOnce raises a finding, once however many regions give cause for it.
func (a *allocator) raiseOnce(raise raiseFunc, code, message string) {
	if !a.raised[message] {
		a.raised[message] = true
		raise(code, "%s", message)
	}
}
