package main

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

func newRunsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "runs",
		Short: "List the stored runs",
		Long: `List the stored runs, the newest first, each with what changed since the one
computed before it. Times are in UTC. A run is current, previous or earlier, or
unpublished if it is a draft or was held back. The table runs has more, such as
each run's config.`,
		Example: `  forestcarbon runs
  forestcarbon runs --format json
  forestcarbon query "select config from runs where is_current"`,
		Args: cobra.NoArgs,
	}
	warehouse := addWarehouseFlag(cmd)
	format := addFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		s, err := warehouse.open()
		if err != nil {
			return err
		}
		log, logErr := s.Log()
		tags, tagsErr := s.Tags()
		runs, err := s.Runs()
		if err != nil {
			return err
		}
		ids, _ := s.RunIDs()
		if len(ids) > len(runs) {
			printNotices(cmd.ErrOrStderr(), []string{"some runs cannot be listed; " + store.Remedy})
		}
		w := render.NewWriter(cmd.OutOrStdout(), *format, "run_id", "name", "created", "status", "tags", "warnings",
			"changed")
		placeOf := store.Places(log, tags)
		for i, run := range slices.Backward(runs) {
			place := placeOf(run.ID)
			var changed []string
			if i > 0 {
				changed = changedNames(runs[i-1], run)
			}
			w.Row(runIDCell(*format, run.ID), render.Text(run.Name), timeCell(*format, run.Created),
				render.Text(place.Status), listCell(*format, place.Tags), render.Int(run.Warnings),
				listCell(*format, changed))
		}
		return cmp.Or(w.Close(), logErr, tagsErr)
	}
	return cmd
}

func changedNames(before, after manifest.Run) []string {
	changes, _ := history.Changes(before, after) // a list of runs is no place to fail
	list := make([]string, len(changes))
	for i, c := range changes {
		list[i] = c.Name
		if c.Kind == history.Program && !c.OfOtherProgram() {
			list[i] = "the program"
		}
	}
	return list
}
