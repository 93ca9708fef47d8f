package refresh

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/settings"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/internal/run/runner"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// The commands that publish, as the record of a publication names them.
const (
	actionRun     = "run"
	actionRefresh = "refresh"
	actionPublish = "publish"
	actionRestore = "restore"
)

// publisher is one command's way to a publication. Every command takes the same one: the warehouse's
// policy, the gates, approval, the publication with its record, and then on_change.
type publisher struct {
	Options
	jsonLog
	// project is the config whose section refresh applies. It is never a stored run's.
	project  *project.Project
	settings config.Refresh
	started  time.Time
	report   *Report
	// remote is what a refresh has fetched.
	remote *downloads
}

func newPublisher(p *project.Project, options Options, action string) *publisher {
	options.Record.Action = action
	return &publisher{
		Options:  options,
		jsonLog:  jsonLog{log: slog.New(slog.DiscardHandler)},
		project:  p,
		settings: settingsOf(p),
		started:  time.Now(),
		report:   &Report{Name: p.Config.Name, action: action},
		remote:   &downloads{},
	}
}

func settingsOf(p *project.Project) config.Refresh {
	if p.Config.Refresh == nil {
		return settings.Defaults[config.Refresh]()
	}
	return *p.Config.Refresh
}

// Compute is the command run: it stores a plan's run, and publishes it if it passes its SQL tests and
// neither options.Draft nor a demand for approval makes it a draft. The section refresh is that of
// home. There is a report even if there is an error.
func Compute(ctx context.Context, plan *engine.Plan, home *project.Project, options Options) (*Report, error) {
	r := newPublisher(home, options, actionRun)
	r.report.Name = plan.Config.Name
	err := r.compute(ctx, plan)
	r.report.Status = statusOf(r.report, err)
	if r.report.Result != nil && !options.Draft {
		r.notePublished()
		err = errors.Join(err, r.announce(ctx))
	}
	return r.report, err
}

// compute runs a plan into the warehouse, by way of the gates.
func (r *publisher) compute(ctx context.Context, plan *engine.Plan) (err error) {
	options := r.Options.Options
	options.Gate = func(ctx context.Context, s *store.Store, outcome *engine.Outcome) error {
		r.report.RunID = outcome.Manifest.ID
		if err := r.applyPolicy(s); err != nil {
			return err
		}
		return r.admit(ctx, s, outcome.Manifest, outcome.Findings)
	}
	r.report.Result, err = runner.Run(ctx, plan, options)
	if r.report.Result != nil {
		r.report.Notices = r.report.Result.Notices
		r.report.Changed = r.report.Result.Changed
	}
	return err
}

// Publish makes a stored run current if it passes the gates, or with force in spite of them. The
// section refresh is that of home. There is a report even if there is an error.
func Publish(ctx context.Context, home *project.Project, ref string, force bool, options Options) (*Report, error) {
	r := newPublisher(home, options, actionPublish)
	home.Faults.Add(checkGates(home.Config, r.settings.Gates)...)
	if err := home.Faults.Err(); err != nil {
		return r.report, err
	}
	return r.promote(ctx, ref, func(s *store.Store, run manifest.Run) error {
		findings, err := findingsOf(s, run)
		if err != nil {
			return err
		}
		if err := r.judge(ctx, s, run, findings); err != nil {
			return withHint(err, hintRepair)
		}
		if len(r.report.Reasons) > 0 && !force {
			return runner.ErrHeld
		}
		return nil
	})
}

// Restore is Publish without the gates, so it accepts what held a run back. Where approval is demanded,
// it takes only a run that has been published before.
func Restore(ctx context.Context, home *project.Project, ref string, options Options) (*Report, error) {
	r := newPublisher(home, options, actionRestore)
	return r.promote(ctx, ref, func(s *store.Store, run manifest.Run) error {
		log, err := s.Log()
		if err == nil && r.report.NeedsApproval && store.PlaceOf(run.ID, log, nil).Status == store.Unpublished {
			return fault.Newf("run %s has never been published, and this warehouse demands approval",
				store.Short(run.ID)).WithHint("approve it with `%s`", PublishCommand(run.ID))
		}
		return nil
	})
}

// PublishCommand returns the command line by which a person approves a run.
func PublishCommand(id string) string {
	return "forestcarbon publish " + store.Short(id) + " --by NAME --note TEXT"
}

// promote publishes a stored run, unless check objects.
func (r *publisher) promote(
	ctx context.Context, ref string, check func(*store.Store, manifest.Run) error,
) (*Report, error) {
	if _, err := store.Open(r.Warehouse); err != nil && !errors.Is(err, store.ErrDamaged) {
		return r.report, err
	}
	s, err := store.Lock(ctx, r.Warehouse, r.Wait)
	if err != nil {
		return r.report, err
	}
	run, err := s.Resolve(ref)
	r.report.RunID = run.ID
	r.report.Name = cmp.Or(run.Name, r.report.Name)
	if err == nil {
		err = r.applyPolicy(s)
	}
	if err == nil {
		err = check(s, run)
	}
	if err == nil {
		err = r.accept(ctx, s)
	}
	err = errors.Join(err, s.Close())
	r.report.Status = statusOf(r.report, err)
	if err == nil || r.report.Changed {
		err = errors.Join(err, r.announce(ctx))
	}
	return r.report, err
}

// accept publishes the report's run, and notes that the gates that it failed were accepted.
func (r *publisher) accept(ctx context.Context, s *store.Store) (err error) {
	record := r.Record
	record.Run = r.report.RunID
	review := s.Review(record.Run)
	for _, failure := range review.Failed {
		record.Accepted = append(record.Accepted, failure.Reason)
		review.Accepted = union(review.Accepted, failure.Marks)
	}
	// Only the current run's review excuses anything, so this has no effect unless the publication follows.
	if err := s.SetReview(record.Run, review); err != nil {
		return err
	}
	r.report.Reasons = record.Accepted
	r.report.Changed, r.report.Notices, err = runner.Publish(ctx, s, record)
	return err
}
