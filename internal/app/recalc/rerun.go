package recalc

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// variant is the previous run's sources with some of the changes made.
type variant []history.Change

func (v variant) key() string {
	names := make([]string, len(v))
	for i, c := range v {
		names[i] = c.Kind + " " + c.Name
	}
	slices.Sort(names)
	return strings.Join(names, "\n")
}

// result is what a variant gave: a figure for each row of the comparison, or why not.
type result struct {
	values  []float64
	failure error
}

// rerunner computes variants in memory, each once.
type rerunner struct {
	*Comparison
	progress stage.Progress
	// changes counts all that a variant can hold. A variant of all is the latest run itself.
	changes int
	cache   *cache
	// outlines holds the variants that have been planned, and definitions their stages by id.
	outlines    map[string]outline
	definitions map[string]*stage.Stage
	// maxPlain is the most coalitions that are all left to the engine, and quickReruns counts those that were not.
	maxPlain, quickReruns int

	mutex   sync.Mutex
	results map[string]result
}

func newRerunner(c *Comparison, causes []Cause, progress stage.Progress) (*rerunner, error) {
	for _, run := range c.Pair.runs() { // damage must not pass for a variant that fails
		if _, err := history.Project(c.Pair.Store, run, nil); errors.Is(err, store.ErrDamaged) {
			return nil, err
		}
	}
	return &rerunner{
		Comparison:  c,
		progress:    progress,
		changes:     len(variantOf(causes)),
		cache:       newCache(c.Quantity.Table),
		outlines:    map[string]outline{},
		definitions: map[string]*stage.Stage{},
		maxPlain:    maxPlain,
		results:     map[string]result{},
	}, nil
}

func variantOf(causes []Cause) variant {
	var v variant
	for _, c := range causes {
		v = append(v, c.Changes...)
	}
	return v
}

// files returns the files that a variant reads.
func (r *rerunner) files(v variant) history.Files {
	var edited []manifest.File
	for _, change := range v {
		if change.Kind == history.File {
			edited = append(edited, manifest.File{Path: change.Name, SHA256: change.After})
		}
	}
	return history.Files{Store: r.Pair.Store, Kept: slices.Concat(edited, r.Pair.Previous.Files, r.Pair.Latest.Files)}
}

// plan plans a variant as far as the table that is compared.
func (r *rerunner) plan(v variant) (*engine.Plan, error) {
	base := r.Pair.Previous
	var set []string
	for _, change := range v {
		if change.Kind != history.File {
			set = append(set, change.Set())
		}
	}
	if len(v) == r.changes {
		base = r.Pair.Latest
		set = nil
	}
	p, err := project.Parse("the config of run "+store.Short(base.ID), []byte(base.Config), r.files(v),
		config.Overrides{Set: set})
	if err != nil {
		return nil, err
	}
	plan := p.Plan()
	return plan.Toward(r.Quantity.Table), plan.Faults.Err()
}

// run returns a variant's result. The error is an interruption.
func (r *rerunner) run(ctx context.Context, v variant) (result, error) {
	r.mutex.Lock()
	known, ok := r.results[v.key()]
	r.mutex.Unlock()
	if ok {
		return known, nil
	}
	values, failure := r.compute(ctx, v)
	if err := ctx.Err(); err != nil {
		return result{}, err
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.results[v.key()] = result{values, failure}
	return result{values, failure}, nil
}

func (r *rerunner) compute(ctx context.Context, v variant) ([]float64, error) {
	plan, err := r.plan(v)
	if err != nil {
		return nil, err
	}
	if len(plan.Stages) == 0 {
		return r.valuesOf(), nil
	}
	outcome, err := engine.Run(ctx, plan, r.cache, engine.Options{})
	if err != nil {
		return nil, err
	}
	t, err := outcome.Table(r.Quantity.Table)
	if err != nil {
		return nil, err
	}
	return r.valuesOf(t), nil
}

// valuesOf returns a figure for each row of the comparison, from the parts of a variant's table.
func (r *rerunner) valuesOf(parts ...table.Data) []float64 {
	sums := map[place]float64{}
	for _, part := range parts {
		r.Quantity.addTo(sums, part.Rows())
	}
	values := make([]float64, len(r.Rows))
	for i, row := range r.Rows {
		values[i] = valueAt(sums, row.place())
	}
	return values
}

// runAll runs variants, several at a time, and returns the position of the first that
// fails, or -1. It may leave later ones undone.
func (r *rerunner) runAll(ctx context.Context, variants []variant) (int, error) {
	results := make([]result, len(variants))
	group, stopped := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	failed := errors.New("a variant failed")
	for i, v := range variants {
		if stopped.Err() != nil {
			break
		}
		group.Go(func() (err error) {
			results[i], err = r.run(ctx, v)
			if results[i].failure != nil {
				return failed
			}
			return err
		})
		if r.progress != nil {
			r.progress("reruns", i+1, len(variants))
		}
	}
	_ = group.Wait() // the results and the context tell
	return slices.IndexFunc(results, func(r result) bool { return r.failure != nil }), ctx.Err()
}

// done returns the result of a variant that has been run.
func (r *rerunner) done(v variant) result { return r.results[v.key()] }

// firstLine shortens a list of faults to its first.
func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}
