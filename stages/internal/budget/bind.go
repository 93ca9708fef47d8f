// Package budget draws up the carbon budget from the tables of the other stages. The file columns.go
// declares each of its columns, and the rest of the package computes and explains what is declared.
package budget

import (
	"slices"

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

	k.allocate(c)
	k.bindBasis(c.Panel("growing_stock"), s.LastData)
	c.Write(k.out)
	c.Write(k.subtotals.out)
	return stage.Kernel{Compute: k.compute, Review: func() { k.warnOfClearing(c) }, Explain: k.explain}, nil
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
