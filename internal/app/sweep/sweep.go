// Package sweep runs the combinations of a few settings as drafts, and sets a figure of each side by side.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/app/refresh"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/internal/run/runner"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// Options says what to vary and what to show.
type Options struct {
	runner.Options
	// Vary holds KEY=V1,V2 for each key.
	Vary []string
	// Quantity is a column of national_budget, and Year its year; 0 means each run's last.
	Quantity string
	Year     int
}

// Result has a row for each combination that was stored.
type Result struct {
	Keys      []string
	Rows      []Row
	Warehouse string
	// Notices are warnings about the warehouse.
	Notices []string
}

// Row is the run of one combination.
type Row struct {
	// Values has one for each key.
	Values []string
	RunID  string
	// Figure is the quantity in Year, and Mean its mean over the years that have it. Either may be NULL.
	Year         int
	Figure, Mean float64
	// Computed counts the stages that no earlier run had.
	Computed, Warnings int
	// Failed lists the SQL tests that the run fails.
	Failed []string
}

// Opener returns the project with some KEY=VALUE pairs laid over it, and its warehouse.
type Opener func(set []string) (p *project.Project, warehouse string, err error)

// Run stores a draft for each combination. It reads every config first, so that a wrong value is found
// before any work. A combination that gives no run, or fails a test, does not stop the others.
func Run(ctx context.Context, open Opener, options Options) (result Result, err error) {
	if err := checkQuantity(options.Quantity); err != nil {
		return result, err
	}
	keys, combinations, err := grid(options.Vary)
	if err != nil {
		return result, err
	}
	result.Keys = keys
	projects := make([]*project.Project, len(combinations))
	for i, values := range combinations {
		projects[i], result.Warehouse, err = open(pairs(keys, values))
		if err != nil {
			return result, err
		}
		if err := blameVary(projects[i].Faults, keys).Err(); err != nil {
			return result, err
		}
		if err := refresh.Supply(ctx, projects[i], result.Warehouse, projects[:i]...); err != nil {
			return result, err
		}
	}

	s, err := store.Lock(ctx, result.Warehouse, options.Wait)
	if err != nil {
		return result, err
	}
	defer func() { err = errors.Join(err, s.Close()) }()
	options.Warehouse = result.Warehouse
	options.Locked = s
	options.Draft = true
	options.LeaveCatalog = true
	var failures []error
	for i, p := range projects {
		err := result.add(ctx, p, combinations[i], options)
		if err != nil {
			set := strings.Join(pairs(keys, combinations[i]), ", ")
			failures = append(failures, fmt.Errorf("with %s: %w", set, err))
		}
		if err != nil && fault.Of(err) == nil && !errors.Is(err, runner.ErrHeld) {
			return result, errors.Join(failures...)
		}
	}
	notes, err := catalog.Refresh(ctx, s)
	result.Notices = append(result.Notices, notes...)
	return result, errors.Join(append(failures, err)...)
}

func pairs(keys, values []string) []string {
	set := make([]string, len(keys))
	for i, key := range keys {
		set[i] = key + "=" + values[i]
	}
	return set
}

// blameVary names the flag that gave a faulty value.
func blameVary(faults fault.List, keys []string) fault.List {
	for i, f := range faults {
		if f.File == "--set" && slices.Contains(keys, f.Column) {
			faults[i].File = "--vary"
		}
	}
	return faults
}

func checkQuantity(name string) error {
	var names []string
	for _, c := range schemas.Named("national_budget").Columns {
		if c.Type == schemas.Number {
			names = append(names, c.Name)
		}
	}
	if slices.Contains(names, name) {
		return nil
	}
	return fault.Newf("national_budget has no quantity %q", name).WithHint("%s", fault.Suggest(name, names))
}

// add stores one combination's draft, and gives it a row.
func (r *Result) add(ctx context.Context, p *project.Project, values []string, options Options) error {
	report, failure := refresh.Compute(ctx, p.Plan(), p, refresh.Options{Options: options.Options})
	r.Notices = append(r.Notices, report.Notices...)
	if failure != nil && report.Status != refresh.Held {
		return failure
	}
	row := Row{
		Values:   values,
		RunID:    report.RunID,
		Year:     options.Year,
		Figure:   table.Null(),
		Mean:     table.Null(),
		Warnings: report.Result.Manifest.Warnings,
		Failed:   report.Reasons,
	}
	for _, step := range report.Result.Steps {
		row.Computed += min(step.Computed, 1)
	}
	budget, err := report.Result.Table("national_budget")
	if err != nil {
		return err
	}
	if budget != nil {
		row.read(budget, options.Quantity)
	}
	r.Rows = append(r.Rows, row)
	return failure
}

// read takes the row's figures from its national budget.
func (r *Row) read(budget *table.Table, quantity string) {
	years := budget.Ints("year")
	if r.Year == 0 && len(years) > 0 {
		r.Year = int(slices.Max(years))
	}
	var sum, count float64
	for i, figure := range budget.Floats(quantity) {
		if int(years[i]) == r.Year {
			r.Figure = figure
		}
		if !table.IsNull(figure) {
			sum += figure
			count++
			r.Mean = sum / count
		}
	}
}
