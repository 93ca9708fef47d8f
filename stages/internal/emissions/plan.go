// Package emissions gathers the fluxes that the other stages declare into the table emissions. It
// knows none of those stages: a new gas or category needs only a stage.Flux in its stage's Emits.
// docs/methods/budget.md describes the table.
package emissions

import (
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/load"
	"github.com/forestcarbon/forestcarbon/models/ghg"
)

const (
	emissionsTable = "emissions"
	subtotalsTable = "emission_subtotals"
	soilTable      = "soil_emissions"
)

type settings struct {
	Years  table.Span
	Fluxes []stage.Flux
	// SoilOnly asks for soil_emissions in place of emissions and its subtotals.
	SoilOnly bool `json:",omitempty"`
}

const potential = "gwp100"

var potentials = &coefficient.Spec{
	Name:       "gwp",
	CSV:        ghg.PotentialsCSV(),
	Parameters: []coefficient.Parameter{{Name: potential, Unit: "t CO2e/t", Range: coefficient.NotNegative}},
}

var method = stage.Method{
	Text: "Gathers what the other stages emit and remove. A gain of carbon is −44/12 of it in CO2, and a part " +
		"that has a row of its own is taken out of its whole. co2e_t = mass_t × the gas's global warming potential.",
	Page: "methods/budget",
}

// Plan adds the stage that gathers the fluxes of the regional stages, a batch of regions at a time.
func Plan(p *stage.Planner) { plan(p, "emissions", true) }

// PlanNational adds the stage that gathers the fluxes of the stages that see all regions at once.
// Its rows follow those of the regions in the same table.
func PlanNational(p *stage.Planner) { plan(p, "national_emissions", false) }

// PlanSoil adds a stage that gathers the CO2 of mineral soil ahead of the rest, if the run has other
// gases. Their nitrogen so follows the loss that is reported, whichever stages estimate it.
func PlanSoil(p *stage.Planner) {
	if p.Config.Stages.OtherGases == nil {
		return
	}
	pools := []string{stage.DeadWood, stage.Litter, stage.MineralSoil}
	fluxes := slices.DeleteFunc(fluxesOf(p, true), func(f stage.Flux) bool {
		return !slices.Contains(pools, f.Process)
	})
	if len(fluxes) == 0 {
		return
	}
	d := define(p, soilTable, fluxes)
	d.Settings.SoilOnly = true
	d.Regional = true
	d.Writes = []string{soilTable}
	stage.Add(p, d)
}

func plan(p *stage.Planner, name string, regional bool) {
	fluxes := fluxesOf(p, regional)
	if fluxes == nil {
		return
	}
	d := define(p, name, fluxes)
	d.Regional = regional
	d.Storage = stage.StoreWhole
	d.Writes = []string{emissionsTable, subtotalsTable}
	d.Appends = p.Has(emissionsTable)
	if slices.ContainsFunc(fluxes, func(f stage.Flux) bool { return f.Gas != stage.CO2 }) {
		d.Coefficients = loadPotentials(p)
	}
	stage.Add(p, d)
}

// fluxesOf returns those of the stages so far that are regional, or that are not.
func fluxesOf(p *stage.Planner, regional bool) (fluxes []stage.Flux) {
	for _, s := range p.Stages {
		if s.Regional == regional {
			fluxes = append(fluxes, s.Emits...)
		}
	}
	return fluxes
}

func define(p *stage.Planner, name string, fluxes []stage.Flux) stage.Definition[settings] {
	d := stage.Definition[settings]{
		Name:     name,
		Role:     stage.Calculation,
		Method:   method,
		Settings: settings{Years: p.Years(), Fluxes: fluxes},
		Bind:     bind,
	}
	for _, f := range fluxes {
		if !slices.Contains(d.Reads, f.Table) {
			d.Reads = append(d.Reads, f.Table)
		}
	}
	return d
}

func loadPotentials(p *stage.Planner) coefficient.Rows {
	if cfg := p.Config.Stages.OtherGases; cfg != nil {
		return load.Rows(p, "stages.other_gases.gwp", cfg.GWP, potentials)
	}
	return potentials.Default()
}

// CheckOrder panics if a stage with fluxes comes after the stage that should have gathered them,
// which would leave them out without a word. No config can cause that.
func CheckOrder(p *stage.Planner) {
	gathered := map[bool]bool{} // by whether they are regional
	for _, s := range slices.Backward(p.Stages) {
		if slices.Contains(s.Writes, emissionsTable) {
			gathered[s.Regional] = true
		}
		if len(s.Emits) > 0 && !gathered[s.Regional] {
			panic(fmt.Sprintf("emissions: %s has Emits, so list it in the graph before emissions.Plan if it is "+
				"regional, and else before emissions.PlanNational", s.Name))
		}
	}
}
