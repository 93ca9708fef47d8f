package project

import (
	"strings"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/countries"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
)

// Country loads the pipeline of a bundled country, by its ISO3 code or its name. If the overrides choose a Yasso
// model, the config has the stages and inputs that it needs.
func Country(name string, overrides config.Overrides) (*Project, error) {
	c, err := countries.Find(name)
	if err != nil {
		return nil, err
	}
	load := func(forYasso bool) (*Project, error) {
		files, err := c.Files(forYasso)
		if err != nil {
			return nil, err
		}
		return Parse(c.Code+"/"+ConfigFile, files[ConfigFile].Data, engine.Bundled{FS: files}, overrides)
	}
	p, err := load(false)
	if err == nil && p.Config.Stages.Soil != nil && strings.HasPrefix(p.Config.Stages.Soil.Model, "yasso") {
		return load(true)
	}
	return p, err
}

// CountryFiles returns the config and inputs of a bundled country.
func CountryFiles(c countries.Country) (map[string][]byte, error) {
	bundled, err := c.Files(false)
	files := map[string][]byte{}
	for path, file := range bundled {
		files[path] = file.Data
	}
	return files, err
}
