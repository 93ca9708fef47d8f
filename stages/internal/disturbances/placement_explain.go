package disturbances

import (
	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

func (k *placement) explain(name, column string, row int) *derivation.Term {
	if name == allocatedTable {
		return k.explainPart(column, row)
	}
	if column == "base_volume_m3" {
		return derivation.Cell(&k.baseVolume[row])
	}
	return k.explainDrain(column == "mortality_m3", row)
}

// explainSum is the derivation of sumAt.
func explainSum(name string, values []float64, rows []int) *derivation.Term {
	cells := make([]*derivation.Term, len(rows))
	for i, row := range rows {
		cells[i] = derivation.Cell(&values[row])
	}
	return derivation.Sum(name, cells)
}

// sumKey names the sum of a column, known by its first cell, over the pieces of an event. Without a column
// it names the volume that the event kills on a hectare.
type sumKey struct {
	event  *event
	column *float64
}

func (k *placement) explainPart(column string, row int) *derivation.Term {
	p := k.parts[row]
	portion := func(whole *derivation.Term, weights []float64) *derivation.Term {
		if len(p.pieces) == 1 {
			return whole
		}
		all := k.sums.Get(sumKey{p.event, &weights[0]}, func() *derivation.Term {
			return explainSum("all strata of the disturbance", weights, p.pieces)
		})
		return derivation.Div(derivation.Mul(whole, derivation.Cell(&weights[p.piece])), all)
	}
	deadWeights, salvageWeights := k.weights(p.event)
	isSalvaged := !table.IsNull(*p.salvage)

	switch {
	case column == "area_ha":
		return portion(k.explainArea(p.event), k.baseVolume)
	case column == "salvage_m3" && !isSalvaged:
		return derivation.Say("No salvage is given.", derivation.Number(0))
	case column == "salvage_m3":
		return portion(derivation.Cell(p.salvage), salvageWeights)
	case !isSalvaged:
		return portion(k.explainVolume(p.event), deadWeights)
	}
	dead := derivation.Sub(k.explainVolume(p.event), derivation.Cell(p.salvage))
	return derivation.Say("The trees that stay in the forest, and those that were salvaged.",
		derivation.Add(portion(dead, deadWeights), derivation.Cell(&k.salvage[row])))
}

func (k *placement) explainPerHectare(e *event) *derivation.Term {
	return k.sums.Get(sumKey{event: e}, func() *derivation.Term { return k.derivePerHectare(e) })
}

func (k *placement) derivePerHectare(e *event) *derivation.Term {
	volume := explainSum("growing stock", k.baseVolume, e.pieces)
	area := explainSum("forest area", k.baseArea, e.pieces)
	killed := derivation.Div(derivation.Mul(derivation.Cell(e.killedShare), volume), area)
	return derivation.Step("volume killed per hectare", "m3/ha", killed).Of(describe(e.where), e.year).
		Say("The disturbed land is taken to have the mean volume of its strata.")
}

func (k *placement) explainVolume(e *event) *derivation.Term {
	switch _, volume := k.complete(e); volume {
	case *e.volume:
		return derivation.Cell(e.volume)
	case *e.salvage:
		return derivation.Cell(e.salvage)
	}
	return derivation.Mul(derivation.Cell(e.area), k.explainPerHectare(e))
}

func (k *placement) explainArea(e *event) *derivation.Term {
	if !table.IsNull(*e.area) {
		return derivation.Cell(e.area)
	}
	return derivation.Div(k.explainVolume(e), k.explainPerHectare(e))
}

// drainKey names the mortality or the fellings of a row of the drain.
type drainKey struct {
	source      int
	isMortality bool
}

// drainTerms is what all the pieces of such a figure rest on.
type drainTerms struct {
	// taken is the part of whole that disturbances take, or nil for none.
	whole, taken *derivation.Term
	// byPiece has the terms of taken.
	byPiece map[int][]*derivation.Term
}

// explainRow returns the terms of a row of the drain, which it works out once.
func (k *placement) explainRow(isMortality bool, values []float64, source int) *drainTerms {
	key := drainKey{source, isMortality}
	if k.explained[key] != nil {
		return k.explained[key]
	}
	d := k.drainRows[source]
	terms := &drainTerms{whole: explainSum("the drain's row", values, d.pieces), byPiece: map[int][]*derivation.Term{}}
	k.explained[key] = terms

	var all []*derivation.Term
	for _, row := range d.parts {
		p := k.parts[row]
		disturbed := derivation.Cell(&k.salvage[row])
		if isMortality {
			dead := derivation.Sub(derivation.Cell(&k.volume[row]), disturbed)
			subject := p.agent + " in " + describe(stage.StratumAt(k.split, p.piece))
			disturbed = derivation.Step("killed and not salvaged", "m3/yr", dead).Of(subject, p.year)
		}
		if disturbed.Value > 0 {
			all = append(all, disturbed)
			terms.byPiece[p.piece] = append(terms.byPiece[p.piece], disturbed)
		}
	}
	if all != nil {
		terms.taken = derivation.Sum("disturbances in that row", all)
	}
	return terms
}

// explainDrain derives the mortality or the fellings of a piece.
func (k *placement) explainDrain(isMortality bool, piece int) *derivation.Term {
	values := k.fellings
	if isMortality {
		values = k.mortality
	}
	row := k.explainRow(isMortality, values, int(k.split.Ints("drain_row")[piece]))
	rest := derivation.Cell(&values[piece])
	if row.taken == nil {
		return rest
	}
	var added *derivation.Term
	if own := row.byPiece[piece]; own != nil {
		added = derivation.Sum("disturbances here", own)
	}
	if isMortality && k.Additional {
		return derivation.Say("The trees that disturbances killed are added.", derivation.Add(rest, added))
	}
	if row.taken.Value >= row.whole.Value {
		return derivation.Say("The disturbances take all of the drain's figure.", derivation.Add(added))
	}
	rest = derivation.Mul(rest, derivation.Sub(derivation.Number(1), derivation.Div(row.taken, row.whole)))
	return derivation.Say("Disturbances are taken out of the drain, and put where they were.",
		derivation.Add(rest, added))
}
