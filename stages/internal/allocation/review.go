package allocation

import (
	"fmt"
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// review raises findings about what was allocated and what looks wrong.
func (a *allocator) review() {
	a.noteSplits("volume", a.out.Table, "volume_m3", "volume_allocated")
	a.noteSplits("area", a.out.Table, "area_ha", "area_allocated")
	drainTable, _ := a.flowOutput("drain")
	if drain, ok := a.c.Outputs[drainTable]; ok && a.drain != nil {
		for _, how := range drain.Rows().Texts("allocated").Distinct() {
			a.c.Note("allocated", "the drain was split: %s; any further by the inventories' volumes", how)
		}
	}
	a.warnOfMissingRegions()
	a.warnOfHiddenTotal(region)
	a.warnOfHiddenTotal(species)
	a.warnOfOverlappingAges()
	a.warnOfRepeatedArea()
	a.warnOfDensity()
	a.warnOfJumps("area_ha", 0)
	a.warnOfJumps("volume_m3", landscape)
	a.warnOfUnknownNames()
}

// noteSplits notes how much of a column was split in each way that the column explanation names.
func (a *allocator) noteSplits(quantity string, t *table.Table, column, explanation string) {
	how := t.Texts(explanation)
	values := t.Floats(column)
	sums := make([]float64, len(how.Names)+1)
	all := 0.0
	for row, code := range how.Codes {
		sums[code+1] += values[row]
		all += values[row]
	}
	for code, name := range how.Names {
		if share := sums[code+1] / all; share > 0 {
			finding := a.c.Note("allocated", "%.3g %% of the inventories' %s was split from coarser figures: %s",
				100*share, quantity, name)
			finding.Value = &share
		}
	}
}

// warnOfMissingRegions warns of inventories that cover only some regions, which
// is also how a renamed region shows.
func (a *allocator) warnOfMissingRegions() {
	// Of each inventory: how many regions it has, and how many of the first ones without a gap.
	inventory := a.out.Texts("inventory")
	regions := make([]int, len(inventory.Names))
	unbroken := make([]int, len(inventory.Names))
	for i, b := range a.out.blocks {
		for _, code := range inventory.Codes[b.start:][:len(b.years)] {
			regions[code]++
			if unbroken[code] == i {
				unbroken[code]++
			}
		}
	}
	var partial []string
	example := ""
	for _, name := range slices.Sorted(slices.Values(inventory.Names)) {
		code := slices.Index(inventory.Names, name)
		if regions[code] >= len(a.out.blocks) {
			continue
		}
		partial = append(partial, name)
		if example == "" {
			lacking := a.out.blocks[unbroken[code]]
			example = fmt.Sprintf("%s lacks %q", name, a.names.name(region, lacking.strata[0][region]))
		}
	}
	if partial != nil {
		a.c.Warn("regions_missing",
			"not every region is in the inventories %s (%s). Each region is carried through all years from its own "+
				"inventories, so a renamed one counts twice",
			fault.Names(partial), example)
	}
}

// warnOfHiddenTotal warns of a name that holds just half the volume of every
// inventory, as a total under a name of its own does.
func (a *allocator) warnOfHiddenTotal(d int) {
	inventory := a.out.Texts("inventory")
	codes := a.out.Texts(stage.StratumColumns[d]).Codes
	volumes := a.out.Floats("volume_m3")
	byInventory := make([]float64, len(inventory.Names))
	byName := make([]float64, len(a.names.sorted[d]))
	for row, v := range volumes {
		byInventory[inventory.Codes[row]] += v
		byName[codes[row]] += v
	}
	suspect := int32(slices.Index(byName, slices.Max(byName)))
	own := make([]float64, len(byInventory))
	for row, v := range volumes {
		if codes[row] == suspect {
			own[inventory.Codes[row]] += v
		}
	}

	const rounding = 0.002
	halves := 0
	for i, all := range byInventory {
		if math.Abs(2*own[i]-all) <= rounding*own[i] {
			halves++
		} else if own[i] < all*(1-rounding) {
			return
		}
	}
	withVolume := slices.DeleteFunc(byName, func(v float64) bool { return v == 0 })
	others := len(withVolume) - 1
	if halves > 0 && others > 1 {
		a.c.Warn("total_counted_twice",
			"the volume of the %s %q equals that of all the others together. If it is their total, it is counted "+
				"twice: leave its name empty",
			stage.StratumColumns[d], a.names.name(d, suspect))
	}
}

// warnOfDensity warns of a mean volume that no country's forest has, which is how
// a slip of units shows.
func (a *allocator) warnOfDensity() {
	const (
		least = 2 // m3/ha
		most  = 1500
	)
	inventory := a.out.Texts("inventory")
	volumes := a.out.Floats("volume_m3")
	areas := a.out.Floats("area_ha")
	volume := make([]float64, len(inventory.Names))
	area := make([]float64, len(inventory.Names))
	for row, code := range inventory.Codes {
		volume[code] += volumes[row]
		area[code] += areas[row]
	}
	for code, name := range inventory.Names {
		density := volume[code] / area[code]
		if volume[code] > 0 && (density < least || density > most) {
			has := "volume and no area"
			if area[code] > 0 {
				has = render.Grouped(density, render.Decimals(density, 3)) + " m3 per hectare"
			}
			a.c.Warn("implausible_density", "%s has %s: check that volumes are in m3 and areas in hectares", name, has)
		}
	}
}

// landscape is the hectares from which a region's volume no longer swings as a stand's does.
const landscape = 10_000

// warnOfJumps warns of regions whose total changes several times over from one
// inventory to the next, which is how a slip in a part of a file shows.
func (a *allocator) warnOfJumps(column string, leastArea float64) {
	const farthest = 4
	values := a.out.Floats(column)
	areas := a.out.Floats("area_ha")
	count := 0
	example := ""
	for _, b := range a.out.blocks {
		for k := 1; k < len(b.years); k++ {
			before := b.total(values, k-1)
			after := b.total(values, k)
			least := min(before, after)
			jumps := least > 0 && max(before, after) > farthest*least
			if !jumps || b.total(areas, k) < leastArea {
				continue
			}
			count++
			if example == "" {
				example = fmt.Sprintf("%s goes from %s in %s to %s in %s",
					a.names.describe(b.strata[0].keep(1<<region)),
					render.Grouped(before, 0), a.out.nameOf(&b, k-1),
					render.Grouped(after, 0), a.out.nameOf(&b, k))
			}
			break
		}
	}
	if count > 1 {
		example += ", and " + render.Count(count-1, "other region") + " alike"
	}
	if count > 0 {
		a.c.Warn("inventory_jump", "the %s of %s: check its unit, and that both cover the same land", column, example)
	}
}

// warnOfUnknownNames warns of entries of the config that name no stratum. The name that was meant then
// takes a more general entry or coefficient, and a stage that sees one batch of regions cannot tell.
func (a *allocator) warnOfUnknownNames() {
	isUnknown := func(column, name string) bool {
		d := slices.Index(stage.StratumColumns[:], column)
		code := a.names.code(d, name)
		return code == open || !a.known[d][code]
	}
	for _, alias := range a.Aliased {
		if isUnknown(alias.Column, alias.Name) {
			a.c.Warn("unused_treat_as", "treat_as names the %s %q, which the inventories lack; check its spelling",
				alias.Column, alias.Name)
		}
	}
	for _, name := range a.PeatRegions {
		if isUnknown("region", name) {
			a.c.Warn("unused_setting", "stages.organic_soil.residues.start_litter names the region %q, which the "+
				"inventories lack; check its spelling", name)
		}
	}
}
