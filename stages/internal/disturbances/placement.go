package disturbances

import (
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/disturbance"
)

// part is a row of allocated_disturbances: an event on one row of split_drain.
type part struct {
	*event
	piece int
}

// drainRow is a row of the input drain, with its rows of split_drain and of allocated_disturbances.
type drainRow struct{ pieces, parts []int }

// placement splits the events, and moves the drain to where they were.
type placement struct {
	placeSettings
	given  *table.Table
	events []*event

	split                                     *table.Table
	fellings, mortality, baseVolume, baseArea []float64

	out                   *table.Table
	parts                 []part
	area, volume, salvage []float64

	// These are nil without a drain.
	drain, placed *table.Table
	drainRows     []drainRow

	// The steps that many figures rest on.
	sums      derivation.Memo[sumKey]
	explained map[drainKey]*drainTerms
}

func (k *placement) compute() error {
	for _, e := range k.events {
		k.splitEvent(e)
	}
	if k.drain != nil {
		k.moveDrain()
	}
	return nil
}

// sumAt adds up some rows of a column.
func sumAt(values []float64, rows []int) (sum float64) {
	for _, row := range rows {
		sum += values[row]
	}
	return sum
}

// orZero counts what is not given as none.
func orZero(v float64) float64 { return table.Add(0, v) }

// killedPerHectare is NULL if the agent has no killed share, or the forest no area.
func (k *placement) killedPerHectare(e *event) float64 {
	if area := sumAt(k.baseArea, e.pieces); e.killedShare != nil && area > 0 {
		return disturbance.KilledPerHectare(sumAt(k.baseVolume, e.pieces), area, *e.killedShare)
	}
	return table.Null()
}

// complete returns an event's area and volume, of which one may be estimated from the other.
func (k *placement) complete(e *event) (area, volume float64) {
	perHectare := k.killedPerHectare(e)
	area = *e.area
	volume = *e.volume
	if table.IsNull(volume) {
		volume = area * perHectare
	}
	if table.IsNull(volume) || *e.salvage > volume {
		volume = *e.salvage
	}
	if table.IsNull(area) && perHectare > 0 {
		area = volume / perHectare
	}
	return area, volume
}

// weights returns the columns by which an event's dead and salvaged trees are split. A drain that
// includes them knows where they were. Failing that, they follow the growing stock.
func (k *placement) weights(e *event) (dead, salvaged []float64) {
	dead = k.baseVolume
	if !k.Additional && sumAt(k.mortality, e.pieces) > 0 {
		dead = k.mortality
	}
	salvaged = k.baseVolume
	if sumAt(k.fellings, e.pieces) > 0 {
		salvaged = k.fellings
	}
	return dead, salvaged
}

func (k *placement) splitEvent(e *event) {
	area, volume := k.complete(e)
	salvage := orZero(*e.salvage)
	deadWeights, salvageWeights := k.weights(e)

	areaRate := area / sumAt(k.baseVolume, e.pieces)
	deadRate := (volume - salvage) / sumAt(deadWeights, e.pieces)
	salvageRate := salvage / sumAt(salvageWeights, e.pieces)
	for i, piece := range e.pieces {
		row := e.first + i
		k.area[row] = areaRate * k.baseVolume[piece]
		k.salvage[row] = salvageRate * salvageWeights[piece]
		k.volume[row] = deadRate*deadWeights[piece] + k.salvage[row]
	}
}

// dead returns the volume of a part that was killed and not salvaged.
func (k *placement) dead(row int) float64 { return orZero(k.volume[row] - k.salvage[row]) }

// disturbed returns what the events take of a row of the drain.
func (k *placement) disturbed(d drainRow) (dead, salvaged float64) {
	for _, row := range d.parts {
		dead += k.dead(row)
		salvaged += k.salvage[row]
	}
	return dead, salvaged
}

// moveDrain takes the events out of each row of the drain, and adds them to their own pieces.
func (k *placement) moveDrain() {
	fellings := k.placed.Floats("fellings_m3")
	mortality := k.placed.Floats("mortality_m3")
	copy(k.placed.Floats("base_volume_m3"), k.baseVolume)
	for _, d := range k.drainRows {
		dead, salvaged := k.disturbed(d)
		otherFellings := disturbance.Undisturbed(sumAt(k.fellings, d.pieces), salvaged)
		otherMortality := disturbance.Undisturbed(sumAt(k.mortality, d.pieces), dead)
		if k.Additional {
			otherMortality = 1
		}
		for _, piece := range d.pieces {
			fellings[piece] = k.fellings[piece] * otherFellings
			mortality[piece] = k.mortality[piece] * otherMortality
		}
	}
	for row, p := range k.parts {
		fellings[p.piece] += k.salvage[row]
		mortality[p.piece] += k.dead(row)
	}
}
