package sqlmodel

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/system"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// The stage of a model is stagePrefix and its name. One more stage lists the files of the tests.
const (
	stagePrefix = "sql."
	testsStage  = "sql_tests"
)

var noSettings = json.RawMessage("{}")

// IsStage reports whether a stage of a stored run is a user's model, seed or list of tests.
func IsStage(s manifest.Stage) bool {
	return s.Name == testsStage || strings.HasPrefix(s.Name, stagePrefix)
}

// Build adds the models' tables to a run that is not saved yet. It computes only those whose file
// or whose tables have changed. s must hold the lock.
func (p *Project) Build(ctx context.Context, s *store.Store, outcome *engine.Outcome) error {
	if len(p.models)+len(p.tests) == 0 {
		return nil
	}
	run := &outcome.Manifest
	run.UserTables = map[string]manifest.UserTable{}
	var stages []manifest.Stage
	var steps []engine.Step
	var faults fault.List
	failed := map[string]bool{}
	for _, m := range p.models {
		failed[m.name] = true
		if slices.ContainsFunc(m.reads, func(r catalog.Reference) bool { return failed[r.Name] && r.Name != m.name }) {
			continue
		}
		stage, step, err := m.build(ctx, s, run)
		failed[m.name] = err != nil
		if err := faults.Collect(err); err != nil {
			return err
		}
		stages = append(stages, stage)
		steps = append(steps, step)
	}
	if len(faults) > 0 {
		return faults.Err()
	}
	if len(p.tests) > 0 {
		tests := manifest.Stage{Name: testsStage, Settings: noSettings, Files: p.tests, Writes: map[string]string{}}
		stages = append(stages, tests)
	}
	return outcome.Append(stages, steps)
}

func (m *model) build(ctx context.Context, s *store.Store, run *manifest.Run) (manifest.Stage, engine.Step, error) {
	stage := manifest.Stage{
		Name:     stagePrefix + m.name,
		Settings: noSettings,
		Files:    map[string]string{m.File: m.sha256},
		Reads:    map[string]string{},
	}
	step := engine.Step{Name: stage.Name, Table: m.name, Batches: 1}
	scope, err := m.scope(s, *run)
	if err != nil {
		return stage, step, err
	}

	identity := fmt.Sprintln(run.Build, m.File, m.sha256)
	for _, read := range m.reads {
		for _, name := range scope.TablesBehind(read.Name) {
			stage.Reads[name] = contentOf(*run, name)
			identity += fmt.Sprintln(name, run.Tables[name], run.UserTables[name])
		}
	}
	identity = manifest.HashOf([]byte(identity))
	result, known := s.Recall(identity)
	if !known {
		started := time.Now()
		result, err = m.compute(ctx, s, scope)
		if err == nil {
			err = s.Remember(identity, result)
		}
		if err != nil {
			return stage, step, err
		}
		step.Computed = 1
		step.Spent = time.Since(started)
	}

	run.Tables[m.name] = result.Parts
	run.UserTables[m.name] = *result.UserTable
	stage.Writes = map[string]string{m.name: result.Parts[0].Content}
	stage.Identities = []string{identity}
	step.Rows = result.Parts[0].Rows
	return stage, step, nil
}

// contentOf returns the hash by which lineage knows a table.
func contentOf(run manifest.Run, name string) string {
	for _, stage := range slices.Backward(run.Stages) {
		if content, writes := stage.Writes[name]; writes {
			return content
		}
	}
	return run.Tables[name][0].Content
}

// scope returns what the model can read. A table of a run must follow from that run alone, or it
// could be neither cached nor reproduced.
func (m *model) scope(s *store.Store, run manifest.Run) (*catalog.Scope, error) {
	scope, err := catalog.ScopeOf(s, run)
	if err != nil {
		return nil, err
	}
	for _, read := range m.reads {
		if !read.Guessed && (scope.Excludes(read.Name) || read.Name == "lineage") {
			return nil, fault.Fault{
				File:    m.File,
				Line:    read.Line,
				Problem: "a model cannot read " + read.Name + ", which changes after the model has run",
				Hint:    "read it in a query or a test",
			}
		}
	}
	return scope, nil
}

func (m *model) compute(ctx context.Context, s *store.Store, scope *catalog.Scope) (manifest.Result, error) {
	path, err := s.StagingPath()
	if err != nil {
		return manifest.Result{}, err
	}
	defer func() { _ = os.Remove(path) }() // it is gone once it is stored
	columns, rows, err := scope.Materialize(ctx, m.Statement, path)
	if err != nil {
		return manifest.Result{}, err
	}
	for _, c := range columns {
		if strings.EqualFold(c.Name, "run_id") || strings.EqualFold(c.Name, "filename") {
			return manifest.Result{}, fault.Fault{
				File:    m.File,
				Line:    1,
				Problem: "the column " + c.Name + " clashes with one that the schema history needs",
				Hint:    "rename the column",
			}
		}
	}

	var read []catalog.Relation
	for _, reference := range m.reads {
		if r, ok := scope.Relation(reference.Name); ok {
			read = append(read, r)
		}
	}
	described := m.describe(columns, read)
	part, err := s.Adopt(path, m.name, rows)
	return manifest.Result{Parts: []manifest.Part{part}, UserTable: &described}, err
}

// Reproduce computes a stored run's models again from its stored tables, and puts the hash of each
// in contents. It writes nothing to the warehouse.
func (p *Project) Reproduce(
	ctx context.Context, s *store.Store, run manifest.Run, contents map[string]string,
) (err error) {
	if len(p.models) == 0 {
		return nil
	}
	dir, err := os.MkdirTemp("", "forestcarbon-models-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, system.RemoveAll(dir)) }()
	scope, err := catalog.ScopeOf(s, run)
	if err != nil {
		return err
	}
	for _, m := range p.models {
		path := filepath.Join(dir, m.name)
		if _, _, err := scope.Materialize(ctx, m.Statement, path); err != nil {
			return err
		}
		contents[m.name], err = store.HashFile(path)
		if err != nil {
			return err
		}
	}
	return nil
}
