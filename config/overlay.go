package config

import (
	"maps"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/settings"
)

const envPrefix = "FORESTCARBON"

// overlay writes the overrides into the file's tree. viper decides which layer
// wins each key; the winner is then decoded as strictly as the file is, since
// viper would take 2.7 for 2 and has no line numbers.
func overlay(root *yaml.Node, overrides Overrides, decoder *settings.Decoder) {
	var environment []string
	if overrides.Environment {
		environment = slices.DeleteFunc(os.Environ(), func(v string) bool { return !strings.HasPrefix(v, envPrefix) })
	}
	if len(environment) == 0 && len(overrides.Set) == 0 {
		return
	}
	fields := map[string]settings.Field{}
	var keys []string
	settings.Walk(reflect.TypeFor[Config](), func(key string, f settings.Field) {
		keys = append(keys, key)
		fields[key] = f
	})

	layers := viper.New()
	origins := map[string]string{}
	bindEnvironment(layers, environment, keys, origins, &decoder.Faults)
	for _, pair := range overrides.Set {
		key, value, ok := strings.Cut(unquote(pair), "=")
		key = strings.TrimSpace(key)
		if !ok {
			decoder.Faults.Add(fault.Fault{
				File:    "--set",
				Column:  pair,
				Problem: "has no value",
				Hint:    "write --set KEY=VALUE",
			})
		} else if _, known := fields[key]; !known {
			nearest, _ := fault.Nearest(key, keys)
			decoder.Faults.Add(fault.Fault{File: "--set", Column: key, Problem: "unknown key"}.
				WithHint("the nearest is %q", nearest))
		} else {
			layers.Set(variable(key), value)
			origins[key] = "--set"
		}
	}

	for _, key := range keys { // sections come before their keys
		if origin, ok := origins[key]; ok {
			node, problem := valueNode(layers.GetString(variable(key)), fields[key])
			if problem != nil {
				decoder.Faults.Add(fault.Fault{File: origin, Column: key, Problem: problem.Problem, Hint: problem.Hint})
				continue
			}
			decoder.Origins[node] = origin
			graft(root, strings.Split(key, "."), node)
		}
	}
}

// variable is a key's name in the environment, and in viper, where a name
// without dots lets a section and one of its keys both be set.
func variable(key string) string {
	return envPrefix + "_" + strings.ToUpper(strings.ReplaceAll(key, ".", "_"))
}

// bindEnvironment binds the variables that are set. One that starts like a
// section of the config but names no key is a fault, as in the file.
func bindEnvironment(layers *viper.Viper, environment, keys []string, origins map[string]string, faults *fault.List) {
	known := map[string]string{}
	for _, key := range keys {
		known[variable(key)] = key
	}
	for _, entry := range environment {
		name, value, _ := strings.Cut(entry, "=")
		if key, ok := known[name]; ok {
			if value == "" {
				continue
			}
			if err := layers.BindEnv(name); err == nil {
				origins[key] = name
			}
		} else if startsLikeSection(name, keys) {
			nearest, _ := fault.Nearest(name, slices.Sorted(maps.Keys(known)))
			faults.Add(fault.Fault{File: name, Problem: "this environment variable names no config key"}.
				WithHint("the nearest is %s", nearest))
		}
	}
}

// startsLikeSection reports whether a variable is named as a key in one of the config's sections would be.
func startsLikeSection(name string, keys []string) bool {
	return slices.ContainsFunc(keys, func(key string) bool {
		section, _, isNested := strings.Cut(key, ".")
		return isNested && strings.HasPrefix(name, variable(section)+"_")
	})
}

// valueNode parses an override. Text is taken as it is typed, whatever YAML
// would make of it, but for quotes around all of it.
func valueNode(text string, f settings.Field) (*yaml.Node, *fault.Fault) {
	if f.Type.Kind() == reflect.String && text != "null" {
		return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: unquote(text)}, nil
	}
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		return nil, &fault.Fault{
			Problem: "the value is not valid YAML",
			Hint:    "write a list as [a, b] and a section as {key: value}",
		}
	}
	if len(document.Content) == 0 {
		return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!null"}, nil
	}
	return document.Content[0], checkAliases(&document)
}

var (
	doubleQuoted = regexp.MustCompile(`^\s*"((?:[^"\\]|\\.)*)"\s*$`)
	singleQuoted = regexp.MustCompile(`^\s*'((?:[^']|'')*)'\s*$`)
)

// unquote removes the quotes around a text. A backslash escapes only a quote
// or another backslash, so that a path of Windows stays as it is.
func unquote(text string) string {
	if match := doubleQuoted.FindStringSubmatch(text); match != nil {
		return strings.NewReplacer(`\"`, `"`, `\\`, `\`).Replace(match[1])
	}
	if match := singleQuoted.FindStringSubmatch(text); match != nil {
		return strings.ReplaceAll(match[1], "''", "'")
	}
	return text
}

// graft sets the value at a path, making the sections on the way. The value
// null removes the key instead.
func graft(section *yaml.Node, path []string, value *yaml.Node) {
	remove := value.ShortTag() == "!!null" && value.Value == "null"
	if section.Kind == yaml.AliasNode {
		*section = *section.Alias
	}
	if section.ShortTag() == "!!null" {
		section.Kind = yaml.MappingNode
		section.Tag = ""
		section.Value = ""
	}
	if section.Kind != yaml.MappingNode {
		return // the decoder reports it
	}
	section.Content = slices.Clone(section.Content) // it may be shared with an alias
	at := 0
	for at < len(section.Content) && section.Content[at].Value != path[0] {
		at += 2
	}
	if at == len(section.Content) {
		if remove {
			return
		}
		key := &yaml.Node{Kind: yaml.ScalarNode, Value: path[0]}
		section.Content = append(section.Content, key, &yaml.Node{Kind: yaml.MappingNode})
	}
	switch {
	case len(path) > 1:
		inner := *section.Content[at+1]
		section.Content[at+1] = &inner
		graft(&inner, path[1:], value)
	case remove:
		section.Content = slices.Delete(section.Content, at, at+2)
	default:
		section.Content[at+1] = value
	}
}
