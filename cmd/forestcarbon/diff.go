package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/app/recalc"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

type diffOptions struct {
	query          recalc.Query
	tolerance      recalc.Tolerance
	years          string
	format         render.Format
	attribute, all bool
	interval       bool
	draws          int
}

func newDiffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff [REF [REF]]",
		Short: "Show how two runs differ, and why",
		Long: `Compare a quantity in two runs, year by year, and list what changed: the program,
settings, input rows, coefficients, and what is estimated. The difference is the
second run less the first, and its percent is of the signed previous value, as
in CRT Table 8. The runs default to previous and current.

--attribute splits each difference among the changed settings and inputs, so
that the parts add up. It reruns variants between the two runs in memory and
publishes nothing. --format markdown does the same and writes it as a paragraph
for the inventory document.

--interval adds the 95 % interval of each difference. Each draw gives both runs
the same errors, so what they have in common cancels.` + refHelp,
		Example: `  forestcarbon diff submission-2025 current
  forestcarbon diff submission-2025 current --attribute --years 1990-2004
  forestcarbon diff submission-2025 current --interval --draws 10000
  forestcarbon diff --quantity soil_carbon_t --by region --tolerance 0.5% --format csv
  forestcarbon diff submission-2025 current --format markdown >> recalculations.md`,
		Args: cobra.MaximumNArgs(2),
	}
	warehouse := addWarehouseFlag(cmd)
	o := &diffOptions{format: render.Table}
	flags := cmd.Flags()
	cmd.ValidArgsFunction = warehouse.completeRef
	flags.StringVarP(&o.query.Quantity, "quantity", "q", recalc.NetCO2,
		"the `COLUMN` of budget to compare, or TABLE.COLUMN of another annual table")
	flags.StringSliceVar(&o.query.By, "by", nil,
		"keep apart the series of these `COLUMNS`, such as region or region,soil_type")
	flags.StringVar(&o.years, "years", "", "compare only these `YEARS`, such as 2004 or 1990-2004")
	flags.Var(&o.tolerance, "tolerance", "leave out differences up to this size: in the quantity's unit, or as in 0.5%")
	flags.BoolVar(&o.attribute, "attribute", false, "split each difference among its causes")
	flags.BoolVar(&o.interval, "interval", false,
		"give each difference its 95 % interval, from paired Monte Carlo draws")
	flags.IntVar(&o.draws, "draws", 1000, "make `N` paired draws; implies --interval")
	flags.BoolVar(&o.all, "all", false, "list every changed row and coefficient, and the years that did not change")
	flags.Var(&o.format, "format", "the `FORMAT`: table for a person, csv or json with exact numbers, or markdown")
	offerValues(cmd, "quantity", recalc.Quantities()...)
	offerValues(cmd, "by", "region", "soil_type")
	offerValues(cmd, "format", render.Formats()...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := o.check(cmd); err != nil {
			return err
		}
		s, err := warehouse.open()
		if err != nil {
			return err
		}
		refs := []string{store.Previous, store.Current}
		copy(refs, args)
		pair, err := recalc.Open(s, refs[0], refs[1])
		if err != nil {
			return err
		}
		progress, erase := newProgress(cmd.ErrOrStderr())
		attribute := o.attribute || o.format == render.Markdown
		comparison, err := pair.Recalculation(cmd.Context(), o.query, attribute, progress)
		if err == nil && o.interval {
			err = comparison.AddIntervals(cmd.Context(), o.draws, progress)
		}
		erase()
		if err != nil {
			return err
		}
		return o.write(cmd, comparison)
	}
	return cmd
}

func (o *diffOptions) check(cmd *cobra.Command) (err error) {
	o.interval = o.interval || cmd.Flags().Changed("draws")
	if o.draws < 2 {
		return fault.Newf("--draws %d gives no interval", o.draws).WithHint("take 1000 or more")
	}
	if o.interval && o.attribute && o.format == render.CSV {
		return fault.Newf("the CSV of --attribute has a row for each cause, and no place for an interval").
			WithHint("ask for them apart, or use --format json")
	}
	if cmd.Flags().Changed("tolerance") {
		o.query.Tolerance = &o.tolerance
	}
	if o.years != "" {
		o.query.Years, err = parseYears(o.years)
	}
	return err
}

func (o *diffOptions) write(cmd *cobra.Command, comparison *recalc.Recalculation) error {
	out := cmd.OutOrStdout()
	switch o.format {
	case render.CSV:
		printNotes(cmd.ErrOrStderr(), comparison.Caveats())
		return comparison.WriteCSV(out)
	case render.JSON:
		return comparison.WriteJSON(out)
	case render.Markdown:
		_, err := io.WriteString(out, comparison.Markdown())
		return err
	default:
		return comparison.WriteText(out, o.all)
	}
}
