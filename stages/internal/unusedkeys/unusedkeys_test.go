package unusedkeys_test

import (
	"slices"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
)

func TestAKeyOfAnotherMethodIsWarnedOf(t *testing.T) {
	const tier1 = "stages.soil.model=ipcc_tier1"
	files := projecttest.Tiny.With("p.csv", "product,share\nsawnwood,0.3\n").
		With("climate.csv", projecttest.EveryYear("year,degree_days", "2000")).
		Replaced("inventory.csv", "oak", "pine")
	yasso := []string{"inputs.climate.path=climate.csv", "stages.soil.model=yasso05"}
	products := []string{"inputs.product_shares.path=p.csv", "stages.wood_products.start=zero"}
	for key, base := range map[string][]string{
		"stages.soil.parameters=own.csv":                   {tier1},
		"stages.soil.change_window=5":                      {tier1},
		"stages.pools.parameters=own.csv":                  {tier1},
		"stages.soil.chemistry=own.csv":                    yasso,
		"stages.soil.spin_up_years=50":                     yasso,
		"stages.soil.climate_window=5":                     yasso,
		"stages.growing_stock.missing_index=other_species": {"stages.growing_stock.method=linear"},
		"stages.litter.beyond_given=held":                  nil,
		"stages.land_category.young_stands=true":           nil,
		"stages.disturbances.mortality=additional":         nil,
		"stages.wood_products.continent=europe":            products,
	} {
		if codes := files.Run(t, base...).Codes(); slices.Contains(codes, "unused_setting") {
			t.Errorf("%q alone is warned of", base)
		}
		if codes := files.Run(t, append(base, key)...).Codes(); !slices.Contains(codes, "unused_setting") {
			t.Errorf("%s passes in silence", key)
		}
	}
}
