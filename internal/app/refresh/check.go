package refresh

import (
	"context"
	"maps"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/internal/run/runner"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// Check is a project's Check, with the faults of its quality gates. It shows that the assertions run, and not
// that they hold. They are tried on empty tables, unless the run has to be stored for its SQL models anyway.
func Check(ctx context.Context, p *project.Project) (*engine.Outcome, error) {
	gates := settingsOf(p).Gates
	p.Faults.Add(checkGates(p.Config, gates)...)
	try := func(s *store.Store, run manifest.Run) error {
		g := gatekeeper{Gates: gates, Summary: &Summary{RunID: run.ID}, config: p.Config, store: s, run: run}
		return g.tryAssertions(ctx)
	}
	if p.Config.SQL != nil {
		return runner.CheckSQL(ctx, p.BriefPlan(), try)
	}
	outcome, err := p.Check(ctx)
	if err != nil || len(gates.Assertions) == 0 {
		return outcome, err
	}
	return outcome, runner.InTemporaryWarehouse(ctx, func(s *store.Store) error {
		if err := saveEmpty(s, outcome.Manifest); err != nil {
			return err
		}
		return try(s, outcome.Manifest)
	})
}

// saveEmpty stores a run with no rows in its tables, and without its files.
func saveEmpty(s *store.Store, run manifest.Run) error {
	names := slices.Collect(maps.Keys(run.Tables))
	for _, stage := range run.Stages {
		names = slices.AppendSeq(names, maps.Keys(stage.Writes))
	}
	run.Tables = map[string][]manifest.Part{}
	for _, name := range names {
		empty := table.New(table.SchemaOf(name), 0)
		part, err := s.Put(empty, empty.Hash())
		if err != nil {
			return err
		}
		run.Tables[name] = []manifest.Part{part}
	}
	run.Files = nil
	run.Made = nil
	return s.Save(run)
}

func (g *gatekeeper) tryAssertions(ctx context.Context) error {
	var faults fault.List
	for i, a := range g.Assertions {
		if err := faults.Collect(g.assert(ctx, i, a)); err != nil {
			return err
		}
	}
	return faults.Err()
}
