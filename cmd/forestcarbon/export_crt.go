package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/app/crt"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/input/read"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// yearMark in a file's name asks for a workbook a year.
const yearMark = "{year}"

type crtOptions struct {
	crt.Options
	output, years, identifiers, totals, exported string
	against                                      []string
	template                                     bool
	// previousFiles lists the workbooks that against names.
	previousFiles []string
}

func newExportCRTCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "crt",
		Short: "Write the UNFCCC's common reporting tables for forest land",
		Long: `Write the tables that forest land touches for each year, in the official layout,
units and signs: 4, 4.1, 4.A to 4.F, 4(I) to 4(IV), 4.G, 8, 9 and 10. What the run
does not estimate gets a notation key, never 0. --against gives Table 8 the previous
submission: a run, or official workbooks as a file, folder, zip archive or pattern.

With --identifiers, write instead the text that feeds the UNFCCC's tool: a series
a line, under the identifier that your map gives it. With --fill as well, write a
copy of the JSON file that the tool exported, with those series in it. Neither has
been tried against the tool. --template writes a map to fill in.` + refHelp,
		Example: `  forestcarbon export crt -o crt.xlsx
  forestcarbon export crt --years 2023 --against submission-2025 -o crt.xlsx
  forestcarbon export crt --against FIN-CRT-2025.zip -o crt.xlsx
  forestcarbon export crt --country Finland -o "FIN-CRT-{year}.xlsx"
  forestcarbon export crt --template -o identifiers.csv
  forestcarbon export crt --identifiers identifiers.csv -o series.txt
  forestcarbon export crt --identifiers identifiers.csv --fill exported.json -o filled.json`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	warehouse := addWarehouseFlag(cmd)
	o := &crtOptions{}
	flags := cmd.Flags()
	run := warehouse.addRefFlag(cmd, "run", store.Current, "the run `REF` to report")
	flags.StringArrayVar(&o.against, "against", nil,
		"the previous submission for Table 8: a run `REF`, or official workbooks, for which the flag may be repeated")
	_ = cmd.RegisterFlagCompletionFunc("against",
		func(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
			refs, _ := warehouse.completeRef(cmd, args, typed)
			return refs, cobra.ShellCompDirectiveDefault
		})
	flags.StringVarP(&o.output, "output", "o", "",
		"the `FILE` to write; with {year} in its name, a workbook for each year")
	flags.StringVar(&o.years, "years", "", "the `YEARS`, such as 2023 or 1990-2023 (default from 1990 to the last)")
	flags.BoolVar(&o.National, "national", false, "leave out the rows of the regions")
	flags.StringVar(&o.Country, "country", "", "the country's `NAME` on each sheet (default the config's name)")
	flags.StringVar(&o.Submission, "submission", "", "the submission's `NAME` on each sheet (default the run's id)")
	flags.StringVar(&o.totals, "totals", "",
		"a `FILE` of year and total_co2_eq_kt, the national total with LULUCF, for Table 8")
	flags.StringVar(&o.identifiers, "identifiers", "", "write the series that this map `FILE` names, as text")
	flags.StringVar(&o.exported, "fill", "",
		"set the series of --identifiers in a copy of this JSON `FILE` of the UNFCCC's tool")
	flags.BoolVar(&o.template, "template", false, "write a map of identifiers to fill in")
	_ = cmd.MarkFlagRequired("output")
	cmd.MarkFlagsMutuallyExclusive("against", "identifiers", "template")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		o.Run = *run
		if err := o.check(cmd); err != nil {
			return err
		}
		s, err := warehouse.open()
		if err != nil {
			return err
		}
		if err := o.findPrevious(s); err != nil {
			return err
		}
		tables, err := crt.Fill(cmd.Context(), s, o.Options)
		if err != nil {
			return err
		}
		if err := o.checkInputsStay(tables.Years); err != nil {
			return err
		}
		printNotices(cmd.ErrOrStderr(), tables.Notices)
		printNotes(cmd.ErrOrStderr(), tables.Remarks)
		return o.write(cmd, s, tables)
	}
	return cmd
}

func (o *crtOptions) check(cmd *cobra.Command) (err error) {
	workbook := strings.EqualFold(filepath.Ext(o.output), ".xlsx")
	text := o.template || o.identifiers != ""
	switch {
	case o.exported != "" && o.identifiers == "":
		return fault.Newf("--fill needs to know which series each identifier stands for").
			WithHint("give --identifiers as well; --template writes a map to fill in")
	case text && workbook:
		return fault.Newf("--template and --identifiers write text, not a workbook").
			WithHint("give -o a name such as identifiers.csv or series.txt")
	case !text && !workbook && o.output != standardOutput:
		return fault.Newf("%s is no name for a workbook", o.output).
			WithHint("end it in .xlsx, or give --identifiers for the series as text")
	case o.totals != "" && o.against == nil:
		return fault.Newf("--totals is for Table 8").WithHint("give --against as well")
	}
	if o.totals != "" {
		file, err := readNamed(o.totals)
		if err != nil {
			return err
		}
		totals, notes, err := crt.ReadTotals(file)
		printReaderFindings(cmd.ErrOrStderr(), notes)
		if err != nil {
			return err
		}
		o.Totals = totals
	}
	if o.years != "" {
		o.Years, err = parseYears(o.years)
	}
	return err
}

// outputOf returns the name of a year's workbook.
func (o *crtOptions) outputOf(year int) string {
	return strings.ReplaceAll(o.output, yearMark, strconv.Itoa(year))
}

// checkInputsStay refuses, before anything is written, to replace a file that the command reads.
func (o *crtOptions) checkInputsStay(years table.Span) error {
	if o.output == standardOutput {
		return nil
	}
	outputs := []string{o.output}
	for year := years.First; year <= years.Last; year++ {
		outputs = append(outputs, o.outputOf(year))
	}
	for _, input := range slices.Concat([]string{o.identifiers, o.exported, o.totals}, o.previousFiles) {
		if input != "" && slices.ContainsFunc(outputs, func(output string) bool { return samePath(input, output) }) {
			return fault.Newf("the output would replace %s, which this command reads", input).
				WithHint("give -o another name")
		}
	}
	return nil
}

func (o *crtOptions) write(cmd *cobra.Command, s *store.Store, tables *crt.Tables) error {
	switch {
	case o.template:
		if info, err := os.Stat(o.output); err == nil && info.Mode().IsRegular() {
			return fault.Newf("%s exists, and may hold your identifiers", o.output).
				WithHint("remove it, or give -o another name")
		}
		return writeOutput(cmd, s, o.output, tables.WriteTemplate)
	case o.identifiers != "":
		identifiers, err := readNamed(o.identifiers)
		if err != nil {
			return err
		}
		if o.exported != "" {
			return o.fillExported(cmd, s, tables, identifiers)
		}
		return writeOutput(cmd, s, o.output, func(w io.Writer) error {
			notes, err := tables.WriteSeries(w, identifiers)
			printReaderFindings(cmd.ErrOrStderr(), notes)
			return err
		})
	case !strings.Contains(o.output, yearMark):
		return writeOutput(cmd, s, o.output, func(w io.Writer) error { return tables.WriteWorkbook(w, tables.Years) })
	}
	for year := tables.Years.First; year <= tables.Years.Last; year++ {
		err := writeOutput(cmd, s, o.outputOf(year), func(w io.Writer) error {
			return tables.WriteWorkbook(w, table.Span{First: year, Last: year})
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (o *crtOptions) fillExported(cmd *cobra.Command, s *store.Store, tables *crt.Tables, identifiers read.File) error {
	exported, err := readNamed(o.exported)
	if err != nil {
		return err
	}
	return writeOutput(cmd, s, o.output, func(w io.Writer) error {
		filling, err := tables.FillExchangeFile(w, exported, identifiers)
		printReaderFindings(cmd.ErrOrStderr(), filling.Findings)
		if err == nil {
			printNotices(cmd.ErrOrStderr(), append(filling.Notices, crt.Untried))
			fmt.Fprintln(cmd.ErrOrStderr(), "set", render.Count(filling.Values, "value"))
		}
		return err
	})
}
