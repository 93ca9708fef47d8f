package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/app/export"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

func newExportWarehouseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "warehouse",
		Short: "Write all tables of a run to one DuckDB file, or to a folder of Parquet",
		Long: `Write every table and view of a run where it needs neither forestcarbon nor the
warehouse, and can be moved or sent.

FILE.duckdb holds real tables, with their comments and the views over them. DIR/
gets a file NAME.parquet for each table and view, and catalog.sql, which gives
DuckDB their names and comments. An earlier export is replaced whole.` + refHelp,
		Example: `  forestcarbon export warehouse -o forest.duckdb
  forestcarbon export warehouse --run submission-2025 -o parquet/
  forestcarbon export warehouse --history -o all-runs.duckdb`,
		Args: cobra.NoArgs,
	}
	warehouse := addWarehouseFlag(cmd)
	ref := warehouse.addRefFlag(cmd, "run", store.Current, "the run `REF` to export")
	output := cmd.Flags().StringP("output", "o", "", "the `PATH` to write: FILE.duckdb, or DIR/ for Parquet")
	history := cmd.Flags().Bool("history", false, "take every other run along, in the schema history")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *output == "" || *output == standardOutput {
			return fault.Newf("there is nowhere to write to").WithHint("give -o FILE.duckdb or -o DIR/")
		}
		s, err := warehouse.open()
		if err != nil {
			return err
		}
		if err := s.CheckExport(*output); err != nil {
			return err
		}
		tables, err := catalog.CopyOf(s, *ref, *history)
		if err != nil {
			return err
		}
		if err := export.Warehouse(tables, *output); err != nil {
			return err
		}
		fmt.Fprintf(cmd.ErrOrStderr(), "wrote %s, with %s and views of run %s\n",
			*output, render.Count(len(tables.Relations), "table"), store.Short(tables.Run.ID))
		return nil
	}
	return cmd
}
