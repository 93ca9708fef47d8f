package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/sets/factorset"
	"github.com/forestcarbon/forestcarbon/internal/sets/load"
	"github.com/forestcarbon/forestcarbon/models/factors"
)

func newFactorsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "factors",
		Short: "List, show, choose and compare sets of biomass factors",
		Example: `  forestcarbon factors list
  forestcarbon factors show lehtonen2004
  forestcarbon factors choose --example liski2006
  forestcarbon factors compare --example liski2006`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(newFactorsListCommand(), newFactorsShowCommand(), newFactorsChooseCommand(),
		newFactorsCompareCommand())
	return cmd
}

func newFactorsListCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the bundled sets",
		Long: `List the bundled sets. Name one in stages.biomass.factors, or join several with +
into a chain. Those that only add bark, roots or the like are steps of a chain.`,
		Example: `  forestcarbon factors list
  forestcarbon factors list --format json`,
		Args: cobra.NoArgs,
	}
	format := addFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		w := render.NewWriter(cmd.OutOrStdout(), *format, "name", "kind", "title", "rows")
		for _, name := range factors.Names() {
			set, err := factorset.Bundled(name)
			if err != nil {
				return err
			}
			w.Row(render.Text(name), render.Text(set.Reach().String()), render.Text(set.Declared["title"]),
				render.Text(set.Statuses()))
		}
		return w.Close()
	}
	return cmd
}

func newFactorsShowCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show NAME|FILE",
		Short: "Show what a set declares, and what it does not",
		Long: `Show what a set converts from and to, and the rest of the reporting list of
Somogyi et al. (2007), naming what is missing. With --format csv, print its
factors as a file to edit and name in stages.biomass.factors.`,
		Example: `  forestcarbon factors show lehtonen2004
  forestcarbon factors show lehtonen2004 --format csv > mine.csv
  forestcarbon factors show mine.csv`,
		Args:      cobra.ExactArgs(1),
		ValidArgs: factors.Names(),
	}
	format := addFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		name := args[0]
		out := cmd.OutOrStdout()
		files := engine.Dir(".")
		if len(factorset.Names(name)) > 1 {
			return fault.Newf("%s is a chain", name).WithHint("show one set at a time")
		}
		if name == factorset.Fitted {
			return fault.Newf("the fitted set belongs to a run").
				WithHint(`see it with forestcarbon query "select * from factor_set"`)
		}
		set, err := (&factorset.Loader{Open: files.Read}).Set(name)
		if err != nil {
			return err
		}
		printReaderFindings(cmd.ErrOrStderr(), set.Notes)
		if *format != render.CSV {
			return printFactorSet(out, *format, set)
		}
		text, bundled := factors.CSV(name)
		if !bundled {
			return fault.Newf("%s is a file already", name).WithHint("leave out --format csv to see what it declares")
		}
		_, err = out.Write(text)
		return err
	}
	return cmd
}

func printFactorSet(out io.Writer, format render.Format, set factorset.Set) error {
	w := render.NewWriter(out, format, "item", "value")
	absent := ""
	if format == render.Table {
		absent = "(missing)"
	}
	var missing []string
	for _, item := range set.Describe() {
		w.Row(render.Text(item.Label), render.Optional(cmp.Or(item.Value, absent)))
		if item.Value == "" {
			missing = append(missing, item.Label)
		}
	}
	if err := w.Close(); err != nil || format != render.Table {
		return err
	}
	if missing != nil {
		fmt.Fprintf(out, "\nMissing from the reporting list of Somogyi et al. (2007): %s.\n",
			strings.Join(missing, "; "))
	}
	if !load.IsFile(set.Name) {
		fmt.Fprintf(out, "\nIts factors: forestcarbon factors show %s --format csv\n", set.Name)
	}
	return nil
}
