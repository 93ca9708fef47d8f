package history

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
)

// The kinds of change.
const (
	Program = "program"
	Setting = "setting"
	File    = "file"
)

// Change is one difference in what two runs were computed from.
type Change struct {
	Kind string `json:"kind"`
	// Name is the config key, the file's path or the program's name.
	Name string `json:"name"`
	// Before and After are the program's version and build, the setting's value
	// as --set takes it, or the file's SHA-256. One is empty for a setting or file
	// that only the other run has.
	Before string `json:"before"`
	After  string `json:"after"`
}

// Set returns the KEY=VALUE pair that makes a change of a setting.
func (c Change) Set() string { return c.Name + "=" + cmp.Or(c.After, "null") }

// String words the change for a person.
func (c Change) String() string {
	switch {
	case c.OfOtherProgram():
		return fmt.Sprintf("%s: %s -> %s", c.Name, c.Before, c.After)
	case c.Kind == Program:
		return fmt.Sprintf("the program: %s -> %s", c.Before, c.After)
	case c.Kind == Setting:
		return fmt.Sprintf("%s: %s -> %s", c.Name, cmp.Or(c.Before, "(not set)"), cmp.Or(c.After, "(not set)"))
	case c.Before == "":
		return c.Name + ": newly read"
	case c.After == "":
		return c.Name + ": no longer read"
	}
	return c.Name + ": edited"
}

// Changes lists what differs between the sources of two runs: the program, the
// settings and the input files. It needs only their manifests, so it works
// across versions. Bundled coefficients are part of the program. A list is one
// setting, and so is a section that only one of the runs has.
func Changes(before, after manifest.Run) ([]Change, error) {
	var changes []Change
	if before.Build != after.Build {
		changes = append(changes, Change{
			Kind:   Program,
			Name:   self,
			Before: before.Version + " (" + before.Build + ")",
			After:  after.Version + " (" + after.Build + ")",
		})
	}
	changes = append(changes, changedPrograms(programsOf(before.Stages...), programsOf(after.Stages...))...)
	var configs [2]*yaml.Node
	for i, run := range []manifest.Run{before, after} {
		var document yaml.Node
		if err := yaml.Unmarshal([]byte(run.Config), &document); err != nil {
			return nil, fmt.Errorf("%s: %w", configName(run), err)
		}
		configs[i] = &yaml.Node{Kind: yaml.MappingNode}
		if len(document.Content) > 0 {
			configs[i] = document.Content[0]
		}
	}
	settings := changedSettings("", configs[0], configs[1])
	if before.Build != after.Build {
		settings = withoutDefaults(settings, before, after)
	}
	changes = append(changes, settings...)

	hashes := map[string][2]string{}
	for i, run := range []manifest.Run{before, after} {
		for _, file := range run.Files {
			pair := hashes[file.Path]
			pair[i] = file.SHA256
			hashes[file.Path] = pair
		}
	}
	for _, path := range slices.Sorted(maps.Keys(hashes)) {
		if pair := hashes[path]; pair[0] != pair[1] {
			changes = append(changes, Change{Kind: File, Name: path, Before: pair[0], After: pair[1]})
		}
	}
	return changes, nil
}

// withoutDefaults drops the keys that one run's program did not have, and that the other run leaves at their default.
func withoutDefaults(settings []Change, before, after manifest.Run) []Change {
	if len(settings) == 0 {
		return nil
	}
	before = withDefaults(before)
	after = withDefaults(after)
	return slices.DeleteFunc(settings, func(c Change) bool {
		return c.Before == "" && Value(before, c.Name) == c.After || c.After == "" && Value(after, c.Name) == c.Before
	})
}

// withDefaults fills a run's config with this program's defaults, if this program can read it.
func withDefaults(run manifest.Run) manifest.Run {
	cfg, err := Config(run)
	if err != nil {
		return run
	}
	if text, err := cfg.YAML(); err == nil {
		run.Config = string(text)
	}
	return run
}

// Value returns a key of a run's config as YAML on one line, or "" if it has none.
func Value(run manifest.Run, key string) string {
	var document yaml.Node
	if yaml.Unmarshal([]byte(run.Config), &document) != nil || len(document.Content) == 0 {
		return ""
	}
	node := document.Content[0]
	for name := range strings.SplitSeq(key, ".") {
		node = valueOf(node, name)
		if node == nil {
			break
		}
	}
	return oneLine(node)
}

// changedSettings compares the values of a key, either of which may be nil.
func changedSettings(key string, before, after *yaml.Node) []Change {
	if before == nil || after == nil || before.Kind != yaml.MappingNode || after.Kind != yaml.MappingNode {
		old := oneLine(before)
		now := oneLine(after)
		if old != now {
			return []Change{{Kind: Setting, Name: key, Before: old, After: now}}
		}
		return nil
	}
	if key != "" {
		key += "."
	}
	var changes []Change
	seen := map[string]bool{}
	for pair := range slices.Chunk(slices.Concat(after.Content, before.Content), 2) {
		if name := pair[0].Value; !seen[name] {
			seen[name] = true
			changes = append(changes, changedSettings(key+name, valueOf(before, name), valueOf(after, name))...)
		}
	}
	return changes
}

func valueOf(section *yaml.Node, name string) *yaml.Node {
	for pair := range slices.Chunk(section.Content, 2) {
		if pair[0].Value == name {
			return pair[1]
		}
	}
	return nil
}

func oneLine(value *yaml.Node) string {
	if value == nil {
		return ""
	}
	if value.Kind == yaml.ScalarNode {
		return value.Value
	}
	flow := *value
	flow.Style = yaml.FlowStyle
	text, _ := yaml.Marshal(&flow) // it was read from YAML
	return string(text[:len(text)-1])
}
