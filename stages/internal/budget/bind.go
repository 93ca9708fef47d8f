// Package budget draws up the carbon budget from the tables of the other stages. The file columns.go
// declares each of its columns, and the rest of the package computes and explains what is declared.
package budget

import (
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/slab"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// Settings is what the config says of the stage.
type Settings struct {
	Years table.Span
	// GainLoss takes the change of tree carbon from the flows, not from the stocks.
	GainLoss bool
	// LastData is the last year that is not projected.
	LastData int
	// FromInventories names the stocks whose change is estimated only where there are two inventories.
	FromInventories []string `json:",omitempty"`
	// ByPool says that the pools of the soil have methods of their own, and ModelReplaced that one of them
	// takes the place of the soil model's.
	ByPool        bool `json:",omitempty"`
	ModelReplaced bool `json:",omitempty"`
	// BurntTrees and BurntSoil say that the run has those tables of fire.
	BurntTrees bool `json:",omitempty"`
	BurntSoil  bool `json:",omitempty"`
	// Clearing is nil unless the run has the table deforestation.
	Clearing *Clearing `json:",omitempty"`
}

// land is a series of the budget, with what it is drawn from.
type land struct {
	stage.Place
	// sums has an entry for each source of each column.
	sums            []sum
	singleInventory bool
}

// sum is the series of one source that lie on a land.
type sum struct {
	// runs holds runs of series that follow one another in their panel.
	runs [][]float64
	// known tells a sum of no series that is 0 from one that was not estimated.
	known bool
}

// Bind writes budget, and budget_subtotals for the national budget.
func Bind(s Settings, c *stage.Context) (stage.Kernel, error) {
	litterComputed := c.Panel("removals") != nil
	columns := slices.Concat(sourceColumns(litterComputed), derivedColumns(s.GainLoss))
	k := newKernel(s, s.withFire(s.Clearing.amend(s.amendByPool(columns))))
	k.lands = bindLands(c, k.sources)

	single := singleInventories(c.Table("allocated_inventory"))
	for _, l := range k.lands {
		l.singleInventory = single[l.Region]
	}
	k.preferGivenSoil(c)
	k.warnOfInputs(c)

	k.allocate()
	k.bindBasis(c.Panel("growing_stock"), s.LastData)
	c.Write(k.out)
	c.Write(k.subtotals.out)
	return stage.Kernel{Compute: k.compute, Review: func() { k.warnOfClearing(c) }, Explain: k.explain}, nil
}

// bindLands returns, in order, each land that a source has.
func bindLands(c *stage.Context, sources []source) []*land {
	var lands []*land
	positions := map[stage.Place]int{}
	var everywhere []int
	for i, s := range sources {
		panel := c.Panel(s.table)
		if panel == nil {
			continue
		}
		next := 0 // most sources list the lands in one order
		s.gather(panel, c.Shortcuts, func(at stage.Place) *sum {
			position := next
			if next == len(lands) || lands[next].Place != at {
				var known bool
				position, known = positions[at]
				if !known && s.soilType != "" {
					return &sum{}
				}
				if !known {
					position = len(lands)
					positions[at] = position
					lands = append(lands, &land{Place: at, sums: make([]sum, len(sources))})
				}
			}
			next = position + 1
			return &lands[position].sums[i]
		})
		if s.coversAll && (panel.Values(s.column).All != nil || panel.Count() == 0) {
			everywhere = append(everywhere, i)
		}
	}
	for _, l := range lands {
		for _, i := range everywhere {
			l.sums[i].known = true
		}
	}
	slices.SortFunc(lands, func(a, b *land) int { return a.Compare(b.Place) })
	return lands
}

// gather adds each of the source's series to the sum of its land.
func (s source) gather(panel *table.Panel, shortcuts *stage.Shortcuts, sumAt func(stage.Place) *sum) {
	values := panel.Values(s.column).All
	years := panel.Years.Len()
	regions := panel.Labels("region")
	var soils, labels *table.Texts
	if s.soilType == "" {
		soils = panel.Labels("soil_type")
	}
	if s.label != "" {
		labels = panel.Labels(s.label)
	}

	isVolume := s.table == "growing_stock" && s.column != "area_ha"

	room := slab.Slab[[]float64]{Usual: 1}
	var to *sum
	runStart := -1
	for i := range panel.Count() {
		if i == 0 || regions.Codes[i] != regions.Codes[i-1] || soils != nil && soils.Codes[i] != soils.Codes[i-1] {
			at := stage.Place{Region: regions.At(i), SoilType: s.soilType}
			if soils != nil {
				at.SoilType = soils.At(i)
			}
			to = sumAt(at)
			runStart = -1
		}
		if values == nil || labels != nil && labels.At(i) != s.value || isVolume && shortcuts.IsEmptied(i) {
			runStart = -1
			continue
		}
		if runStart < 0 {
			runStart = i
			to.runs = room.Append(to.runs, nil)
			to.known = true
		}
		to.runs[len(to.runs)-1] = values[runStart*years : (i+1)*years]
	}
}

// singleInventories returns the regions that have just one inventory. The table may be nil.
func singleInventories(inventory *table.Table) map[string]bool {
	if inventory == nil {
		return nil
	}
	single := map[string]bool{}
	regions := inventory.Texts("region")
	years := inventory.Ints("reference_year")
	for first, end := range inventory.Runs("region") {
		differs := func(year int32) bool { return year != years[first] }
		if !slices.ContainsFunc(years[first:end], differs) {
			single[regions.At(first)] = true
		}
	}
	return single
}

// preferGivenSoil drops the change of drained peat where the user gives the organic soil's stocks.
func (k *kernel) preferGivenSoil(c *stage.Context) {
	peat := k.column(peatChange)
	soil := k.column(k.model().stock)
	for _, l := range k.lands {
		if peat.isKnown(l) && soil.isKnown(l) {
			clear(peat.sumsOf(l))
			c.Warn("organic_soil_given", "the stocks of %s are an input, and are used instead of organic_soil",
				l.Place).Region = l.Region
		}
	}
}

func (k *kernel) warnOfInputs(c *stage.Context) {
	hasStock := c.Panel("growing_stock") != nil
	volume := k.column("volume_m3")
	for _, l := range k.lands {
		if hasStock && !volume.isKnown(l) {
			c.Warn("land_without_stock",
				"an input has %s, but the growing stock does not; if it is spelt otherwise there, the two are "+
					"counted apart", l.Place).Region = l.Region
		}
	}
	if c.Panel("soil") != nil && c.Panel("soil_flux") == nil {
		c.Warn("soil_given", "the soil stocks are an input, so all their change counts as a sink or source, even "+
			"what came with new forest land")
	}
}
