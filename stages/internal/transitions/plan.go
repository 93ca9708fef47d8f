// Package transitions holds the stage land_use_change, which turns the input land_transitions or
// conversions into the one table of areas by year and change of use. The stages after it read that
// table through [Forests].
//
// The stage sees all regions at once, since a national matrix has to be shared among them. In this
// package y is a year counted from the run's first, and may be negative.
package transitions

import (
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/stages/internal/poolmethod"
)

const (
	// Table is the table that the stage writes.
	Table = "land_use_change"
	// Matrix is the input that has all changes of use, and conversions the one that has those to forest.
	Matrix      = "land_transitions"
	conversions = "conversions"

	configKey = "stages.land_category"
	forestUse = "forest"
)

type settings struct {
	Input string
	Years table.Span
	// LastRows is the last year whose rows count.
	LastRows int
	// LastChecked is the last year whose inventories the areas are held against.
	LastChecked int
	Transition  int
	CarryBack   int
	Tolerance   float64
	// SoilMethod is that of the mineral soil, and TakesSoil says that some method starts converted land from
	// the soil carbon that it brings.
	SoilMethod string
	TakesSoil  bool
}

// givenTolerance is how closely the changes must add up to the areas of a user's own growing stock,
// which cannot be made to follow them.
const givenTolerance = 1e-6

var method = stage.Method{
	Text: "The area of a use is last year's, plus the land that came to it, less the land that left it. The " +
		"forest's starts from an inventory. Changes that are coarser than a region and soil type go first " +
		"where the inventories show them, and else by area.",
	Page: "methods/land-use",
}

// Plan adds the stage if either input is given.
func Plan(p *stage.Planner) {
	if !p.Has(Matrix) && !p.Has(conversions) {
		return
	}
	cfg := p.Config.Stages.LandCategory
	s := settings{
		Input:       conversions,
		Years:       p.Years(),
		LastRows:    p.Years().Last,
		LastChecked: p.Years().Last,
		Transition:  cfg.TransitionYears,
		CarryBack:   cfg.CarryBackYears,
		Tolerance:   cfg.Tolerance,
	}
	s.SoilMethod = poolmethod.Of(p.Config)[stage.MineralSoil].Method
	s.TakesSoil = s.SoilMethod == poolmethod.Tier1 ||
		poolmethod.SoilMethod(p.Config) == poolmethod.Model && p.Config.Stages.Soil.LandUseTransfers
	if p.Has(Matrix) {
		s.Input = Matrix
		s.LastRows = p.Config.LastInputYear()
		s.LastChecked = p.DataYears().Last
	}
	if p.Has(Matrix) && p.Has(conversions) {
		p.Fault("inputs.conversions", "move its rows to that input, with to_use forest",
			"cannot stand beside inputs.land_transitions")
	}

	reads := []string{s.Input, "allocated_inventory", "allocated_area"}
	if p.Config.Stages.GrowingStock == nil {
		if !p.Need("inputs."+s.Input, "growing_stock", "add the stage growing_stock, or give it as an input") {
			return
		}
		reads = []string{s.Input, "growing_stock"}
		s.Tolerance = givenTolerance
	}
	stage.Add(p, stage.Definition[settings]{
		Name:     Table,
		Role:     stage.Calculation,
		Method:   method,
		Settings: s,
		Reads:    reads,
		Writes:   []string{Table},
		Bind:     bind,
	})
}
