package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/app/refresh"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

func newCheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check",
		Short: "Report every fault of the config and inputs",
		Long: `Report every fault of the config and inputs at once, with file, line, column
and hint. The stages run in memory, so what passes here also runs. The SQL of
refresh's assertions is tried, and not judged. No warehouse is written.`,
		Example: `  forestcarbon check
  forestcarbon check -c mycountry/forestcarbon.yaml`,
		Args: cobra.NoArgs,
	}
	source := addProjectFlags(cmd)
	output := addVerbosityFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		p, err := source.open(cmd.Context(), "")
		if err != nil {
			return err
		}
		outcome, err := refresh.Check(cmd.Context(), p)
		if err != nil {
			return err
		}
		fmt.Fprintf(output.stdout(), "No faults in %s and %s; %s.\n",
			render.Count(len(outcome.Manifest.Files), "file"), render.Count(len(outcome.Steps), "stage"),
			render.Count(outcome.Manifest.Warnings, "warning"))
		output.printFindings(outcome.Findings, restByFlag)
		return nil
	}
	return cmd
}
