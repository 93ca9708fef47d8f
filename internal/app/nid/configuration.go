package nid

import (
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// configuration is a run's resolved config. It is read without its types, as it may be of another version.
type configuration map[string]any

func configurationOf(run manifest.Run) (configuration, error) {
	var c map[string]any
	if err := yaml.Unmarshal([]byte(run.Config), &c); err != nil {
		return nil, fmt.Errorf("the config of run %s: %w", store.Short(run.ID), err)
	}
	return c, nil
}

// value returns a key's value as text, which is empty if it is not set.
func (c configuration) value(key string) string {
	name, rest, isNested := strings.Cut(key, ".")
	if isNested {
		section, _ := c[name].(map[string]any)
		return configuration(section).value(rest)
	}
	if c[name] == nil {
		return ""
	}
	return fmt.Sprint(c[name])
}
