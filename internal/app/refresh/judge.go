package refresh

import (
	"context"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/run/runner"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// admit takes a stored run through the gates. It gives runner.ErrHeld if one holds it back, and
// runner.ErrKeepCurrent if the run is sound and is not to be published.
func (r *publisher) admit(ctx context.Context, s *store.Store, run manifest.Run, findings []manifest.Finding) error {
	if err := r.judge(ctx, s, run, findings); err != nil {
		return err
	}
	log, _ := s.Log() // a publication replaces a damaged one
	switch {
	case len(r.report.Reasons) > 0:
		return runner.ErrHeld
	case r.report.RunID != run.ID:
		return runner.ErrKeepCurrent
	case run.ID == log.Back(0) || !r.Draft && !r.report.NeedsApproval:
		return nil
	}
	r.report.isDraft = true
	if r.Record.Action == actionRefresh {
		review := s.Review(run.ID)
		r.report.isOld = review.Offered
		review.Offered = true
		if err := s.SetReview(run.ID, review); err != nil {
			return err
		}
	}
	return runner.ErrKeepCurrent
}

// judge puts in the report, and in the run's review, the gates that it fails and that no one has accepted.
// The command run applies only those that belong to the run itself.
func (r *publisher) judge(ctx context.Context, s *store.Store, run manifest.Run, findings []manifest.Finding) error {
	g := gatekeeper{
		Gates:    r.settings.Gates,
		Summary:  &r.report.Summary,
		config:   r.project.Config,
		store:    s,
		run:      run,
		findings: findings,
		remote:   r.remote,
		now:      r.started,
	}
	everyGate := r.Record.Action != actionRun
	if everyGate {
		if err := r.compare(s, run); err != nil {
			return err
		}
		if err := g.configGates(ctx); err != nil {
			return err
		}
	}
	if err := g.runGates(ctx); err != nil {
		return err
	}

	log, _ := s.Log()
	accepted := map[string]bool{}
	for _, mark := range s.Review(log.Back(0)).Accepted {
		accepted[mark] = true
	}
	review := s.Review(r.report.RunID)
	if everyGate {
		review.Failed = nil
	}
	for _, failure := range g.failed {
		if !slices.ContainsFunc(failure.Marks, func(mark string) bool { return !accepted[mark] }) {
			review.Accepted = union(review.Accepted, failure.Marks)
			continue
		}
		r.report.Reasons = append(r.report.Reasons, failure.Reason)
		if !slices.ContainsFunc(review.Failed, func(f store.Failure) bool { return f.Reason == failure.Reason }) {
			review.Failed = append(review.Failed, failure)
		}
	}
	return s.SetReview(r.report.RunID, review)
}

// compare sums up how a run differs from the current one. For a refresh, a run that differs only in
// the program that computed it is the current one.
func (r *publisher) compare(s *store.Store, run manifest.Run) (err error) {
	r.report.Summary, err = summaryOf(s, store.Current, run.ID)
	if err == nil && r.Record.Action == actionRefresh && isMereUpgrade(s, r.report.Previous, run) {
		r.report.Summary = Summary{RunID: r.report.Previous.ID, Previous: r.report.Previous, Sink: r.report.Sink}
	}
	return err
}

func union(a, b []string) []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
}
