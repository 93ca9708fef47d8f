// Package pipelines loads a config and runs it into a warehouse, as the command
// forestcarbon run does. Package warehouse reads the result.
package pipelines

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/app/refresh"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/internal/run/runner"
)

// Pipeline is a config with the files that it names.
type Pipeline struct{ project *project.Project }

// Open loads a config file. Faults of its keys and values are reported by Check
// and Run, together with those of the inputs.
func Open(path string, overrides config.Overrides) (*Pipeline, error) {
	return wrap(project.Open(path, overrides))
}

// Country loads the bundled statistics of a country, by its ISO3 code or its name.
func Country(name string, overrides config.Overrides) (*Pipeline, error) {
	return wrap(project.Country(name, overrides))
}

// Example loads a bundled pipeline, such as liski2006.
func Example(name string, overrides config.Overrides) (*Pipeline, error) {
	return wrap(project.Example(name, overrides))
}

func wrap(p *project.Project, err error) (*Pipeline, error) {
	if err != nil {
		return nil, err
	}
	return &Pipeline{project: p}, nil
}

// IsBadInput reports whether an error lists faults of the config or the inputs,
// a line each.
func IsBadInput(err error) bool { return fault.Of(err) != nil }

// Check runs the stages in memory and returns every fault at once.
func (p *Pipeline) Check(ctx context.Context) error {
	if err := refresh.Supply(ctx, p.project, p.project.Warehouse("")); err != nil {
		return err
	}
	_, err := p.project.Check(ctx)
	return err
}

// Options says where and how to run. The zero value is what the command does
// without flags.
type Options struct {
	// Warehouse is the warehouse's folder; empty means the config's, or else ./out.
	Warehouse string
	// Tag, if set, pins the run.
	Tag string
	// Draft stores the run, and leaves the current one.
	Draft bool
	// Wait is how long to wait for another writer before warehouse.ErrBusy.
	Wait time.Duration
	// Threads bounds the cores in use; 0 means all. It does not change the numbers.
	Threads int
}

// Result describes a stored run.
type Result struct {
	RunID string
	// Changed reports whether the current run is now another than before.
	Changed bool
	// Draft reports whether the run waits to be published.
	Draft    bool
	Warnings []string
	Stages   []Stage
}

// Stage says what became of one stage.
type Stage struct {
	Name string
	// Status is computed or cached.
	Status  string
	Rows    int
	Seconds float64
}

// Run computes the stages that the warehouse does not hold yet, and makes the run
// its current one, unless it is a draft or the warehouse demands approval. It then calls
// the config's on_change. If only that fails, there is a result beside the error. On any
// other error the current run stays as it was.
func (p *Pipeline) Run(ctx context.Context, options Options) (*Result, error) {
	dir := p.project.Warehouse(options.Warehouse)
	if err := refresh.Supply(ctx, p.project, dir); err != nil {
		return nil, err
	}
	report, err := refresh.Compute(ctx, p.project.Plan(), p.project, refresh.Options{
		Options: runner.Options{
			Options:   engine.Options{Threads: options.Threads},
			Warehouse: dir,
			Tag:       options.Tag,
			Wait:      options.Wait,
			Draft:     options.Draft,
		},
	})
	switch report.Status {
	case refresh.Held:
		return nil, fmt.Errorf("%w: %s", err, strings.Join(report.Reasons, "; "))
	case refresh.Failed, refresh.Busy, refresh.Unavailable:
		return nil, err
	}
	stored := report.Result
	result := &Result{
		RunID:    stored.Manifest.ID,
		Changed:  stored.Changed,
		Draft:    report.Status == refresh.Draft,
		Warnings: append(stored.Warnings(), report.Notices...),
	}
	for _, step := range stored.Steps {
		result.Stages = append(result.Stages, Stage{
			Name:    step.Name,
			Status:  step.Status(),
			Rows:    step.Rows,
			Seconds: step.Spent.Seconds(),
		})
	}
	return result, err
}
