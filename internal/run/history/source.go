// Package history works with stored runs: it gives back what one was computed
// from, lists what changed between two, and computes one again.
package history

import (
	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// Config returns a run's resolved config, with KEY=VALUE pairs laid over it.
// The environment has no say.
func Config(run manifest.Run, set ...string) (*config.Config, error) {
	return config.Parse(configName(run), []byte(run.Config), config.Overrides{Set: set})
}

func configName(run manifest.Run) string { return "the config of run " + store.Short(run.ID) }

// Project returns what a run was computed from, with KEY=VALUE pairs laid over
// it. A file that only these name is read from the working directory.
func Project(s *store.Store, run manifest.Run, set []string) (*project.Project, error) {
	files := Files{Store: s, Kept: run.Files}
	for _, file := range run.Files { // a plan would take damage for a fault of the config
		content, err := files.Open(file.Path)
		if err != nil {
			return nil, err
		}
		_ = content.Close()
	}
	if len(set) > 0 {
		files.Else = engine.Dir(".")
		files.Folders = []string{Value(run, "sql.models"), Value(run, "sql.seeds"), Value(run, "sql.tests")}
	}
	return project.Parse(configName(run), []byte(run.Config), files, config.Overrides{Set: set})
}
