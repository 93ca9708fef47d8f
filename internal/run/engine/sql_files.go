package engine

import (
	"path"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/stage"
)

// SQLFiles lists the paths of a user's SQL models, seeds and tests.
type SQLFiles struct {
	Models, Seeds, Tests []string
}

// takeSQLFiles takes the files of the config's sql section into the plan.
func takeSQLFiles(p *stage.Planner, files *snapshot) SQLFiles {
	c := p.Config.SQL
	if c == nil {
		return SQLFiles{}
	}
	take := func(key, dir, ending string) []string {
		if dir == "" {
			return nil
		}
		all, err := stage.List(files.source, dir)
		p.Collect(key, err)
		var paths []string
		for _, name := range all {
			if !strings.EqualFold(path.Ext(name), ending) {
				continue
			}
			if _, ok := p.Read(key, name); ok {
				paths = append(paths, name)
			}
		}
		return paths
	}
	return SQLFiles{
		Models: take("sql.models", c.Models, ".sql"),
		Seeds:  take("sql.seeds", c.Seeds, ".csv"),
		Tests:  take("sql.tests", c.Tests, ".sql"),
	}
}
