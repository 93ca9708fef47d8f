// Package deforestation holds the stage that gives the carbon balance of cleared forest under its new
// use (IPCC 2006, volume 4, equations 2.15, 2.16, 2.23, 2.25 and 2.26). The budget gives the cleared
// biomass back to the forest, so that it is lost only here.
//
// In this package y is a year counted from the run's first, and may be negative.
package deforestation

import (
	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/sets/load"
	"github.com/forestcarbon/forestcarbon/stages/internal/poolmethod"
	"github.com/forestcarbon/forestcarbon/stages/internal/specs"
	"github.com/forestcarbon/forestcarbon/stages/internal/transitions"
)

const (
	name      = "deforestation"
	configKey = "stages.deforestation"
)

type settings struct {
	Years      table.Span
	Transition int
	// Attributes are those of a region that lacks its own.
	Attributes coefficient.Where
	TreatAs    []config.TreatAs `json:",omitempty"`
	// BesideDrain says that there is a drain, which is taken to leave out the cleared trees.
	BesideDrain bool
}

var method = stage.Method{
	Text: "Cleared land loses its biomass, dead wood and litter in the year of clearing, and gains the new use's " +
		"first growth. Its mineral soil changes by stock × (land-use factor − 1) over the transition period, and " +
		"its organic soil by a factor for each hectare and year.",
	Page: "methods/land-use",
}

// Plan adds the stage if the gross transitions are given.
func Plan(p *stage.Planner) {
	cfg := p.Config.Stages.Deforestation
	if !p.Has(transitions.Matrix) {
		if cfg != (config.Deforestation{}) {
			p.Need(configKey, transitions.Matrix, "give inputs.land_transitions, or remove this key")
		}
		return
	}
	hasDrain := p.Has("allocated_drain")
	if cfg.InDrain && !hasDrain {
		p.Fault(configKey+".in_drain", "add them, or remove this key", "needs the stage growing_stock and inputs.drain")
	}
	if soil := p.Config.Stages.Soil; soil != nil && !soil.LandUseTransfers {
		p.Fault("stages.soil.land_use_transfers", "remove this key",
			"is off, but inputs.land_transitions moves soil carbon with the land")
	}
	emits := fluxes()
	if poolmethod.SoilMethod(p.Config) == poolmethod.Given {
		emits = append(emits, givenSoilFluxes()...)
		if poolmethod.Of(p.Config).ByPool() {
			p.Fault("stages.pools", "give those stocks as inputs.pool_measurements instead",
				"cannot stand beside both inputs.soil and inputs.land_transitions")
		}
	}
	if !p.Has(transitions.Table) {
		return
	}
	stage.Add(p, stage.Definition[settings]{
		Name:   name,
		Role:   stage.Calculation,
		Method: method,
		Settings: settings{
			Years:      p.Years(),
			Transition: p.Config.Stages.LandCategory.TransitionYears,
			Attributes: coefficient.Where{
				"ipcc_climate":    cfg.Climate,
				"ipcc_soil":       cfg.Soil,
				"ecological_zone": cfg.EcologicalZone,
			},
			TreatAs:     p.Config.TreatAs,
			BesideDrain: hasDrain && !cfg.InDrain,
		},
		Coefficients: load.Rows(p, configKey+".parameters", cfg.Parameters, specs.LandChange),
		Regional:     true,
		Storage:      stage.StoreWhole,
		WarnOfUnused: true,
		Reads: []string{
			transitions.Table, "growing_stock", "biomass", "ground_vegetation", "soil", "soil_by_land_category",
			"soil_pools", "regions",
		},
		Writes: []string{name},
		Emits:  emits,
		Bind:   bind,
	})
}

// givenSoilFluxes gives back to the forest what left a user's own soil stocks with cleared land. No soil
// stage has set that apart from their change.
func givenSoilFluxes() []stage.Flux {
	gain := func(process string, kind int) stage.Flux {
		return stage.Flux{
			Table:    name,
			Column:   stockKinds[kind].clearedColumn,
			Measure:  stage.CarbonGain,
			Category: stage.RemainingForest,
			Process:  process,
			Gas:      stage.CO2,
		}
	}
	return []stage.Flux{
		gain(stage.DeadWood, deadWood),
		gain(stage.Litter, litter),
		gain(stage.MineralSoil, soil).Only("soil_type", stage.Mineral),
		gain(stage.OrganicSoil, soil).Only("soil_type", stage.Organic),
	}
}

func fluxes() (all []stage.Flux) {
	for _, use := range stage.NewUses() {
		gain := func(process, column string) stage.Flux {
			flux := stage.Flux{
				Table:    name,
				Column:   column,
				Measure:  stage.CarbonGain,
				Category: stage.CategoryOfCleared(use),
				Process:  process,
				Gas:      stage.CO2,
				Area:     transitions.InTransition,
			}
			return flux.Only("to_use", use)
		}
		all = append(all,
			gain(stage.Biomass, "biomass_net_t"),
			gain(stage.DeadWood, "dead_wood_net_t"),
			gain(stage.Litter, "litter_net_t"),
			gain(stage.MineralSoil, "soil_net_t").Only("soil_type", stage.Mineral),
			gain(stage.OrganicSoil, "soil_net_t").Only("soil_type", stage.Organic))
	}
	return all
}
