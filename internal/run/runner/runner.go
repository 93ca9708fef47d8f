// Package runner runs a plan into a warehouse and publishes it.
package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/user"
	"strconv"
	"time"

	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/run/history"
	"github.com/forestcarbon/forestcarbon/internal/run/sqlmodel"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// ErrHeld means that a run was stored but a quality gate kept it from becoming current.
var ErrHeld = errors.New("held back by a quality gate")

// ErrKeepCurrent is what a Gate returns to leave a sound run unpublished, as a draft. Run does not return it.
var ErrKeepCurrent = errors.New("the current run stays")

// Options says where and how to run.
type Options struct {
	engine.Options
	Warehouse string
	// Locked, if set, is that warehouse, whose lock the caller holds.
	Locked *store.Store
	// Tag, if set, pins the run.
	Tag string
	// Draft stores the run, and leaves the current one.
	Draft bool
	// Record says who publishes the run, why, and by which command.
	Record store.Publication
	// Wait is how long to wait for another writer.
	Wait time.Duration
	// LeaveCatalog leaves it to the caller to show an unpublished run in the catalog.
	LeaveCatalog bool
	// Executor, if set, has the batches and the draws computed by other processes.
	Executor Executor
	// Gate sees the run once it is stored. An error keeps the run from being
	// published, and is returned beside the result. The default runs its SQL tests.
	Gate func(context.Context, *store.Store, *engine.Outcome) error
}

// Result is a stored run.
type Result struct {
	*engine.Outcome
	// Changed reports whether the current run is now another than before.
	Changed bool
	// Warehouse is the warehouse's absolute path.
	Warehouse string
	// Notices are warnings about the warehouse, which are no part of the run.
	Notices []string
}

// Run computes what the warehouse lacks, stores the run and makes it current.
func Run(ctx context.Context, plan *engine.Plan, options Options) (result *Result, err error) {
	if options.Tag != "" {
		if err := plan.Faults.Collect(store.CheckTag(options.Tag)); err != nil {
			return nil, err
		}
	}
	models, err := sqlmodel.Load(ctx, plan)
	if err != nil {
		return nil, err
	}
	if len(plan.Faults) > 0 { // diagnose without making a warehouse
		_, err := engine.Run(ctx, plan, &engine.Memory{}, options.Options)
		return nil, err
	}
	s := options.Locked
	if s == nil {
		s, err = store.Lock(ctx, options.Warehouse, options.Wait)
		if err != nil {
			return nil, err
		}
		defer func() { err = errors.Join(err, s.Close()) }()
	}

	outcome, err := compute(ctx, s, plan, models, options)
	if err != nil {
		return nil, err
	}
	result = &Result{Outcome: outcome, Warehouse: s.Dir()}
	return result, result.publish(ctx, s, options)
}

// compute computes what the warehouse lacks, and stores the run.
func compute(
	ctx context.Context, s *store.Store, plan *engine.Plan, models *sqlmodel.Project, options Options,
) (*engine.Outcome, error) {
	end := options.Progress.Step("keeping the files")
	err := history.KeepFiles(s, plan)
	end()
	if err != nil {
		return nil, err
	}
	if options.Executor != nil {
		options.Delegate = delegate(s, plan, options.Executor)
	}
	outcome, err := engine.Run(ctx, plan, s, options.Options)
	if err != nil {
		return nil, err
	}
	defer options.Progress.Step("storing the run")()
	if err := models.Build(ctx, s, outcome); err != nil {
		return nil, err
	}
	return outcome, s.Save(outcome.Manifest)
}

// publish makes a stored run current, unless something holds it back.
func (r *Result) publish(ctx context.Context, s *store.Store, options Options) error {
	var notes []string
	keepCurrent, err := r.prepare(ctx, s, options)
	switch {
	case err == nil && !keepCurrent:
		options.Record.Run = r.Manifest.ID
		r.Changed, notes, err = Publish(ctx, s, options.Record)
	case ctx.Err() == nil && !options.LeaveCatalog: // the history in the catalog shows the run
		var failure error
		notes, failure = catalog.Refresh(ctx, s)
		err = errors.Join(err, failure)
	}
	r.Notices = append(r.Notices, notes...)
	return err
}

// Publish makes a stored run current, as catalog.Publish does. Unless the record says by whom, it is
// by the user who runs this process.
func Publish(ctx context.Context, s *store.Store, record store.Publication) (changed bool, notes []string, err error) {
	if record.By == "" {
		record.By = userName()
	}
	return catalog.Publish(ctx, s, record)
}

func userName() string {
	if account, err := user.Current(); err == nil {
		return account.Username
	}
	return "user " + strconv.Itoa(os.Getuid())
}

// prepare takes a stored run through the gate, tags it, and repairs the warehouse if need be.
func (r *Result) prepare(ctx context.Context, s *store.Store, options Options) (keepCurrent bool, err error) {
	if options.Gate == nil {
		options.Gate = passesTests
	}
	err = options.Gate(ctx, s, r.Outcome)
	keepCurrent = options.Draft || errors.Is(err, ErrKeepCurrent)
	if options.Draft && errors.Is(err, ErrHeld) { // so that it can be reviewed by name
		return keepCurrent, errors.Join(err, r.tag(s, options.Tag))
	}
	if err != nil && !errors.Is(err, ErrKeepCurrent) {
		return false, err
	}
	if err := ctx.Err(); err != nil {
		return false, err
	}
	if err := r.tag(s, options.Tag); err != nil {
		return false, err
	}
	if s.NeedsRepair() {
		r.Notices, err = repair(ctx, s)
		return keepCurrent, err
	}
	return keepCurrent, nil
}

func (r *Result) tag(s *store.Store, name string) error {
	if name == "" {
		return nil
	}
	return s.Tag(name, r.Manifest.ID, false)
}

// passesTests is the Gate of a caller that has none.
func passesTests(ctx context.Context, s *store.Store, outcome *engine.Outcome) error {
	failures, err := sqlmodel.Test(ctx, s, outcome.Manifest)
	for _, failure := range failures {
		err = errors.Join(err, fmt.Errorf("run %s is %w: %s", store.Short(outcome.Manifest.ID), ErrHeld, failure.Text))
	}
	return err
}

// repair sees to the damage that verify found, and describes what is left of it.
func repair(ctx context.Context, s *store.Store) (notices []string, err error) {
	_, left, err := history.Repair(ctx, s)
	for _, d := range left {
		if !d.Log() { // publishing writes a new one
			notices = append(notices, d.String()+"; it cannot be computed again")
		}
	}
	return notices, err
}
