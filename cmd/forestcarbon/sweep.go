package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/app/refresh"
	"github.com/forestcarbon/forestcarbon/internal/app/sweep"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

func newSweepCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sweep --vary KEY=V1,V2...",
		Short: "Run each combination of a few settings as a draft, and compare them",
		Long: `Run every combination of the values of a few config keys. Each is stored as a
draft, and the current run stays. The stages that combinations share are
computed once. Each gets a row: a figure of the national budget in one year,
its difference from the first row's, and its mean over the years.

In SQL, run_settings joins each run's settings to the tables of history.`,
		Example: `  forestcarbon sweep --example liski2006 --vary stages.biomass.carbon_fraction=0.47,0.5 \
      --vary stages.litter.stem_removed=0.88,0.91
  forestcarbon sweep --vary stages.soil.model=yasso07,yasso20 --quantity soil_change_t --year 2020`,
		Args: cobra.NoArgs,
	}
	source := addProjectFlags(cmd)
	warehouse := addWarehouseFlag(cmd)
	format := addFormatFlag(cmd)
	var options sweep.Options
	cmd.Flags().StringArrayVar(&options.Vary, "vary", nil,
		"a config key and its values, as `KEY=V1,V2`; may be repeated")
	_ = cmd.MarkFlagRequired("vary")
	_ = cmd.RegisterFlagCompletionFunc("vary", completeKey)
	cmd.Flags().StringVar(&options.Quantity, "quantity", "net_co2_t", "the `COLUMN` of national_budget to show")
	cmd.Flags().IntVar(&options.Year, "year", 0, "the `YEAR` to show (default: each run's last)")
	addWaitFlag(cmd, &options.Wait)
	addThreadsFlag(cmd, &options.Threads)
	from := warehouse.addRefFlag(cmd, "from", "",
		"vary the config and inputs that the warehouse keeps for the run `REF`")
	cmd.MarkFlagsMutuallyExclusive("from", "config", "example", "country")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		open := func(set []string) (*project.Project, string, error) {
			varied := *source
			varied.set = slices.Concat(source.set, set)
			if *from != "" {
				return openProject(cmd.Context(), &varied, warehouse, *from)
			}
			p, err := varied.load()
			if err != nil {
				return nil, "", err
			}
			return p, p.Warehouse(warehouse.given), nil
		}
		result, err := sweep.Run(cmd.Context(), open, options)
		printNotices(cmd.ErrOrStderr(), result.Notices)
		if len(result.Rows) == 0 {
			return err
		}
		if err := printSweep(cmd.OutOrStdout(), *format, options.Quantity, result); err != nil {
			return err
		}
		for _, row := range result.Rows {
			for _, reason := range row.Failed {
				fmt.Fprintf(cmd.ErrOrStderr(), "run %s fails %s\n", store.Short(row.RunID), reason)
			}
		}
		if *format == render.Table {
			fmt.Fprintf(cmd.OutOrStdout(), "\nThe current run stays. To publish one of these: %s%s\n",
				refresh.PublishCommand("RUN_ID"), flagForWarehouse(result.Warehouse))
			fmt.Fprintf(cmd.OutOrStdout(), "To draw them in one chart: forestcarbon report --drafts%s\n",
				flagForWarehouse(result.Warehouse))
		}
		return err
	}
	return cmd
}

func printSweep(out io.Writer, format render.Format, quantity string, result sweep.Result) error {
	columns := []string{"run_id", "year", quantity, "difference", "mean", "warnings", "stages_computed"}
	w := render.NewWriter(out, format, slices.Concat(result.Keys, columns)...)
	for _, row := range result.Rows {
		var cells []render.Cell
		for _, value := range row.Values {
			cells = append(cells, render.Text(value))
		}
		w.Row(append(cells, runIDCell(format, row.RunID), render.Positive(row.Year), render.Number(row.Figure),
			render.Number(row.Figure-result.Rows[0].Figure), render.Number(row.Mean), render.Int(row.Warnings),
			render.Int(row.Computed))...)
	}
	return w.Close()
}
