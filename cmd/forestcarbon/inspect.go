package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/app/inspect"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/input/read"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
)

func newInspectCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Show how a file is understood, and suggest its config",
		Long: `Show how a CSV, xlsx, ods, PC-Axis, JSON-stat, Parquet or Tucson file is
understood, also in a zip or gzip archive, and suggest the config that maps it to an
input. The suggestion is tried, and its warnings are shown. With --format csv or json,
print the cells in long form; the figures of .px and JSON-stat are in the column value.

--set takes the keys of an input that say how a file is read: format, sheet, member,
hidden, language, encoding, separator, decimal, header_line, missing, zero, rings,
fill_down and across.`,
		Example: `  forestcarbon inspect growing_stock.px
  forestcarbon inspect drain.px --as increment --set language=en
  forestcarbon inspect report.xlsx --set sheet=Table2 --format csv`,
		Args: cobra.ExactArgs(1),
	}
	format := addFormatFlag(cmd)
	as := cmd.Flags().String("as", "", "suggest the mapping to the input `NAME` (default: the one that fits best)")
	offerValues(cmd, "as", inspect.Inputs()...)
	set := cmd.Flags().StringArray("set", nil, "set how the file is read, as `KEY=VALUE`; may be repeated")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		in, err := inputSettings(*set)
		if err != nil {
			return err
		}
		data, err := engine.Dir(".").Read(args[0])
		if faults := fault.Of(err); faults != nil {
			return fault.Newf("%s", faults[0].Problem) // the hint speaks of a config
		}
		survey, err := inspect.File(read.File{Name: args[0], Data: data}, in)
		if err != nil {
			return err
		}
		if *format != render.Table {
			return survey.WriteCells(cmd.OutOrStdout(), *format)
		}
		if err := survey.Describe(cmd.OutOrStdout()); err != nil {
			return err
		}
		return survey.Suggest(cmd.OutOrStdout(), *as)
	}
	return cmd
}

// inputSettings reads KEY=VALUE pairs as the keys of one input.
func inputSettings(pairs []string) (config.Input, error) {
	const prefix = "inputs.inventory."
	set := make([]string, len(pairs))
	for i, pair := range pairs {
		set[i] = prefix + pair
	}
	cfg, err := config.Parse("", []byte("inputs: {inventory: {}}"), config.Overrides{Set: set})
	if faults := fault.Of(err); faults != nil {
		strip := strings.NewReplacer(prefix, "").Replace
		for i, f := range faults {
			faults[i].Column = strip(f.Column)
			faults[i].Problem = strip(f.Problem)
			faults[i].Hint = strip(f.Hint)
		}
		return config.Input{}, faults
	}
	if err != nil {
		return config.Input{}, err
	}
	return *cfg.Inputs.Inventory, nil
}
