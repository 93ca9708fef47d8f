package treelist

import "github.com/forestcarbon/forestcarbon/internal/core/table"

// InventoryRow is a row of plot_inventory, and of the inventory that is made of it.
type InventoryRow struct {
	Inventory  string  `col:"inventory"`
	FirstYear  int     `col:"first_year"`
	LastYear   int     `col:"last_year"`
	Region     string  `col:"region"`
	SoilType   string  `col:"soil_type"`
	Species    string  `col:"species"`
	AgeClass   string  `col:"age_class"`
	StandAge   float64 `col:"stand_age"`
	Area       float64 `col:"area_ha"`
	Volume     float64 `col:"volume_m3"`
	RelativeSD float64 `col:"relative_sd"`
	Source     string  `col:"source"`
	Status     string  `col:"status"`
}

// OrElse returns the first of the numbers that is not NULL, such as a tree's own or else its plot's.
func OrElse(values ...float64) float64 {
	for _, v := range values {
		if !table.IsNull(v) {
			return v
		}
	}
	return table.Null()
}
