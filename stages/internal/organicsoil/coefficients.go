package organicsoil

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/coefficient"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/sets/load"
	"github.com/forestcarbon/forestcarbon/models/yasso"
	"github.com/forestcarbon/forestcarbon/stages/internal/specs"
)

// formHeightParameter declares no limits for Monte Carlo, since they would change the shape of its
// seeded draws. The config checks the value that is given.
var formHeightParameter = &coefficient.Parameter{Name: formHeight, Unit: "m", Range: coefficient.Unlimited}

// loadCoefficients returns those of the config's method.
func loadCoefficients(p *stage.Planner, cfg *config.OrganicSoil) coefficient.Rows {
	if cfg.Method != "finland" {
		return load.Rows(p, configKey+".parameters", cfg.Parameters, specs.PeatFactors)
	}
	faultsBefore := len(p.Faults)
	rows := load.Rows(p, configKey+".parameters", cfg.Parameters, specs.PeatModel)
	if cfg.Covariance != "" && len(p.Faults) == faultsBefore {
		load.Covariance(p, configKey+".covariance", cfg.Covariance, specs.PeatModel, rows)
	}
	return rows
}

// loadDecayCoefficients returns the parameters of Yasso07, and the chemistry and size of litter.
func loadDecayCoefficients(p *stage.Planner, cfg *config.PeatResidues) coefficient.Rows {
	return slices.Concat(
		load.Rows(p, residuesKey+".parameters", cfg.Parameters, specs.Yasso(yasso.Yasso07)),
		load.Rows(p, residuesKey+".chemistry", cfg.Chemistry, specs.LitterChemistry),
		load.Rows(p, residuesKey+".diameters", cfg.Diameters, specs.LitterDiameters),
	)
}
