package litter

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/derivation"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
)

func (k *kernel) explain(name, column string, row int) *derivation.Term {
	series, y := k.litter.Locate(row)
	switch name {
	case "removals":
		return k.explainRemovals(series, y)
	case "litter_adjustment":
		return k.explainAdjustment(column, series, y)
	}
	for _, g := range k.given {
		if term := k.explainGiven(g, series, y); term != nil {
			return term
		}
	}
	note, formula := k.computed(series, y)
	return derivation.Say(note, formula)
}

// computed derives a series of litter as it is before given litter replaces any.
func (k *kernel) computed(series, y int) (note string, formula *derivation.Term) {
	switch k.litter.Labels("origin").At(series) {
	case "mortality":
		var dead []*derivation.Term
		for _, l := range k.losses {
			if l.mortality == series {
				dead = append(dead, derivation.Cell(&k.dead.Of(l.from)[y]))
			}
		}
		return k.lessBurnt("Trees that died stay in the forest whole.", derivation.Sum("", dead), series, y)
	case "harvest":
		return k.harvestLitter(series, y)
	case "living":
		return "What the living trees of each age class shed. A stem's litter is booked as stem_bark.",
			k.shed("litter of trees", series, y)
	}
	return "What the ground vegetation under each age class sheds.", k.shed("litter of ground vegetation", series, y)
}

func (k *kernel) harvestLitter(series, y int) (note string, formula *derivation.Term) {
	note, residues := k.residues(series, y)
	for _, e := range k.energyWood {
		isSource := slices.ContainsFunc(e.sources, func(s residueSource) bool { return s.litter == series })
		if isSource && e.shares[k.dataYear(y)] != 0 {
			left := derivation.Sub(derivation.Number(1), k.energyShare(e, y))
			return "The residues that are not taken as energy wood.", derivation.Mul(residues, left)
		}
	}
	return note, residues
}

// residues derives what fellings leave of a series of harvest litter, before energy wood is taken.
func (k *kernel) residues(series, y int) (note string, formula *derivation.Term) {
	var felled []*derivation.Term
	isStem := false
	for _, l := range k.losses {
		if l.harvest == series {
			felled = append(felled, derivation.Cell(&k.felled.Of(l.from)[y]))
			isStem = l.stem
		}
	}
	if !isStem {
		return k.lessBurnt("All of a felled tree but its stem stays in the forest.",
			derivation.Sum("", felled), series, y)
	}
	left := derivation.Sub(derivation.Number(1), derivation.Cell(k.stemRemoved))
	return "The part of the felled stems that is left in the forest.",
		derivation.Mul(left, derivation.Sum("felled stems", felled))
}

func (k *kernel) energyShare(e *energyWood, y int) *derivation.Term {
	y = k.dataYear(y)
	var residues []*derivation.Term
	for _, s := range e.sources {
		_, formula := k.residues(s.litter, y)
		residues = append(residues, k.step("residues", s.litter, y, formula))
	}
	taken := derivation.Cell(&k.energyTable.Floats("carbon_t")[e.rows[y]])
	share := derivation.Div(taken, derivation.Sum("all residues", residues))
	return derivation.Step("share of energy wood", "1", share).
		Of(e.residue+" in "+e.region, k.litter.Years.First+y).
		Say("The part of the region's residues that is taken. A projection keeps that of the last year before it.")
}

// step names a result on the way that is about a series of litter.
func (k *kernel) step(name string, series, y int, formula *derivation.Term) *derivation.Term {
	label := func(column string) string { return k.litter.Labels(column).At(series) }
	at := stage.Place{Region: label("region"), SoilType: label("soil_type")}
	subject := label("compartment") + " of " + label("species") + " on " + at.String()
	return derivation.Step(name, "t C/yr", formula).Of(subject, k.litter.Years.First+y)
}

func (k *kernel) explainRemovals(series, y int) *derivation.Term {
	var stems []*derivation.Term
	for _, l := range k.losses {
		if l.removals == series && l.stem {
			stems = append(stems, derivation.Cell(&k.felled.Of(l.from)[y]))
		}
	}
	note := "The part of the felled stems, wood and bark, that is taken out of the forest."
	removed := derivation.Mul(derivation.Cell(k.stemRemoved), derivation.Sum("felled stems", stems))

	var energy []*derivation.Term
	for _, e := range k.energyWood {
		for _, s := range e.sources {
			if s.removals == series && e.shares[k.dataYear(y)] != 0 {
				_, residues := k.residues(s.litter, y)
				energy = append(energy,
					k.step("energy wood", s.litter, y, derivation.Mul(residues, k.energyShare(e, y))))
			}
		}
	}
	if energy == nil {
		return derivation.Say(note, removed)
	}
	return derivation.Say(note+" Energy wood is added.", derivation.Add(removed, derivation.Sum("energy wood", energy)))
}

func (k *kernel) shed(name string, to, y int) *derivation.Term {
	var parts []*derivation.Term
	for _, s := range k.living {
		if s.to != to {
			continue
		}
		rate := s.rate.ageless
		if s.rate.steps != nil && s.ages != nil {
			rate = s.rate.at(s.ages[y])
		}
		shed := derivation.Mul(derivation.Cell(rate), derivation.Cell(&s.carbon.Of(s.from)[y]))
		parts = append(parts, derivation.Step(name, "t C/yr", shed).Of("age class "+s.class, k.litter.Years.First+y))
	}
	return derivation.Sum("", parts)
}
