package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/app/caveat"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/run/runner"
	"github.com/forestcarbon/forestcarbon/internal/uncertainty"
)

// printInterval gives the national intervals of the reporting year, each with the
// group of errors that makes most of it, if the run has them.
func printInterval(w io.Writer, cfg *config.Config, result *runner.Result, soil caveat.SoilPools) error {
	intervals, err := result.Table("uncertainty")
	if intervals == nil {
		return err
	}
	ranking, err := result.Table("sensitivity")
	if err != nil {
		return err
	}
	year := cmp.Or(cfg.Uncertainty.Year, cfg.Years.Last)
	type interval struct {
		Year     int     `col:"year"`
		Region   string  `col:"region"`
		Quantity string  `col:"quantity"`
		Low      float64 `col:"p025"`
		High     float64 `col:"p975"`
	}
	labels := map[string]struct{ name, unit string }{
		"biomass_carbon_t":        {"Biomass", "t C"},
		"soil_carbon_t":           {soil.Label(), "t C"},
		"net_co2_t":               {"Net emission (sink < 0)", "t CO2"},
		"wood_products_net_co2_t": {"Wood products, apart", "t CO2"},
	}
	fmt.Fprintf(w, "\n95 %% intervals for %d, from %s:\n", year, render.Count(cfg.Uncertainty.Draws, "draw"))
	for _, x := range table.Structs[interval](intervals) {
		label, shown := labels[x.Quantity]
		if shown && x.Year == year && x.Region == "" {
			scale := scaleFor(x.Low, x.High)
			fmt.Fprintf(w, "   %-24s %s to %s %s%s%s\n", label.name, scale.write(x.Low), scale.write(x.High),
				scale.prefix, label.unit, largestShare(ranking, x.Quantity))
		}
	}
	sources, err := result.Table("uncertainty_sources")
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "   They hold exact %s.\n", uncertainty.HeldExact(sources))
	if year > cfg.Years.Last {
		fmt.Fprintln(w, "   They hold the scenario's harvest, growth and warming exact.")
	}
	return nil
}

func largestShare(ranking *table.Table, quantity string) string {
	type rank struct {
		Quantity string  `col:"quantity"`
		Rank     int     `col:"rank"`
		Group    string  `col:"error_group"`
		Share    float64 `col:"share"`
	}
	for _, r := range table.Structs[rank](ranking) {
		if r.Quantity == quantity && r.Rank == 1 && r.Share > 0 {
			return fmt.Sprintf(" (%.0f %% of the variance from %s)", 100*r.Share, render.Printable(r.Group))
		}
	}
	return ""
}
