package main

import (
	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/base/render"
)

func newPublicationsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "publications",
		Short: "List every change of the current run",
		Long: `List every change of the current run, the latest first: when, by whom, why, by
which command, and in spite of which failed gates. Times are in UTC. gc removes
nothing from this record. SQL has it as the table publications.`,
		Example: `  forestcarbon publications
  forestcarbon query "from publications where action = 'publish'"`,
		Args: cobra.NoArgs,
	}
	warehouse := addWarehouseFlag(cmd)
	format := addFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		s, err := warehouse.open()
		if err != nil {
			return err
		}
		log, err := s.Log()
		if err != nil {
			return err
		}
		w := render.NewWriter(cmd.OutOrStdout(), *format,
			"run_id", "published_at", "published_by", "note", "action", "accepted")
		text := render.Optional
		if *format == render.Table {
			text = render.Text
		}
		for _, p := range log {
			w.Row(runIDCell(*format, p.Run), timeCell(*format, p.At), text(p.By), text(p.Note), text(p.Action),
				listCell(*format, p.Accepted))
		}
		return w.Close()
	}
	return cmd
}
