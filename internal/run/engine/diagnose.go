package engine

import (
	"context"
	"maps"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
)

// diagnose gathers every fault of a run that has failed: those of the config,
// of each input file, and of each stage's check on what could be read. The
// faults that stopped the run are added where no check gives the same problem
// with its file and line.
func (r *run) diagnose(ctx context.Context, stopped fault.List) error {
	faults := slices.Clone(r.plan.Faults)
	inputs, faulty, err := r.readInputs(ctx, &faults)
	if err != nil {
		return err
	}
	for _, s := range r.stages {
		if s.Check != nil {
			c, _ := r.context(ctx, s.Stage, inputs) // the plan has the fault of a missing file
			c.Faulty = faulty
			if err := faults.Collect(s.Check(c)); err != nil {
				return err
			}
		}
	}
	for _, f := range stopped {
		if !slices.ContainsFunc(faults, func(g fault.Fault) bool { return g.Problem == f.Problem }) {
			faults.Add(f)
		}
	}
	return faults.Err()
}

// readInputs reads as much of the inputs as it can, names the tables that could not be
// read whole, and adds their faults to the list.
func (r *run) readInputs(
	ctx context.Context, faults *fault.List,
) (inputs map[string]table.Data, faulty map[string]bool, err error) {
	inputs = map[string]table.Data{}
	faulty = map[string]bool{}
	isUnreadable := func(path string) bool {
		_, err := r.plan.files.get(path)
		return err != nil
	}
	for _, s := range r.stages {
		if s.Role != stage.Input {
			continue
		}
		failed := slices.ContainsFunc(s.Files, isUnreadable)
		if !failed {
			c, err := r.apply(ctx, s.Stage, inputs, "", nil)
			failed = err != nil
			if err := faults.Collect(err); err != nil {
				return nil, nil, err
			}
			maps.Copy(inputs, c.Outputs)
		}
		for _, name := range s.Writes {
			faulty[name] = failed
		}
	}
	return inputs, faulty, nil
}
