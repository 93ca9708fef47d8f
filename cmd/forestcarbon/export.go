package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/app/export"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

func newExportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export TABLE|SQL",
		Short: "Write a table, a query or the UNFCCC tables to a file",
		Long: `Write a table, a view or the result of a SELECT as CSV, xlsx, Parquet or Arrow IPC.
The file's ending chooses the format. Numbers are exact, but for a spreadsheet's 15
digits. A table takes its units and meanings along in every format but CSV.

"forestcarbon export crt" writes the UNFCCC's reporting tables, and "export nid"
drafts the forest chapter of the inventory document.` + refHelp,
		Example: `  forestcarbon export budget -o budget.xlsx
  forestcarbon export "select * from soil where year >= 1990" -o soil.parquet
  forestcarbon export -f question.sql --run submission-2025 -o answer.arrow
  forestcarbon export crt -o crt.xlsx`,
		Args: cobra.MaximumNArgs(1),
	}
	cmd.AddCommand(newExportCRTCommand(), newExportNIDCommand(), newExportWarehouseCommand())
	warehouse := addWarehouseFlag(cmd)
	ref := warehouse.addRefFlag(cmd, "run", store.Current, "the run `REF` to export from")
	cmd.ValidArgsFunction = warehouse.completeTable(ref)
	file := cmd.Flags().StringP("file", "f", "", "read the SQL from `FILE`; - is standard input")
	output := cmd.Flags().StringP("output", "o", standardOutput, "the `FILE` to write; - is standard output")
	name := cmd.Flags().String("format", "",
		"the `FORMAT`, if not that of the file's ending: csv, xlsx, parquet or arrow")
	offerValues(cmd, "format", export.Formats()...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *name == "" && *output == standardOutput {
			*name = string(export.CSV)
		}
		format, err := export.FormatOf(*name, *output)
		if err != nil {
			return err
		}
		what, err := readSQL(cmd.InOrStdin(), *file, args)
		if err != nil {
			return err
		}
		s, err := warehouse.open()
		if err != nil {
			return err
		}
		return writeOutput(cmd, s, *output, func(w io.Writer) error {
			return export.Write(cmd.Context(), w, format, s, *ref, what)
		})
	}
	return cmd
}
