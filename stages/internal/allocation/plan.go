package allocation

import (
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
)

var allocationMethod = stage.Method{
	Text: "Splits figures that are coarser than strata, by the share tables of the config or else in proportion " +
		"to the inventories. Totals are kept, and a finer figure beats a share.",
	Page: "methods/allocation",
}

var mortalityShareParameter = &coefficient.Parameter{
	Name:  "mortality_share",
	Unit:  "1",
	Range: coefficient.Fraction,
	Group: "mortality_share",
}

// Plan adds the stage that splits the inventories, the drain and the
// increment to strata. It runs whenever growing_stock does, and is the one stage
// of the budget that sees all regions at once.
func Plan(p *stage.Planner) {
	c := p.Config.Stages.GrowingStock
	if c == nil || !p.Need("stages.growing_stock", "inventory", "add inputs.inventory") {
		return
	}
	a := p.Config.Allocation
	definition := stage.Definition[Settings]{
		Name:   "allocation",
		Role:   stage.Calculation,
		Method: allocationMethod,
		Settings: Settings{
			Years:          p.DataYears(),
			Splits:         stage.Splits(a),
			Tolerance:      a.Tolerance,
			WholeIntervals: c.Method == "growth_index",
			HoldIncrement:  c.HoldIncrement,
			Aliased:        aliasedNames(p),
			PeatRegions:    peatRegions(p),
		},
		Reads:  []string{"inventory", "area", "shares", "drain", "mortality_share", "increment"},
		Writes: []string{"allocated_inventory"},
		Bind:   Bind,
		Check:  Check,
	}
	if biomass := p.Config.Stages.Biomass; biomass != nil && biomass.Derive != nil {
		definition.Settings.AllYears = biomass.Derive.Increment == "balance"
	}
	if p.Has("area") || p.Has("land_transitions") {
		definition.Settings.AllAreas = true
		definition.Writes = append(definition.Writes, areaTable)
	}
	if c.HoldIncrement {
		p.Need("stages.growing_stock.hold_increment", "increment", "add inputs.increment, or remove this key")
	}
	if p.Has("drain") {
		definition.Settings.Groups = NewSpeciesGroups(p.Config)
	}
	if p.Has("disturbances") {
		definition.Reads = append(definition.Reads, "disturbances")
		definition.Writes = append(definition.Writes, splitDrainTable)
	} else if p.Has("drain") {
		definition.Writes = append(definition.Writes, "allocated_drain")
	}
	if p.Has("increment") {
		definition.Writes = append(definition.Writes, "allocated_increment")
	}
	if a.MortalityShare != nil {
		const key = "allocation.mortality_share"
		share := mortalityShareParameter.Setting(*a.MortalityShare, key, coefficient.User)
		definition.Coefficients = coefficient.Rows{share}
	}
	stage.Add(p, definition)
}

// aliasedNames lists the names that treat_as has an entry for.
func aliasedNames(p *stage.Planner) []Name {
	var aliased []Name
	for _, t := range p.Config.TreatAs {
		if t.Name != "" {
			aliased = append(aliased, Name{Column: t.Column, Name: t.Name})
		}
	}
	return aliased
}

func peatRegions(p *stage.Planner) (regions []string) {
	peat := p.Config.Stages.OrganicSoil
	if peat == nil || peat.Residues == nil {
		return nil
	}
	for _, entry := range peat.Residues.StartLitter {
		if entry.Region != "" {
			regions = append(regions, entry.Region)
		}
	}
	return regions
}
