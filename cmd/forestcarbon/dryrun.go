package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
	"github.com/forestcarbon/forestcarbon/internal/run/runner"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// printDryRun shows what a run would do.
func printDryRun(cmd *cobra.Command, output *verbosity, plan *engine.Plan, options runner.Options, asJSON bool) error {
	if options.Tag != "" {
		if err := plan.Faults.Collect(store.CheckTag(options.Tag)); err != nil {
			return err
		}
	}
	p, err := history.Foresee(cmd.Context(), plan, options.Warehouse, options.Options)
	if err != nil {
		return err
	}
	if asJSON {
		return printJSON(cmd.OutOrStdout(), previewJSON(p))
	}
	return printPreview(output.stdout(), p)
}

func printPreview(out io.Writer, p *history.Preview) error {
	switch {
	case p.Current == "":
		fmt.Fprintln(out, "There is no current run yet.")
	case len(p.Changes) == 0:
		fmt.Fprintf(out, "Nothing has changed since the current run, %s.\n", store.Short(p.Current))
	default:
		fmt.Fprintf(out, "Changed since the current run, %s:\n", store.Short(p.Current))
	}
	for _, c := range p.Changes {
		fmt.Fprintln(out, " ", c)
	}
	fmt.Fprintln(out)
	w := render.NewWriter(out, render.Table, "stage", "plan", "because")
	computed := 0
	for _, step := range p.Steps {
		plan := "cached"
		if step.Computed > 0 {
			plan = "compute"
			computed++
		}
		if step.Computed > 0 && step.Batches > 1 {
			plan += fmt.Sprintf(" %d of %d batches", step.Computed, step.Batches)
		}
		w.Row(render.Text(step.Name), render.Text(plan), render.Text(step.Because))
	}
	err := w.Close()
	fmt.Fprintf(out, "\nA run would compute %d of %s. Nothing was written.\n",
		computed, render.Count(len(p.Steps), "stage"))
	return err
}
