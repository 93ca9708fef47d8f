package crt

import (
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

func (r *reader) addDeforestation(cleared *table.Table) {
	years := cleared.Ints("year")
	area := cleared.Floats("in_transition_ha")
	gained := cleared.Floats("biomass_gains_t")
	lost := cleared.Floats("biomass_losses_t")
	for first, end := range cleared.Runs("region", "soil_type", "to_use") {
		land := landOf(cleared, first, stage.CategoryOfCleared(cleared.Texts("to_use").At(first)))
		areas := r.total(landArea, land)
		gains := r.total(biomassGains, land)
		losses := r.total(biomassLosses, land)
		for row := first; row < end; row++ {
			year := int(years[row])
			areas.add(year, number(area[row]))
			gains.add(year, number(gained[row]))
			losses.add(year, number(-lost[row]))
		}
	}
}

// addTransitions sums the matrix of land use for the nation. The category is the use before, and the kind that after.
func (r *reader) addTransitions(changes *table.Table) {
	years := changes.Ints("year")
	area := changes.Floats("area_ha")
	inTransition := changes.Floats("in_transition_ha")
	for first, end := range changes.Runs("from_use", "to_use") {
		pair := filter{category: changes.Texts("from_use").At(first), kind: changes.Texts("to_use").At(first)}
		annual := r.total(transitionArea, pair)
		cumulative := r.total(areaInTransition, pair)
		for row := first; row < end; row++ {
			annual.add(int(years[row]), number(area[row]))
			cumulative.add(int(years[row]), number(inTransition[row]))
		}
	}
}
