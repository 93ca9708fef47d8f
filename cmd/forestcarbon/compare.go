package main

import (
	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/app/compare"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

func newCompareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare",
		Short: "Set a run beside the reported figures, and show which pool carries the gap",
		Long: `Set a run's emissions beside each series of inputs.reported, by pool and period:
the two means, their gap, the RMSE of the annual gaps, and the pool that carries
most of the gap. If the run has intervals, count the years in which they hold
the reported figure.

Only the years and pools that both have are compared, and the rest is named.
The view run_against_reported has the same comparison year by year.` + refHelp,
		Example: `  forestcarbon compare
  forestcarbon compare --years 1990-2014,2015-2023
  forestcarbon compare --run submission-2026 --series "Submission 2025" --format csv`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	warehouse := addWarehouseFlag(cmd)
	format := addFormatFlag(cmd)
	ref := warehouse.addRefFlag(cmd, "run", store.Current, "compare the run `REF`")
	periods := cmd.Flags().StringSlice("years", nil,
		"take the means of these `PERIODS`, such as 2023 or 1990-2014,2015-2023 (default: all years in common)")
	var query compare.Query
	cmd.Flags().StringVar(&query.Series, "series", "", "compare only with the series `NAME`")
	cmd.Flags().StringVar(&query.Region, "region", "", "compare only the region `NAME`")
	_ = cmd.RegisterFlagCompletionFunc("region", warehouse.completeRegion(ref))
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		for _, text := range *periods {
			period, err := parseYears(text)
			if err != nil {
				return err
			}
			query.Periods = append(query.Periods, period)
		}
		s, run, err := warehouse.openRun(*ref)
		if err != nil {
			return err
		}
		comparison, err := compare.Of(cmd.Context(), s, run, query)
		if err != nil {
			return err
		}
		if *format == render.Table {
			return comparison.WriteText(cmd.OutOrStdout())
		}
		printNotes(cmd.ErrOrStderr(), comparison.Notes)
		return comparison.WriteData(cmd.OutOrStdout(), *format)
	}
	return cmd
}
