package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/app/explain"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

func newExplainCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explain TABLE.COLUMN",
		Short: "Follow a figure back to its input rows and coefficients",
		Long: `Show how a stored figure was computed: each stage's formula with its numbers,
back to the input rows (file and line) and the coefficients (value, citation and
status). Every step is worked out again and checked. One of each kind is shown,
the largest, and the lists of rows and coefficients at the end are whole. Of a sum
over more than 100 regions only the largest branches are followed and listed, unless
--all or --format csv is given.

--where names the row. Without a year the latest is taken, and amounts are summed
over the rest of the key. --format csv or markdown gives the rows and coefficients
alone.` + refHelp,
		Example: `  forestcarbon explain national_budget.net_co2_t --where year=2004 --depth 3
  forestcarbon explain biomass.carbon_t --where year=1990,region=south,species=pine
  forestcarbon explain --run submission-2025 budget.soil_carbon_t --where year=2004 --format csv`,
		Args: cobra.ExactArgs(1),
	}
	warehouse := addWarehouseFlag(cmd)
	format := addFormatFlag(cmd)
	ref := warehouse.addRefFlag(cmd, "run", store.Current, "the run `REF` that holds the figure")
	var request explain.Request
	cmd.Flags().StringArrayVar(&request.Where, "where", nil,
		"the row, as `COLUMN=VALUE`; several may be joined by commas, or the flag repeated")
	cmd.Flags().IntVar(&request.Depth, "depth", 0, "show only `N` steps back (default: all the way)")
	cmd.Flags().BoolVar(&request.All, "all", false, "show every step and every term of a sum")
	cmd.ValidArgsFunction = func(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
		_, run, _ := warehouse.openRun(*ref) // without a run there is nothing to offer
		return explain.Figures(run), cobra.ShellCompDirectiveNoFileComp
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		request.Figure = args[0]
		request.Whole = *format == render.CSV || *format == render.Markdown
		if request.Depth < 0 {
			return fault.Newf("--depth %d is negative", request.Depth).WithHint("give a number of steps, such as 3")
		}
		s, run, err := warehouse.openRun(*ref)
		if err != nil {
			return err
		}
		x, err := explain.Explain(cmd.Context(), s, run, request)
		if err != nil {
			return err
		}
		err = printExplanation(cmd, *format, x)
		if err != nil || len(x.Wrong) == 0 {
			return err
		}
		return fmt.Errorf("the working does not give the computed figure in %s, which is a fault of this program: %s",
			render.Count(len(x.Wrong), "step"), x.Wrong[0])
	}
	return cmd
}

func printExplanation(cmd *cobra.Command, format render.Format, x *explain.Explanation) error {
	switch format {
	case render.Table:
		return x.WriteText(cmd.OutOrStdout())
	case render.JSON:
		return x.WriteJSON(cmd.OutOrStdout())
	default:
		printNotes(cmd.ErrOrStderr(), x.Notes)
		return x.WriteSources(cmd.OutOrStdout(), format)
	}
}
