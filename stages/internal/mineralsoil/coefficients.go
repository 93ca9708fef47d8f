package mineralsoil

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/sets/load"
	"github.com/forestcarbon/forestcarbon/models/yasso"
	"github.com/forestcarbon/forestcarbon/stages/internal/specs"
)

var startStockFactor = &coefficient.Parameter{
	Name:  startFactor,
	Unit:  "1",
	Range: coefficient.NotNegative,
	Group: "starting_soil",
}

// planCoefficients loads the model's parameters and, from Yasso07 on, the chemistry and size of litter.
func planCoefficients(p *stage.Planner, cfg *config.Soil, s *settings) coefficient.Rows {
	spec := specs.Yasso(s.Model)
	if spec == nil { // the config's own check reports the name
		return nil
	}
	rows := load.Rows(p, configKey+".parameters", cfg.Parameters, spec)
	if s.Model == yasso.Yasso05 {
		s.MeanTemperature = slices.ContainsFunc(rows, func(r coefficient.Row) bool {
			return r.Parameter == "temp_ref" && r.Value < hottestMean
		})
		return rows
	}
	chemistry := load.Rows(p, configKey+".chemistry", cfg.Chemistry, specs.LitterChemistry)
	diameters := load.Rows(p, configKey+".diameters", cfg.Diameters, specs.LitterDiameters)
	return slices.Concat(rows, chemistry, diameters)
}
