package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/app/refresh"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

func newRunCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run",
		Short: "Compute the stages of a config and publish the result",
		Long: `Compute the stages that a config lists and publish them as the warehouse's
current run. A stage whose settings, inputs and code are unchanged is not
computed again. Earlier runs stay as they are.

With --draft, or where refresh.require_approval is set, the run is stored for
query, diff and report, and "forestcarbon publish" makes it current.

The result goes to standard output. Standard error then gets what most limits
trust in it, and a line for each kind of warning that a figure may be wrong.`,
		Example: `  forestcarbon run --example liski2006
  forestcarbon run --country Germany
  forestcarbon run -c mycountry/forestcarbon.yaml --tag submission-2026
  forestcarbon run --draft --tag what-if --set stages.biomass.carbon_fraction=0.47
  forestcarbon run --example liski2006 --set stages.litter.stem_removed=0.88 --dry-run
  forestcarbon run --from submission-2026 --set stages.biomass.factors=finland_nfi10`,
		Args: cobra.NoArgs,
	}
	source := addProjectFlags(cmd)
	warehouse := addWarehouseFlag(cmd)
	var options refresh.Options
	var asJSON bool
	cmd.Flags().StringVar(&options.Tag, "tag", "", "pin the run under the tag `NAME`")
	cmd.Flags().BoolVar(&options.Draft, "draft", false, "store the run, and leave the current one")
	addRecordFlags(cmd, &options.Record)
	addWaitFlag(cmd, &options.Wait)
	addThreadsFlag(cmd, &options.Threads)
	executor := addExecutorFlags(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the result as JSON, even with --quiet")
	output := addVerbosityFlags(cmd)
	dryRun := cmd.Flags().Bool("dry-run", false, "show what changed and which stages would be computed; write nothing")
	from := warehouse.addRefFlag(cmd, "from", "",
		"use the config and inputs that the warehouse keeps for the run `REF`")
	cmd.MarkFlagsMutuallyExclusive("from", "config", "example", "country")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		p, dir, err := openProject(cmd.Context(), source, warehouse, *from)
		if err != nil {
			return err
		}
		options.Warehouse = dir
		if *dryRun {
			return printDryRun(cmd, output, p.Plan(), options.Options, asJSON)
		}
		options.Executor, err = executor.executor(cmd, output.stderr())
		if err != nil {
			return err
		}
		home, err := source.homeOf(p, dir, *from != "")
		if err != nil {
			return err
		}
		var erase func()
		options.Progress, erase = newProgress(output.stderr())
		options.Stderr = cmd.ErrOrStderr()
		options.HookOutput = output.stderr()
		end := options.Progress.Step("reading the files")
		plan := p.Plan()
		end()
		report, failure := refresh.Compute(cmd.Context(), plan, home, options)
		erase()
		printNotices(output.stderr(), report.Notices)
		switch report.Status {
		case refresh.Held:
			return errors.Join(printHeld(cmd, report, asJSON, dir), failure)
		case refresh.Failed, refresh.Busy, refresh.Unavailable:
			return failure
		}
		return cmp.Or(failure, printRun(cmd, output, p.Config, report, asJSON, dir))
	}
	return cmd
}

// printRun prints a run that was published or kept as a draft, and its findings.
func printRun(
	cmd *cobra.Command, output *verbosity, cfg *config.Config, report *refresh.Report, asJSON bool, warehouse string,
) (err error) {
	if asJSON {
		err = printJSON(cmd.OutOrStdout(), reportJSON(report))
	} else {
		err = printSummary(cmd.Context(), output.stdout(), cfg, report, warehouse)
	}
	if !asJSON || output.verbose { // the JSON has the warnings
		output.printFindings(report.Result.Findings, restInTable)
	}
	return err
}

// printHeld says why a run was held back.
func printHeld(cmd *cobra.Command, report *refresh.Report, asJSON bool, warehouse string) error {
	w := cmd.ErrOrStderr()
	fmt.Fprintf(w, "Run %s is stored, and held back:\n", store.Short(report.RunID))
	for _, reason := range report.Reasons {
		fmt.Fprintln(w, " ", reason)
	}
	fmt.Fprintf(w, "To accept it: %s --force%s\n", refresh.PublishCommand(report.RunID), flagForWarehouse(warehouse))
	if !asJSON {
		return nil
	}
	out := reportJSON(report)
	out.Held = report.Reasons
	return printJSON(cmd.OutOrStdout(), out)
}
