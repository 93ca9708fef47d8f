package plots

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/survey"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

// inventoryStratum is a row of plot_inventory, with the variables behind it.
type inventoryStratum struct {
	treelist.InventoryRow
	sample       *sample
	area, volume survey.Variable
}

// strata returns the area and live volume by region, soil type, species and age class.
func (s *sample) strata(quantities []quantity) []inventoryStratum {
	volume := quantities[volumeQuantity]
	hasVolume := volume.isKnownFor(s.live)
	var strata []inventoryStratum
	for _, d := range s.split([]dimension{byRegion, bySoilType, byAgeClass, bySpecies}, s.stratumLabels()) {
		if d.live == nil && d.area.Plots() == 0 { // it has only dead trees
			continue
		}
		area := s.design.Total(d.area)
		row := inventoryStratum{sample: s, area: d.area}
		row.InventoryRow = treelist.InventoryRow{
			Inventory:  s.name,
			FirstYear:  s.firstYear,
			LastYear:   s.lastYear,
			Region:     d.labels[byRegion],
			SoilType:   d.labels[bySoilType],
			Species:    d.labels[bySpecies],
			AgeClass:   d.labels[byAgeClass],
			StandAge:   table.Null(),
			Area:       area.Value,
			Volume:     table.Null(),
			RelativeSD: table.Ratio(area.SE, area.Value),
			Source:     fmt.Sprintf("estimated from %d sample plots", len(s.members)),
			Status:     s.status,
		}
		if hasVolume {
			row.volume = s.variables([]quantity{volume}, s.live, d.live)[0]
			total := s.design.Total(row.volume)
			row.Volume = total.Value
			row.StandAge = table.Ratio(s.volumeTimesAge(volume, d.live), total.Value)
			if total.Value > 0 {
				row.RelativeSD = total.SE / total.Value
			}
		}
		if row.Area > 0 || row.Volume != 0 {
			strata = append(strata, row)
		}
	}
	return strata
}

// stratumLabels names stands as the input inventory does. It has age classes only if every stand
// with trees has an age.
func (s *sample) stratumLabels() func(dimension, stand) string {
	lacksAge := func(st stand) bool { return st.species != noSpecies && s.standLabel(byAgeClass, st) == "" }
	aged := !slices.ContainsFunc(s.stands, lacksAge)
	if !aged && s.fills(byAgeClass) {
		s.c.Note("ages_incomplete",
			"Some stands of the inventory %s have no age, so plot_inventory has no age classes.",
			s.name)
	}
	return func(d dimension, st stand) string {
		switch {
		case d == bySoilType:
			return cmp.Or(st.SoilType, stage.Mineral)
		case d == byAgeClass && !aged:
			return stage.All
		case d == byAgeClass && st.species == noSpecies:
			return stage.Treeless
		}
		return cmp.Or(s.standLabel(d, st), stage.All)
	}
}

func (s *sample) volumeTimesAge(volume quantity, runs []run) float64 {
	sum := 0.0
	for _, r := range runs {
		for _, t := range s.live[r.from:r.to] {
			st := &s.stands[t.stand]
			sum += s.members[st.plot].Area * t.weight * volume.amounts[t.row] * st.StandAge
		}
	}
	return sum
}

func (in *inputs) writeInventory(strata []inventoryStratum) {
	slices.SortFunc(strata, func(a, b inventoryStratum) int {
		return cmp.Or(cmp.Compare(a.Inventory, b.Inventory), cmp.Compare(a.Region, b.Region),
			cmp.Compare(a.SoilType, b.SoilType), cmp.Compare(a.Species, b.Species), cmp.Compare(a.AgeClass, b.AgeClass))
	})
	rows := make([]treelist.InventoryRow, len(strata))
	for i, stratum := range strata {
		rows[i] = stratum.InventoryRow
	}
	in.c.Write(table.FromStructs("plot_inventory", rows))
	if in.AsInventory {
		in.c.Write(table.FromStructs("inventory", rows))
	}
	if in.Drawn {
		in.c.Write(table.FromStructs("inventory_covariance", in.covariances(strata)))
	}
}
