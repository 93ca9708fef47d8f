// Package stages holds the stages of the pipeline, tables in and tables out, and
// the graph that orders them. Other programs run them through package pipelines.
package stages

import (
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/uncertainty"
	"github.com/forestcarbon/forestcarbon/stages/internal/allocation"
	"github.com/forestcarbon/forestcarbon/stages/internal/biomass"
	"github.com/forestcarbon/forestcarbon/stages/internal/budget"
	"github.com/forestcarbon/forestcarbon/stages/internal/deforestation"
	"github.com/forestcarbon/forestcarbon/stages/internal/disturbances"
	"github.com/forestcarbon/forestcarbon/stages/internal/emissions"
	"github.com/forestcarbon/forestcarbon/stages/internal/fitchecks"
	"github.com/forestcarbon/forestcarbon/stages/internal/groundvegetation"
	"github.com/forestcarbon/forestcarbon/stages/internal/growth"
	"github.com/forestcarbon/forestcarbon/stages/internal/imagery"
	"github.com/forestcarbon/forestcarbon/stages/internal/ingest"
	"github.com/forestcarbon/forestcarbon/stages/internal/landuse"
	"github.com/forestcarbon/forestcarbon/stages/internal/litter"
	"github.com/forestcarbon/forestcarbon/stages/internal/measuredsoil"
	"github.com/forestcarbon/forestcarbon/stages/internal/mineralsoil"
	"github.com/forestcarbon/forestcarbon/stages/internal/needles"
	"github.com/forestcarbon/forestcarbon/stages/internal/organicsoil"
	"github.com/forestcarbon/forestcarbon/stages/internal/othergases"
	"github.com/forestcarbon/forestcarbon/stages/internal/plausibility"
	"github.com/forestcarbon/forestcarbon/stages/internal/plots"
	"github.com/forestcarbon/forestcarbon/stages/internal/poolmethod"
	"github.com/forestcarbon/forestcarbon/stages/internal/quadrats"
	"github.com/forestcarbon/forestcarbon/stages/internal/referencelevel"
	"github.com/forestcarbon/forestcarbon/stages/internal/soilpools"
	"github.com/forestcarbon/forestcarbon/stages/internal/tier1soil"
	"github.com/forestcarbon/forestcarbon/stages/internal/transitions"
	"github.com/forestcarbon/forestcarbon/stages/internal/trees"
	"github.com/forestcarbon/forestcarbon/stages/internal/unusedkeys"
	"github.com/forestcarbon/forestcarbon/stages/internal/woodproducts"
)

// graph lists every stage, each after those whose tables it reads. The regional
// stages stand together, so that a batch of regions passes through them all. A stage with Emits
// stands before emissions.Plan if it is regional, and else before emissions.PlanNational.
var graph = []stage.Plan{
	ingest.Plan,

	trees.Plan,
	plots.Plan,
	quadrats.Cover,
	quadrats.Fit,
	needles.Plan,
	imagery.Reflectance,
	imagery.Fit,
	imagery.Map,

	allocation.Plan,
	disturbances.Plan,
	transitions.Plan,
	biomass.PlanDerived,

	growth.Plan,
	biomass.Plan,
	disturbances.PlanTrees,
	groundvegetation.Plan,
	litter.Plan,
	landuse.Plan,
	mineralsoil.Plan,
	organicsoil.Plan,
	tier1soil.Plan,
	measuredsoil.Plan,
	disturbances.PlanFire,
	soilpools.Plan,
	deforestation.Plan,
	budget.Plan,
	landuse.PlanOrganic,
	plausibility.PlanRegional,
	emissions.PlanSoil,
	othergases.Plan,
	emissions.Plan,

	budget.PlanNational,
	poolmethod.Plan,
	biomass.PlanFactorChecks,
	fitchecks.Plan,
	woodproducts.Plan,
	othergases.PlanFertiliser,
	emissions.PlanNational,
	referencelevel.Plan,
	plausibility.Plan,
	uncertainty.Plan,
	imagery.Check,

	emissions.CheckOrder,
	unusedkeys.Plan,
}

// Plan adds the stages that a config asks for to the engine's planner. Its
// argument is internal to forestcarbon.
func Plan(p *stage.Planner) {
	for _, plan := range graph {
		plan(p)
	}
}
