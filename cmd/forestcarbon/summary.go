package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/app/refresh"
	"github.com/forestcarbon/forestcarbon/internal/base/render"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/run/runner"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// printSummary prints, for a forester, what the run found and where it is.
func printSummary(
	ctx context.Context, w io.Writer, cfg *config.Config, report *refresh.Report, warehouse string,
) error {
	result := report.Result
	computed := 0
	for _, step := range result.Steps {
		if step.Computed > 0 {
			computed++
		}
	}
	fmt.Fprintf(w, "%s: run %s, %s (%s computed, %d cached)\n", cmp.Or(cfg.Name, "forestcarbon"),
		store.Short(result.Manifest.ID), report.Status, render.Count(computed, "stage"), len(result.Steps)-computed)
	if cfg.Land != "" {
		fmt.Fprintln(w, "Land:", cfg.Land)
	}

	query, err := printResult(w, cfg, result)
	if err != nil {
		return err
	}

	flag := flagForWarehouse(warehouse)
	if err := printTrust(ctx, w, result, flag); err != nil {
		return err
	}

	notes := len(result.Findings) - result.Manifest.Warnings
	fmt.Fprintf(w, "\n%s and %s, in the table findings\n",
		render.Count(result.Manifest.Warnings, "warning"), render.Count(notes, "note"))
	if report.Status == refresh.Draft {
		printDraft(w, report, flag, query)
		return nil
	}
	fmt.Fprintln(w, "Warehouse:", filepath.Join(result.Warehouse, catalog.File))
	for _, made := range result.Manifest.Made {
		fmt.Fprintln(w, "Map:", filepath.Join(result.Warehouse, store.MapsDir, made.Path))
	}
	fmt.Fprintf(w, "Try: forestcarbon query%s %q\n", flag, query)
	return nil
}

// printResult prints the chief figures of what the run has, and returns a query that shows more of them.
func printResult(w io.Writer, cfg *config.Config, result *runner.Result) (query string, err error) {
	estimates, err := result.Table("plot_estimates")
	if err != nil {
		return "", err
	}
	printPlotEstimates(w, estimates)

	national, err := result.Table("national_budget")
	switch {
	case err != nil:
		return "", err
	case national != nil:
		return budgetQuery(result), printForest(w, cfg, result, national)
	case result.Manifest.Tables["wood_products"] != nil:
		query = "select * from wood_products order by year desc, product limit 9"
		return query, printWoodProducts(w, result, cfg.Years.Last)
	case estimates != nil:
		return "select * from plot_estimates where domain = 'all'", nil
	}
	return fmt.Sprintf("select * from %s limit 10", printTables(w, result)), nil
}

// printForest prints the budget, the wood products if they are from statistics, and the intervals.
func printForest(w io.Writer, cfg *config.Config, result *runner.Result, national *table.Table) error {
	emissions, err := result.Table("emission_subtotals")
	if err != nil {
		return err
	}
	soil, err := soilPoolsOf(result)
	if err != nil {
		return err
	}
	printBudget(w, national, emissions, soil)
	if result.Manifest.Tables["wood_production"] != nil && result.Manifest.Tables["wood_products"] != nil {
		if err := printWoodProducts(w, result, cfg.Years.Last); err != nil {
			return err
		}
	}
	return printInterval(w, cfg, result, soil)
}

// budgetQuery selects what a run with a budget is most likely to have been made for.
func budgetQuery(result *runner.Result) string {
	for _, name := range []string{"satellite_check", "needle_turnover", "understorey_fit"} {
		if result.Manifest.Tables[name] != nil {
			return "select * from " + name
		}
	}
	return "select * from national_budget order by year desc limit 5"
}

// printDraft says how to review a draft and publish it.
func printDraft(w io.Writer, report *refresh.Report, flag, query string) {
	id := store.Short(report.RunID)
	why := "This is a draft"
	if report.NeedsApproval {
		why = "This warehouse demands approval (refresh.require_approval), so this is a draft"
	}
	fmt.Fprintf(w, "%s, and the current run stays. To review it:\n", why)
	fmt.Fprintf(w, "  forestcarbon query%s --run %s %q\n", flag, id, query)
	fmt.Fprintf(w, "  forestcarbon diff%s current %s\n", flag, id)
	fmt.Fprintf(w, "  forestcarbon report%s --run %s -o draft.html\n", flag, id)
	fmt.Fprintf(w, "To publish it: %s%s\n", refresh.PublishCommand(id), flag)
}

// printTables lists what a run without a budget computed, and returns the name
// of the last stage's first table.
func printTables(w io.Writer, result *runner.Result) string {
	name := "findings"
	fmt.Fprintln(w)
	for _, step := range result.Steps {
		name = step.Table
		fmt.Fprintf(w, "  %-24s %s\n", name, render.Count(step.Rows, "row"))
	}
	return name
}
