// Package engine plans a run from its config and runs it, computing only the
// stages whose identity the store does not know. It publishes nothing and links
// no DuckDB, so it also serves for reruns in memory.
package engine

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/stages"
)

// Plan is the stages of one config, in order, with the files that they read.
type Plan struct {
	Config *config.Config
	Stages []*stage.Stage
	// Faults holds what is wrong with the config. A plan with faults can only be
	// diagnosed.
	Faults fault.List
	// SQL lists the user's own files. The engine keeps them with the run, and runs none.
	SQL SQLFiles

	files    *snapshot
	findings []manifest.Finding
}

// NewPlan plans a config whose paths are read through files.
func NewPlan(cfg *config.Config, files stage.Files) *Plan {
	kept := &snapshot{source: files, files: map[string]file{}}
	planner := &stage.Planner{Config: cfg, Files: kept}
	stages.Plan(planner)
	for _, s := range planner.Stages {
		for _, path := range s.Large {
			planner.Collect("stages."+s.Name, kept.takeLarge(path))
		}
		for _, path := range s.Files {
			_, err := kept.get(path)
			if len(planner.Faults) == 0 {
				planner.Collect("stages."+s.Name, err)
			}
		}
	}
	if len(planner.Stages) == 0 && len(planner.Faults) == 0 {
		planner.Fault("stages", "list inputs and stages; forestcarbon init DIR writes an example",
			"there is nothing to run")
	}
	sql := takeSQLFiles(planner, kept)
	return &Plan{
		Config:   cfg,
		Stages:   planner.Stages,
		Faults:   planner.Faults,
		SQL:      sql,
		files:    kept,
		findings: planner.Findings,
	}
}

// Resolved returns the config as a run records it: with its defaults, and without
// what says where the run is kept or how it was started.
func (p *Plan) Resolved() (string, error) {
	resolved := *p.Config
	resolved.Warehouse = ""
	resolved.Refresh = nil
	text, err := resolved.YAML()
	return string(text), err
}

// Files lists the files that the plan has read, by path.
func (p *Plan) Files() []manifest.File {
	var files []manifest.File
	for _, path := range slices.Sorted(maps.Keys(p.files.files)) {
		files = append(files, p.files.files[path].File)
	}
	return files
}

// Toward returns the plan with only the stages that a table is computed from.
func (p *Plan) Toward(name string) *Plan {
	lean := *p
	lean.Stages, _ = stage.Upstream(p.Stages, []string{name}, func(*stage.Stage) bool { return true })
	return &lean
}

// Read returns a file as it was when the plan was made.
func (p *Plan) Read(path string) ([]byte, error) { return p.files.Read(path) }

// Open returns one of the plan's files as a stream. A large file is read from
// its source again, and fails at its end if it has changed since the plan was made.
func (p *Plan) Open(path string) (io.ReadCloser, error) {
	p.files.mutex.Lock()
	f, ok := p.files.files[path]
	p.files.mutex.Unlock()
	if !ok {
		return nil, fmt.Errorf("the run has no file %s", path)
	}
	if !f.large {
		return io.NopCloser(bytes.NewReader(f.data)), nil
	}
	stream, err := p.files.Open(path)
	if err != nil {
		return nil, err
	}
	return &unchanged{ReadCloser: stream, want: f.File, hash: sha256.New()}, nil
}

// hashJSON hashes a value of plain structs, slices and maps.
func hashJSON[T any](value T) string {
	encoded, err := json.Marshal(value)
	if err != nil {
		panic("engine: " + err.Error())
	}
	return manifest.HashOf(encoded)
}
