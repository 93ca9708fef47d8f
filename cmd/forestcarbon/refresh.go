package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/app/refresh"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

func newRefreshCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "refresh",
		Short: "Fetch the remote inputs, and publish a run if anything changed",
		Long: `Fetch the config's remote inputs, compute what changed and publish it. This is
the command for cron: if nothing changed it prints nothing. Otherwise it prints
which figures were revised, what that did to the sink, and the new warnings.

A run that fails a quality gate is stored but does not become current (exit 3).
A source that is down, or a busy warehouse, gives exit 75. The config's section
refresh sets the gates, time-outs, JSON log, metrics file and hooks. If it sets
require_approval, a new run is left as a draft for "forestcarbon publish".`,
		Example: `  forestcarbon refresh -c /srv/forestcarbon/forestcarbon.yaml
  forestcarbon refresh --wait 10m --set refresh.log_file=-
  forestcarbon refresh --set refresh.gates.max_revision=0.05 --json`,
		Args: cobra.NoArgs,
	}
	source := addProjectFlags(cmd)
	warehouse := addWarehouseFlag(cmd)
	options := refresh.Options{ExitCode: exitCode}
	addWaitFlag(cmd, &options.Wait)
	asJSON := cmd.Flags().Bool("json", false, "print the outcome as JSON, whatever it is, and even with --quiet")
	output := addVerbosityFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		report := &refresh.Report{Status: refresh.Failed}
		p, err := source.load()
		if err == nil {
			options.Warehouse = p.Warehouse(warehouse.given)
			options.Stderr = cmd.ErrOrStderr()
			options.HookOutput = output.stderr()
			report, err = refresh.Run(cmd.Context(), p, options)
		}

		var printErr error
		if *asJSON {
			printErr = printRefreshJSON(cmd.OutOrStdout(), report, err)
		} else {
			printErr = printRefresh(cmd, output, report)
		}
		switch {
		case output.verbose && report.Result != nil:
			output.printFindings(report.Result.Findings, restInTable)
		case !*asJSON && report.Text() != "":
			output.printFindings(report.NewWarnings, restInTable)
		}
		return cmp.Or(err, printErr)
	}
	return cmd
}

// printRefresh prints what a refresh did, for a person.
func printRefresh(cmd *cobra.Command, output *verbosity, report *refresh.Report) error {
	printNotices(output.stderr(), report.Notices)
	w := output.stdout()
	if output.quiet && (report.Status == refresh.Held || len(report.Refused) > 0) {
		w = cmd.ErrOrStderr() // the reasons are part of the error
	}
	text := report.Text()
	if output.verbose && report.Status == refresh.Unchanged {
		text = fmt.Sprintf("Nothing has changed since the current run, %s.\n", store.Short(report.RunID))
	}
	if output.verbose && report.Status == refresh.Draft && text == "" {
		text = fmt.Sprintf("The draft %s still waits for approval.\n", store.Short(report.RunID))
	}
	_, err := fmt.Fprint(w, text)
	return err
}
