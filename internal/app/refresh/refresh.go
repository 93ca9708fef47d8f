// Package refresh is the one way by which a run becomes current: through the gates,
// past approval, and on to the hook. It also has what cron calls, which fetches a
// config's remote inputs first, and reports to people and machines.
package refresh

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/input/fetch"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/internal/run/runner"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// Options says where a command works and how it reports.
type Options struct {
	runner.Options
	// Stderr takes the log, if the config sends it there, and the standard error of hooks.
	Stderr io.Writer
	// HookOutput takes the standard output of hooks.
	HookOutput io.Writer
	// ExitCode gives the code that an error ends the program with.
	ExitCode func(error) int
}

// The statuses of a command.
const (
	Unchanged   = "unchanged"
	Published   = "published"
	Draft       = "draft"
	Held        = "held"
	Unavailable = "unavailable"
	Busy        = "busy"
	Failed      = "failed"
)

// Report is what came of a command.
type Report struct {
	Name, Status string
	// Result is nil unless a run was stored.
	Result *runner.Result
	// Summary compares that run with the one that was current.
	Summary
	// Changed reports whether the current run is now another than before.
	Changed bool
	// NeedsApproval reports whether the warehouse demands approval.
	NeedsApproval bool
	// Notices are warnings about the warehouse.
	Notices []string
	// Reasons lists the gates that the run fails.
	Reasons []string
	// Refused says where the new replies are kept, if no run could be made of them.
	Refused []string

	// isDraft says that the run waits to be published, and isOld that an earlier refresh has said so.
	isDraft, isOld bool
	action         string
}

// Run refreshes a project. There is a report even if there is an error.
func Run(ctx context.Context, p *project.Project, options Options) (*Report, error) {
	r := newPublisher(p, options, actionRefresh)
	p.Faults.Add(r.checkPaths()...)
	// A log that cannot be written is no reason to leave the figures stale.
	logErr := r.openLog()
	r.log.Info("refresh started")
	err := withHint(r.run(ctx), hintRepair)
	r.report.Status = statusOf(r.report, err)
	if err == nil {
		err = logErr
	}
	return r.report, r.finish(ctx, err)
}

// recentRuns is how many of the latest runs are searched for a reply, so that a
// source that stays suspect does not add a run every night.
const recentRuns = 5

func (r *publisher) run(ctx context.Context) (err error) {
	r.project.Faults.Add(checkGates(r.project.Config, r.settings.Gates)...)
	// The lock comes before any input is read, so that of two refreshes the one that
	// publishes last has the later figures. A faulty config makes no warehouse.
	if len(r.project.Faults) == 0 {
		if err := r.checkStillThere(); err != nil {
			return err
		}
		r.Locked, err = store.Lock(ctx, r.Warehouse, r.Wait)
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, r.Locked.Close()) }()
		if _, err := r.Locked.Log(); err != nil {
			return withHint(err, hintRestore)
		}
	}

	remote := remoteOf(r.project)
	r.remote = remote
	if err := remote.fetch(ctx, r.project, r.log); err != nil {
		return err
	}
	if len(remote.sources) > 0 {
		remote.preferKept(openCopies(r.Warehouse, recentRuns))
	}

	plan := r.project.Plan()
	err = r.compute(ctx, plan)
	if fault.Of(err) != nil && r.report.Result == nil {
		current := openCopies(r.Warehouse, 0)
		r.report.Refused = remote.refused(plan, current)
		r.report.Revisions = remote.revisions(current)
	}
	return err
}

// The hints for a damaged warehouse. The usual one is a run, which applies no gates.
const (
	hintRepair  = "`forestcarbon verify --repair` repairs what it can, and lists the rest"
	hintRestore = "`forestcarbon runs` lists the stored runs; make the last good one current with " +
		"`forestcarbon restore ID`"
)

func withHint(err error, hint string) error {
	if !errors.Is(err, store.ErrDamaged) {
		return err
	}
	return reworded{err, strings.ReplaceAll(err.Error(), store.Remedy, hint)}
}

type reworded struct {
	cause error
	text  string
}

func (e reworded) Error() string { return e.text }
func (e reworded) Unwrap() error { return e.cause }

func statusOf(report *Report, err error) string {
	switch {
	case errors.Is(err, runner.ErrHeld):
		return Held
	case errors.Is(err, fetch.ErrDown):
		return Unavailable
	case errors.Is(err, store.ErrBusy):
		return Busy
	case err != nil:
		return Failed
	case report.Changed:
		return Published
	case report.isDraft:
		return Draft
	}
	return Unchanged
}

// finish calls the hook, and writes the metrics and the last line of the log. It
// returns the outcome together with its own failures, each of which leaves the
// others to be tried.
func (r *publisher) finish(ctx context.Context, outcome error) error {
	if r.Locked != nil {
		r.notePublished()
		outcome = errors.Join(outcome, r.announce(ctx))
	}
	outcome = errors.Join(outcome, r.writeMetrics(outcome))
	if outcome != nil && ctx.Err() == nil {
		outcome = errors.Join(outcome, r.hook(ctx, "on_failure", r.settings.OnFailure, r.report, outcome))
	}
	r.logEnd(outcome)
	return errors.Join(outcome, r.closeLog())
}

func (r *publisher) exitCode(err error) int {
	if err == nil {
		return 0
	}
	return r.ExitCode(err)
}
