package litter

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// residueCompartments lists the compartments of each residue of energy_wood.
var residueCompartments = map[string][]string{
	"crowns":     {"branches_live", "branches_dead", "foliage"},
	"stumps":     {"stump", "coarse_roots"},
	"stem_waste": {stemWood, stemBark},
}

const noRow = -1

// energyWood is one residue of one region, of which a share is taken out in each year.
type energyWood struct {
	region, residue string
	// rows holds each year's row in energy_wood, and shares the part of the residues that is taken.
	rows    []int
	shares  []float64
	sources []residueSource
}

// residueSource is a series of harvest litter, and the series of removals that its energy wood joins.
type residueSource struct{ litter, removals int }

// bindEnergyWood finds the residues that each row of energy_wood is taken from.
func (b *binder) bindEnergyWood(t *table.Table) {
	b.energyTable = t
	families := map[string][]*family{}
	for _, f := range b.familyOrder {
		families[f.stratum.Region] = append(families[f.stratum.Region], f)
	}

	years := b.litter.Years
	var e *energyWood
	for _, position := range t.Order("region", "residue") {
		row := int(position)
		region := t.Text(row, "region")
		residue := t.Text(row, "residue")
		if e == nil || e.region != region || e.residue != residue {
			e = newEnergyWood(region, residue, families[region], years.Len())
			b.energyWood = append(b.energyWood, e)
			if families[region] == nil {
				b.faults.Add(stage.FaultAt(t, row, "region", "the run has no trees in the region %q", region).
					WithHint("name it as the inventories do, or remove its rows"))
			}
		}
		if year := int(t.Ints("year")[row]); year >= years.First && year <= b.LastData {
			e.rows[year-years.First] = row
		}
	}
}

func newEnergyWood(region, residue string, families []*family, years int) *energyWood {
	e := &energyWood{
		region:  region,
		residue: residue,
		rows:    slices.Repeat([]int{noRow}, years),
		shares:  make([]float64, years),
	}
	for _, f := range families {
		for _, t := range f.targets[harvest] {
			if slices.Contains(residueCompartments[residue], t.compartment) {
				e.sources = append(e.sources, residueSource{litter: t.series, removals: f.removals})
			}
		}
	}
	return e
}

// dataYear returns the year whose share of energy wood holds in a year: itself, or the last before
// a projection. Both count from 0.
func (k *kernel) dataYear(y int) int { return min(y, k.LastData-k.litter.Years.First) }

// takeEnergyWood moves energy wood from the litter to the removals. Every species and soil type of
// the region gives the same share of its residues.
func (k *kernel) takeEnergyWood(e *energyWood) (faults fault.List) {
	taken := k.energyTable.Floats("carbon_t")
	for y, row := range e.rows {
		e.shares[y] = 0
		if row == noRow || taken[row] == 0 {
			continue
		}
		residues := 0.0
		for _, s := range e.sources {
			residues += k.litterCarbon.Of(s.litter)[y]
		}
		if y == 0 && table.IsNull(residues) { // the first year needs no drain
			continue
		}
		if !k.hasComputed && !(taken[row] <= residues*(1+rounding)) {
			faults.Add(k.tooMuch(e, row, residues))
		}
		e.shares[y] = min(1, taken[row]/residues)
	}

	for _, s := range e.sources {
		litter := k.litterCarbon.Of(s.litter)
		removals := k.removedCarbon.Of(s.removals)
		for y := range litter {
			removed := e.shares[k.dataYear(y)] * litter[y]
			litter[y] -= removed
			removals[y] += removed
		}
	}
	return faults
}

const rounding = 1e-9

func (k *kernel) tooMuch(e *energyWood, row int, residues float64) fault.Fault {
	t := k.energyTable
	year := t.Ints("year")[row]
	if table.IsNull(residues) {
		return stage.FaultAt(t, row, "carbon_t", "%s has no fellings in %d to take energy wood from", e.region, year).
			WithHint("give them in inputs.drain")
	}
	taken := t.Floats("carbon_t")[row]
	decimals := render.Decimals(taken-residues, 1) // enough to show the difference
	return stage.FaultAt(t, row, "carbon_t", "%s t C is taken, and the fellings of %s leave only %s t C of %s in %d",
		render.Grouped(taken, decimals), e.region, render.Grouped(residues, decimals), e.residue, year).
		WithHint("give tonnes of carbon, and leave out the stems that the removals already hold")
}

// reviewEnergyWood warns where the input ends early, and where wood products would be made of it.
func (k *kernel) reviewEnergyWood(c *stage.Context, e *energyWood) {
	last := k.dataYear(len(e.rows) - 1)
	y := last
	for y >= 0 && e.rows[y] == noRow {
		y--
	}
	if y >= 0 && y < last {
		c.Warn("energy_wood_ends", "energy_wood has no %s for %s after %d, so all of that stays in the forest.",
			e.residue, e.region, k.litter.Years.First+y).Region = e.region
	}
	if k.WoodProducts {
		c.Warn("energy_wood_in_removals",
			"The removals include energy wood, and inputs.product_shares must be shares of that larger total.")
	}
}
