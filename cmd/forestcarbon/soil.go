package main

import (
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/app/soilsites"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/input/read"
	"github.com/forestcarbon/forestcarbon/models/yasso"
)

func newSoilCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "soil --model NAME FILE",
		Short: "Run Yasso alone on a table of sites",
		Long: `Run a Yasso model on each row of a table, and print the case and a column for
each pool as CSV, at full precision. FILE may be - for standard input.

Columns, with the optional ones in brackets; others are ignored, with a note:

  all       case, [mode: step or steady], [time_years: 1], [init_POOL: 0],
            [param_set], [any parameter by name]
  yasso05   temp, [drought_mm], input_nwl, input_fwl, input_cwl,
            [litter_type: conifer or deciduous], [temp_kind: temp_sum or mean_temp]
  the rest  input_A, input_W, input_E, input_N, [input_H], precip_mm,
            [diameter_cm: 0], [leaching: 0], and temp_mean_c with
            temp_amplitude_c, or for yasso20 temp_jan_c to temp_dec_c

The pools are fwl, cwl, ext, cel, lig, hum1 and hum2 in yasso05, and A, W, E, N
and H in the rest. Inputs are per year, in the unit of the pools.`,
		Example: `  forestcarbon soil --model yasso20 sites.csv
  forestcarbon soil --model yasso07 --parameters tuomi2011 sites.csv > pools.csv`,
		Args: cobra.ExactArgs(1),
	}
	model := cmd.Flags().String("model", "", "the model's `NAME`: yasso05, yasso07, yasso15 or yasso20")
	set := cmd.Flags().String("parameters", "",
		"the bundled `SET` for parameters that the file lacks; by default a row's param_set, else the model's first")
	decimal := cmd.Flags().String("decimal", "", "the decimal `MARK`, point or comma, where the file leaves it open")
	cobra.CheckErr(cmd.MarkFlagRequired("model"))
	offerValues(cmd, "model", "yasso05", "yasso07", "yasso15", "yasso20")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("parameters",
		func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return yasso.Version(*model).Sets(), cobra.ShellCompDirectiveNoFileComp
		}))
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		file := read.File{Name: args[0]}
		if file.Name == "-" {
			file.Name = "standard input"
			file.Data, err = io.ReadAll(cmd.InOrStdin())
		} else {
			file.Data, err = os.ReadFile(file.Name)
		}
		if err != nil {
			return fault.Newf("cannot read the sites: %v", err)
		}
		result, err := soilsites.Run(yasso.Version(*model), *set, file, *decimal)
		if err != nil {
			return err
		}
		printReaderFindings(cmd.ErrOrStderr(), result.Notes)
		w := render.NewWriter(cmd.OutOrStdout(), render.CSV, append([]string{"case"}, result.Pools...)...)
		for i, name := range result.Cases {
			cells := []render.Cell{render.Text(name)}
			for _, carbon := range result.Carbon[i] {
				cells = append(cells, render.Number(carbon))
			}
			w.Row(cells...)
		}
		return w.Close()
	}
	return cmd
}
