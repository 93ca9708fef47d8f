package trees

import (
	"math"
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/models/trees"
	"github.com/forestcarbon/forestcarbon/stages/internal/treelist"
)

type plotErrorsSettings struct {
	// Correlated is set if the config ties the inventories' errors to each other.
	Correlated bool
}

var plotErrorsMethod = stage.Method{
	Text: "Sets the errors that Monte Carlo gives the plots' inventory, row by row, beside those of the sample, " +
		"and estimates the correlation of remeasured plots.",
	Page: "methods/trees",
}

// plotErrors adds the stage that shows where Monte Carlo, which draws the rows of
// the plots' inventory apart, departs from the sample's own errors.
func (p *planner) plotErrors() {
	u := p.Config.Uncertainty
	if u.Draws == 0 || slices.Contains(u.Exact, "inventory") {
		return
	}
	correlated := slices.ContainsFunc(u.Errors, func(e config.Error) bool {
		givesSize := e.RelativeSD != nil || e.SD != nil || e.Low != nil || e.Covariance != nil || e.Sample != ""
		shared := slices.Contains(e.SharedAcross, "inventory") || slices.Contains(e.SharedAcross, "all")
		return e.Input == "inventory" && !givesSize && (e.Correlation != nil || shared)
	})
	stage.Add(p.Planner, stage.Definition[plotErrorsSettings]{
		Name:     "plot_errors",
		Role:     stage.Check,
		Method:   plotErrorsMethod,
		Settings: plotErrorsSettings{correlated},
		Reads:    []string{"plot_summary", "plot_totals", "plot_inventory"},
		Writes:   []string{"plot_errors"},
		Bind:     once(reviewPlotErrors),
	})
}

type plotErrorRow struct {
	Inventory   string  `col:"inventory"`
	Volume      float64 `col:"volume_relative_se"`
	DrawnVolume float64 `col:"drawn_volume_relative_sd"`
	DrawnArea   float64 `col:"drawn_area_relative_sd"`
	Correlation float64 `col:"correlation"`
}

func reviewPlotErrors(s plotErrorsSettings, c *stage.Context) error {
	strata := table.Structs[treelist.InventoryRow](c.Table("plot_inventory"))
	plots := table.Structs[plot](c.Table("plot_summary"))
	totals := table.Structs[totalRow](c.Table("plot_totals"))
	names := inOrderOfTime(strata)
	rows := make([]plotErrorRow, len(names))
	for i, name := range names {
		rows[i] = errorsOf(name, strata, totals)
		if i > 0 {
			rows[i].Correlation = trees.ErrorCorrelation(volumesOf(plots, names[i-1]), volumesOf(plots, name))
		}
	}
	write(c, "plot_errors", rows)

	latest := rows[len(rows)-1]
	c.Warn("plot_rows_drawn_apart",
		"Monte Carlo draws the rows of plot_inventory as independent, though they come from the same plots. That "+
			"gives the inventory %s an error of %.1f %% in volume and %.1f %% in area, where plot_totals has "+
			"%.1f %% in volume. Quote plot_totals, or give Monte Carlo its error as docs/methods/trees.md shows.",
		latest.Inventory, 100*latest.DrawnVolume, 100*latest.DrawnArea, 100*latest.Volume)
	const negligible = 0.2 // to ignore it overstates the error of a change by 12 %
	r := math.Floor(100*latest.Correlation) / 100
	if r >= negligible && !s.Correlated {
		finding := c.Warn("remeasured_plots_drawn_apart",
			"The inventories %s and %s share plots, which correlates the errors of their volumes by %g. Monte Carlo "+
				"draws them as independent, so the intervals of the change and the sink are too wide. Add to "+
				"uncertainty.errors: {input: inventory, shared_across: inventory, correlation: %[3]g}.",
			names[len(names)-2], latest.Inventory, r)
		finding.Value = &r
	}
	return nil
}

// errorsOf sets the errors of an inventory's totals, as sums of independent rows,
// beside the one that the plots give.
func errorsOf(inventory string, strata []treelist.InventoryRow, totals []totalRow) plotErrorRow {
	var area, volume, areaSD, volumeSD float64
	for _, row := range strata {
		if row.Inventory == inventory {
			area += row.Area
			volume += row.Volume
			sd := treelist.OrElse(row.RelativeSD, 0)
			areaSD = math.Hypot(areaSD, sd*row.Area)
			volumeSD = math.Hypot(volumeSD, sd*row.Volume)
		}
	}
	nation := slices.IndexFunc(totals, func(row totalRow) bool {
		return row.Inventory == inventory && row.Region == "" && row.Species == "" && row.Quantity == "volume_m3"
	})
	return plotErrorRow{
		Inventory:   inventory,
		Volume:      totals[nation].RelativeSE,
		DrawnVolume: table.Ratio(volumeSD, volume),
		DrawnArea:   table.Ratio(areaSD, area),
		Correlation: table.Null(),
	}
}

// volumesOf returns the volume per hectare on each plot of an inventory.
func volumesOf(plots []plot, inventory string) []trees.Measurement {
	var volumes []trees.Measurement
	for _, p := range plots {
		if p.Inventory == inventory {
			place := trees.Plot{Stratum: p.Stratum, Cluster: p.Cluster, Area: p.Area}
			volumes = append(volumes, trees.Measurement{Plot: place, Name: p.Name, PerHectare: p.Volume})
		}
	}
	return volumes
}
