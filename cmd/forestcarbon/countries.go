package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/app/crosscheck"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/countries"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
)

func newCountriesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "countries [ISO3|NAME]...",
		Short: "List the bundled countries, and how far to trust each",
		Long: `List the countries that --country takes, or those that you name. Each has FAO's
tiers for its growing stock and biomass, from 1 (low) to 3 (high); what is a
default, besides the soil; whether Yasso suits it; and the result beside the
country's own report. Those two figures are the mean CO2 of forest land and
deforestation in 2000-2019, in million tonnes a year, and a sink is negative.

They come from a run of the example world, in memory. Nothing is written.`,
		Example: `  forestcarbon countries
  forestcarbon countries Germany BRA
  forestcarbon countries --format csv`,
		ValidArgsFunction: completeCountry,
	}
	format := addFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, names []string) error {
		var chosen []string
		for _, name := range names {
			c, err := countries.Find(name)
			if err != nil {
				return err
			}
			chosen = append(chosen, c.Code)
		}
		world, err := project.ComputeExample(cmd.Context(), countries.WorldName)
		if err != nil {
			return err
		}
		rows, err := crosscheck.Of(world)
		if err != nil {
			return err
		}

		w := render.NewWriter(cmd.OutOrStdout(), *format, "iso3", "name", "annex_i", "stock_tier", "biomass_tier",
			"defaults", "yasso", "ours_mt_co2", "reported_mt_co2", "result")
		for _, r := range rows {
			if chosen == nil || slices.Contains(chosen, r.Code) {
				w.Row(countryCells(r)...)
			}
		}
		if err := w.Close(); err != nil || *format != render.Table {
			return err
		}
		fmt.Fprintf(cmd.OutOrStdout(), "\n%s\nEach result is a first estimate and a cross-check, and no inventory.\n",
			rows.Summary())
		return nil
	}
	return cmd
}

func countryCells(r crosscheck.Row) []render.Cell {
	tier := func(digit string) render.Cell {
		if digit == "" {
			return render.Cell{}
		}
		return render.Digits(digit)
	}
	megatonnes := func(tonnes float64) render.Cell { return render.Number(math.Round(tonnes/1e3) / 1e3) }
	return []render.Cell{
		render.Text(r.Code), render.Text(r.ShortName()), render.Bool(r.AnnexI), tier(r.StockTier), tier(r.BiomassTier),
		render.Optional(strings.Join(r.Defaults, " ")), render.Bool(r.Missing == "" && r.AgainstYasso == ""),
		megatonnes(r.Ours), megatonnes(r.Theirs), render.Text(cmp.Or(r.Missing, r.Verdict())),
	}
}
