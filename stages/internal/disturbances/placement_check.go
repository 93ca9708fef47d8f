package disturbances

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// exceeds reports whether a part is more than its whole, beyond rounding.
func exceeds(part, whole float64) bool { return part > whole*(1+1e-9) }

// contradictions finds the events that the forest or its drain cannot hold.
func (k *placement) contradictions() (faults fault.List) {
	const checkUnits = "check the figure and its unit"
	for _, e := range k.events {
		if forest := sumAt(k.baseArea, e.pieces); forest > 0 && exceeds(*e.area, forest) {
			faults.Add(stage.FaultAt(k.given, e.row, "area_ha", "is %.6g, but %s has %.6g ha with trees in %d",
				*e.area, describe(e.where), forest, e.year).WithHint(checkUnits))
		}
		if stock := k.mostStock(e); exceeds(*e.volume, stock) {
			faults.Add(stage.FaultAt(k.given, e.row, "volume_m3", "is %.6g, but %s has a growing stock of %.6g m3",
				*e.volume, describe(e.where), stock).WithHint(checkUnits))
		}
	}
	for source, d := range k.drainRows {
		faults.Add(k.checkDrainRow(source, d)...)
	}
	return faults
}

// mostStock returns the greatest volume that an event's strata have in any year, since the stock of
// its own year may be what the event has left.
func (k *placement) mostStock(e *event) float64 {
	most := sumAt(k.baseVolume, e.pieces)
	if !exceeds(*e.volume, most) {
		return most
	}
	own := map[stage.Stratum]bool{}
	for _, piece := range e.pieces {
		own[stage.StratumAt(k.split, piece)] = true
	}
	byYear := map[int32]float64{}
	for piece, year := range k.split.Ints("year") {
		if own[stage.StratumAt(k.split, piece)] {
			byYear[year] += k.baseVolume[piece]
			most = max(most, byYear[year])
		}
	}
	return most
}

func (k *placement) checkDrainRow(source int, d drainRow) (faults fault.List) {
	var dead float64
	var withDead, withSalvage []*event
	for _, row := range d.parts {
		e := k.parts[row].event
		if !table.IsNull(*e.volume) && k.dead(row) > 0 {
			dead += k.dead(row)
			withDead = append(withDead, e)
		}
		if k.salvage[row] > 0 {
			withSalvage = append(withSalvage, e)
		}
	}

	if mortality := sumAt(k.mortality, d.pieces); !k.Additional && exceeds(dead, mortality) {
		faults.Add(stage.FaultAt(k.given, withDead[0].row, "volume_m3",
			"%.6g m3 were killed and not salvaged (%s), but %s has a mortality of only %.6g m3",
			dead, k.lines(withDead), k.placeOfDrain(source), mortality).
			WithHint("correct the figures; if the drain's mortality leaves disturbances out, set " +
				"stages.disturbances.mortality: additional"))
	}
	salvaged := sumAt(k.salvage, d.parts)
	if fellings := sumAt(k.fellings, d.pieces); exceeds(salvaged, fellings) {
		faults.Add(stage.FaultAt(k.given, withSalvage[0].row, "salvage_m3",
			"%.6g m3 were salvaged (%s), but %s has fellings of only %.6g m3",
			salvaged, k.lines(withSalvage), k.placeOfDrain(source), fellings).
			WithHint("correct the figures: the drain's fellings include salvaged wood"))
	}
	return faults
}

func (k *placement) placeOfDrain(row int) string {
	return fmt.Sprintf("%s:%d", k.drain.Text(row, "file"), k.drain.Ints("line")[row])
}

// lines names the lines of some events.
func (k *placement) lines(events []*event) string {
	var numbers []string
	for _, e := range slices.Compact(events) {
		numbers = append(numbers, strconv.Itoa(int(k.given.Ints("line")[e.row])))
	}
	if len(numbers) == 1 {
		return "line " + numbers[0]
	}
	return "lines " + strings.Join(numbers, ", ")
}

func (k *placement) review(c *stage.Context) {
	reviewAgents(c, k.given)
	k.reviewUnknownVolumes(c)

	var raised, salvagedOnce []int
	for source, d := range k.drainRows {
		year := int(k.drain.Ints("year")[source])
		dead, salvaged := k.disturbed(d)
		if !k.Additional && exceeds(dead, sumAt(k.mortality, d.pieces)) {
			raised = append(raised, year)
		}
		if !k.Additional && salvaged > 0 && table.IsNull(k.drain.Floats("salvage_m3")[source]) {
			salvagedOnce = append(salvagedOnce, year)
		}
	}
	if raised != nil {
		c.Warn("mortality_raised", "%s: the disturbed area holds more trees than the drain's mortality, which is "+
			"raised to match; give volume_m3, a killed_share of your own, or stages.disturbances.mortality: additional",
			fault.Years(slices.Compact(raised)))
	}
	if salvagedOnce != nil {
		c.Note("salvage_in_fellings", "%s: salvaged trees are taken to be in the drain's fellings and not in its "+
			"mortality; if they are in both, give salvage_m3 in the drain too",
			fault.Years(slices.Compact(salvagedOnce)))
	}
}

// reviewUnknownVolumes warns, once for an agent, of the rows whose area alone kills no trees.
func (k *placement) reviewUnknownVolumes(c *stage.Context) {
	years := map[string][]int{}
	for _, e := range k.events {
		if _, volume := k.complete(e); table.IsNull(volume) && e.killedShare == nil && *e.area > 0 {
			years[e.agent] = append(years[e.agent], e.year)
		}
	}
	for _, agent := range slices.Sorted(maps.Keys(years)) {
		c.Warn("damage_without_volume", "%s: the disturbance %q has only an area, so it kills no trees; give its "+
			"volume_m3, or its killed_share in %s", fault.Years(slices.Compact(years[agent])), agent, parametersKey)
	}
}
