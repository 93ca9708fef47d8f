package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/app/flowtables"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

func newProjectCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "project --steps N DIR",
		Short: "Run the area-flow model alone on a folder of tables",
		Long: `Move a forest's area between states for N steps, and print its area and stock
by step, stratum and age class as CSV, at full precision. Step 0 is the start.
A demand that the forest cannot meet is reported on standard error.

The files of DIR and their columns, with the optional ones in brackets:

  states.csv        state, stratum, age_class, area_ha, [volume_m3_ha],
                    [volume_class], [thinned]
  activities.csv    state, activity, share, [drain_m3_ha]
  transitions.csv   activity, from, to, probability
  [demand.csv]      step, activity, target, unit: m3 or ha,
                    rule: proportional or oldest_first
  [plot_pairs.csv]  activity, from, to, plots

Without demand.csv, each state's shares sum to 1. With it they are ceilings,
and the activity grow takes the area that is left. An activity that has plots
and no transitions has them estimated.`,
		Example: `  forestcarbon project --steps 20 forest > ages.csv
  forestcarbon project --steps 20 --table stock forest
  forestcarbon project --steps 0 --table transitions forest`,
		Args: cobra.ExactArgs(1),
	}
	var options flowtables.Options
	steps := cmd.Flags().Int("steps", 0, "take `N` steps, each as long as the transitions make it")
	table := cmd.Flags().String("table", "age",
		"print the table `NAME`: age, stock (with increment and drain), drain (by activity) or transitions")
	cmd.Flags().StringVar(&options.Borrow, "borrow", "",
		"borrow plots across this `PART` of the strata's names, from 1, or none (default: 2 if they are like a/b/c)")
	cmd.Flags().StringVar(&options.Decimal, "decimal", "",
		"the decimal `MARK`, point or comma, where a file leaves it open")
	cobra.CheckErr(cmd.MarkFlagRequired("steps"))
	offerValues(cmd, "table", flowtables.Tables...)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		projection, err := flowtables.Load(os.DirFS(args[0]), args[0], options)
		if err != nil {
			return err
		}
		err = projection.Write(cmd.Context(), cmd.OutOrStdout(), *table, *steps)
		// Like notes are not merged, since each shortfall has its own amount.
		for _, note := range projection.Notes {
			fmt.Fprintf(cmd.ErrOrStderr(), "%s: %s\n", note.Severity, render.Printable(note.Message))
		}
		return err
	}
	return cmd
}
