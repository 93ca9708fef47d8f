// Package caveat words what a reader must know of a run's figures: where the change of biomass is not
// estimated, which parts of the trees are left out, and the method. The report and the UNFCCC's tables
// say it in the same words.
package caveat

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// Set is the caveats of one run. A text is empty where it does not apply.
type Set struct {
	// SingleInventory names the regions that have one inventory, and so no change of biomass.
	SingleInventory map[string]bool
	// AllSingleInventory says that the run has no other regions.
	AllSingleInventory bool
	// Partial says which parts of the trees are left out.
	Partial string
	// Breaks says in which years a change of biomass factors shows as a sink or a source.
	Breaks []string
	// Method says that the method is gain-loss.
	Method string
	// Constant is to be said of an extrapolated year.
	Constant string
	// Given is what the input caveats says.
	Given []string
	// SoilPools names the pools whose stock is known.
	SoilPools SoilPools
}

// SingleInventorySQL selects the regions that have a stock of biomass, and no estimate of its change in
// emissions. A run of one year has none, since that is reason enough to have no change.
const SingleInventorySQL = `
	SELECT region FROM emissions
	WHERE process = 'biomass' AND category LIKE '4.A%'
	GROUP BY region HAVING count(co2e_t) = 0 AND min(year) < max(year)
	INTERSECT SELECT region FROM budget WHERE biomass_carbon_t IS NOT NULL`

// Of reads the caveats of a stored run.
func Of(ctx context.Context, s *store.Store, run manifest.Run) (Set, error) {
	c := Set{SingleInventory: map[string]bool{}, SoilPools: allSoilPools}
	if !catalog.Has(run, "emissions") {
		return c, nil
	}
	if err := c.readSoilPools(s, run); err != nil {
		return c, err
	}
	if run.Tables["caveats"] != nil {
		given, err := s.Table(run, "caveats")
		if err != nil {
			return c, err
		}
		c.Given = Given(given)
	}
	if !catalog.Has(run, "national_budget") {
		return c, nil // wood products alone have none of the forest's caveats
	}
	c.readConfig(run)
	if err := c.readFindings(s, run); err != nil {
		return c, err
	}
	if c.Method != "" || !catalog.Has(run, "budget") { // gain-loss needs no second inventory
		return c, nil
	}
	err := c.readSingleInventories(ctx, s, run)
	return c, err
}

func (c *Set) readConfig(run manifest.Run) {
	cfg, err := history.Config(run)
	if err != nil {
		return // it is that of another version
	}
	stock := cfg.Stages.GrowingStock
	switch {
	case cfg.Stages.Budget.Method == "gain_loss":
		c.Method = "The change of biomass is by the gain-loss method, the measured increment less the drain, " +
			"and so differs from the change of its stock."
	case stock != nil && stock.Extrapolation == "constant":
		c.Constant = "The growing stock is held constant beyond the inventories, " +
			"so its lack of change is an assumption."
	}
}

func (c *Set) readFindings(s *store.Store, run manifest.Run) error {
	if run.Tables["findings"] == nil {
		return nil
	}
	findings, err := s.Table(run, "findings")
	if err != nil {
		return err
	}
	var lacking []string
	for row := range findings.Len() {
		cell := func(column string) string { return findings.Texts(column).At(row) }
		isWarning := cell("severity") == manifest.Warning
		if isWarning && cell("stage") == "factor_checks" && cell("code") == "missing_compartments" {
			lacking = append(lacking, strings.ReplaceAll(cell("message"), "_", " "))
		}
		if isWarning && cell("code") == "series_break" && c.Method == "" { // gain-loss leaves it out of the sink
			when, _, _ := strings.Cut(cell("message"), ":")
			c.Breaks = append(c.Breaks, render.Capital(when)+
				": a change of the biomass factors, and not of the forest, shows there as a sink or a source.")
		}
	}
	if lacking != nil {
		c.Partial = "The biomass is not that of whole trees: " + strings.Join(lacking, "; ") + "."
	}
	return nil
}

func (c *Set) readSingleInventories(ctx context.Context, s *store.Store, run manifest.Run) error {
	const query = "SELECT region, (SELECT count(DISTINCT region) FROM budget) FROM (" + SingleInventorySQL + ")"
	rows, err := catalog.Query(ctx, s, run.ID, query)
	if err != nil {
		return err
	}
	err = rows.Each(func(values []any) error {
		region, _ := values[0].(string)
		regions, _ := values[1].(int64)
		c.SingleInventory[region] = true
		c.AllSingleInventory = len(c.SingleInventory) == int(regions)
		return nil
	})
	return errors.Join(err, rows.Close())
}

// SomeSingleInventory reports whether some regions have one inventory and others have more.
func (c Set) SomeSingleInventory() bool { return len(c.SingleInventory) > 0 && !c.AllSingleInventory }

// Unestimated says where the change of biomass is not estimated.
func (c Set) Unestimated() string {
	switch {
	case c.AllSingleInventory:
		return "The change of living biomass is not estimated: " +
			"with only one inventory, the growing stock is held constant."
	case c.SomeSingleInventory():
		regions := slices.Sorted(maps.Keys(c.SingleInventory))
		return fmt.Sprintf("The change of living biomass is not estimated in a region with only one inventory (%s), "+
			"and the totals leave it out.", fault.Names(regions))
	}
	return ""
}

// Texts lists what is to be said of every year.
func (c Set) Texts() []string {
	texts := slices.Concat(c.Given, c.Breaks, []string{c.Unestimated(), c.Partial, c.Method})
	return slices.DeleteFunc(texts, func(text string) bool { return text == "" })
}
