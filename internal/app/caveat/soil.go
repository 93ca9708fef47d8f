package caveat

import (
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// SoilPools names the pools whose stock is in soil_carbon_t. A pool at Tier 1, for one, has a change and no stock.
type SoilPools []string

var allSoilPools = SoilPools{"dead wood", "litter", "soil"}

// SoilPoolsOf reads the tables pool_subtotals and pool_methods. If either is nil, or no pool has a stock, it names
// all three pools.
func SoilPoolsOf(subtotals, methods *table.Table) SoilPools {
	if subtotals == nil || methods == nil {
		return allSoilPools
	}
	// Dead wood and litter may lie within the soil's stock: by their key, or in a soil that is an input.
	inSoil := map[string]bool{}
	for row := range methods.Len() {
		included := methods.Text(row, "notation") == "IE" || methods.Text(row, "method") == "given"
		inSoil[methods.Text(row, "pool")] = included
	}
	hasSoil := subtotals.Filled("mineral_soil_t")

	var pools SoilPools
	for i, pool := range []string{"dead_wood", "litter", "mineral_soil"} {
		if subtotals.Filled(pool+"_t") || hasSoil && inSoil[pool] {
			pools = append(pools, allSoilPools[i])
		}
	}
	if pools == nil {
		return allSoilPools
	}
	return pools
}

// Words lists the pools for a sentence.
func (p SoilPools) Words() string { return render.Listed(p) }

// Label lists the pools for a narrow column or box.
func (p SoilPools) Label() string { return render.Capital(strings.Join(p, ", ")) }

func (c *Set) readSoilPools(s *store.Store, run manifest.Run) error {
	if run.Tables["pool_subtotals"] == nil || run.Tables["pool_methods"] == nil {
		return nil
	}
	subtotals, err := s.Table(run, "pool_subtotals")
	if err != nil {
		return err
	}
	methods, err := s.Table(run, "pool_methods")
	if err != nil {
		return err
	}
	c.SoilPools = SoilPoolsOf(subtotals, methods)
	return nil
}
