package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/app/sqlshell"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

func newQueryCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "query [SQL]",
		Short: "Ask the warehouse a question in SQL",
		Long: `Run one SELECT, in DuckDB's SQL, on the tables of a run. The schema history has
the same tables for all runs. "forestcarbon tables" lists what there is.

The SQL is the argument, or comes from --file or standard input. With none, on a
terminal, this is a shell with history and completion. EXPLAIN shows a query's
plan. A query cannot alter the warehouse, read other files or reach the network.` + refHelp,
		Example: `  forestcarbon query "select * from national_budget where year in (1922, 2004)"
  forestcarbon query --run submission-2025 --format csv "from budget" > budget.csv
  forestcarbon query -f question.sql --format markdown
  forestcarbon query --param year=2004 'from national_co2 where year = $year'
  echo "select run_id, net_co2_t from history.national_budget where year = 2004" | forestcarbon query`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	warehouse := addWarehouseFlag(cmd)
	format := addFormatFlag(cmd)
	ref := warehouse.addRefFlag(cmd, "run", store.Current, "the run `REF` behind the plain table names")
	file := cmd.Flags().StringP("file", "f", "", "read the SQL from `FILE`; - is standard input")
	parameters := cmd.Flags().StringArrayP("param", "p", nil,
		"give $NAME a value, as `NAME=VALUE`; the first ? is $1. It stays a value, whatever it holds")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		values, err := parseParameters(*parameters)
		if err != nil {
			return err
		}
		if len(args) == 0 && *file == "" && isTerminal(cmd.InOrStdin()) && isTerminal(cmd.OutOrStdout()) {
			return runShell(cmd, warehouse, *ref, *format, values)
		}
		query, err := readSQL(cmd.InOrStdin(), *file, args)
		if err != nil {
			return err
		}
		s, err := warehouse.open()
		if err != nil {
			return err
		}
		return printQuery(cmd.Context(), cmd, s, *ref, query, *format, values)
	}
	return cmd
}

func parseParameters(pairs []string) (map[string]string, error) {
	values := map[string]string{}
	for _, pair := range pairs {
		name, value, found := strings.Cut(pair, "=")
		name = strings.ToLower(strings.TrimPrefix(name, "$"))
		if !found || name == "" {
			return nil, fault.Newf("--param %s names no parameter", pair).
				WithHint("write it as year=2020 for $year, or as 1=2020 for the first ?")
		}
		if _, given := values[name]; given {
			return nil, fault.Newf("the parameter $%s is given twice", name).WithHint("give it once")
		}
		values[name] = value
	}
	return values, nil
}

func printQuery(
	ctx context.Context, cmd *cobra.Command, s *store.Store, ref, query string, format render.Format,
	parameters map[string]string,
) error {
	args, err := catalog.Bind(query, parameters)
	if err != nil {
		return err
	}
	rows, err := catalog.Query(ctx, s, ref, query, args...)
	if err != nil {
		return err
	}
	printNotices(cmd.ErrOrStderr(), rows.Warnings)
	return errors.Join(rows.Print(cmd.OutOrStdout(), format), rows.Close())
}

// runShell serves one run throughout, whatever is published meanwhile. It holds the warehouse only
// during a query, so that an open shell does not keep gc away.
func runShell(
	cmd *cobra.Command, warehouse *warehouseFlag, ref string, format render.Format, parameters map[string]string,
) error {
	dir, err := warehouse.dir()
	if err != nil {
		return err
	}
	s, err := store.Open(dir)
	if err != nil {
		return err
	}
	run, err := s.Resolve(ref)
	if err != nil {
		return err
	}
	relations, err := catalog.Relations(s, run.ID)
	if err != nil {
		return err
	}

	shell := &sqlshell.Shell{Out: cmd.OutOrStdout(), Err: cmd.ErrOrStderr(), Format: format, Relations: relations}
	if cache, err := os.UserCacheDir(); err == nil {
		shell.HistoryFile = filepath.Join(cache, "forestcarbon", "query_history")
	}
	shell.Query = func(ctx context.Context, query string, format render.Format) error {
		pinned, err := store.Pin(dir)
		if err != nil {
			return err
		}
		return errors.Join(printQuery(ctx, cmd, pinned, run.ID, query, format, parameters), pinned.Close())
	}
	shell.Describe = func(name string, format render.Format) error {
		return describeTables(cmd.OutOrStdout(), format, relations, name)
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "This is run %s in %s.\n", store.Short(run.ID), dir)
	return shell.Run(cmd.Context())
}

// readSQL returns the query of a command line. An argument that is one word
// ending in .sql names a file.
func readSQL(stdin io.Reader, file string, args []string) (string, error) {
	if len(args) == 1 {
		namesFile := strings.HasSuffix(args[0], ".sql") && !strings.ContainsAny(args[0], " \t\n")
		switch {
		case file != "":
			return "", fault.Newf("the SQL is given twice").WithHint("leave out the argument or --file")
		case args[0] != "-" && !namesFile:
			return args[0], nil
		}
		file = args[0]
	}
	var text []byte
	var err error
	switch {
	case file != "" && file != "-":
		named, err := readNamed(file)
		if err != nil {
			return "", err
		}
		text = named.Data
	case file == "-" || !isTerminal(stdin):
		text, err = io.ReadAll(stdin)
		if err != nil {
			return "", err
		}
	}

	if file == "" || file == "-" {
		file = "standard input"
	}
	query, err := catalog.Decode(file, text)
	if err != nil || strings.TrimSpace(query) != "" {
		return query, err
	}
	return "", fault.Newf("there is no SQL to run").
		WithHint(`give it in quotes, as in: forestcarbon query "select * from national_budget"`)
}
