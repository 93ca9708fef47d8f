package config

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strconv"

	"go.yaml.in/yaml/v3"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/settings"
)

// Overrides is what is laid over a config file.
type Overrides struct {
	// Environment lets variables such as FORESTCARBON_STAGES_SOIL_MODEL override the file.
	Environment bool
	// Set holds KEY=VALUE pairs, which override both. A value is YAML; null removes the key.
	Set []string
}

// Load reads and parses a config file.
func Load(path string, overrides Overrides) (*Config, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fault.Fault{
			File:    path,
			Problem: "there is no such config",
			Hint:    "name one with -c, try --example liski2006, or write one with: forestcarbon init DIR",
		}
	} else if err != nil {
		return nil, fault.Unreadable(path, err)
	}
	return Parse(path, data, overrides)
}

// Parse decodes a config; name is for messages. The error lists every fault.
// Unless the YAML itself is broken, a config is returned even then, with
// defaults for the values at fault, so that its inputs can be checked as well.
func Parse(name string, data []byte, overrides Overrides) (*Config, error) {
	root, err := parseYAML(name, data)
	if err != nil {
		return nil, err
	}
	decoder := &settings.Decoder{File: name, Origins: map[*yaml.Node]string{}}
	overlay(root, overrides, decoder)
	c := &Config{}
	settings.Decode(decoder, root, c)
	c.places = decoder.Places
	if c.Years.First > c.Years.Last && c.Years.Last != 0 {
		at := c.places["years"]
		at.Problem = fmt.Sprintf("the first year, %d, is after the last, %d", c.Years.First, c.Years.Last)
		decoder.Faults.Add(at)
	}
	return c, decoder.Faults.Err()
}

var yamlLine = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)

func parseYAML(name string, data []byte) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(bytes.NewReader(data))
	var document, extra yaml.Node
	err := decoder.Decode(&document)
	if errors.Is(err, io.EOF) {
		return &yaml.Node{Kind: yaml.MappingNode}, nil
	}
	if err != nil {
		f := fault.Fault{
			File:    name,
			Problem: "is not valid YAML: " + yamlLine.ReplaceAllString(err.Error(), ""),
			Hint:    "check the indentation (spaces, not tabs), brackets and quotes",
		}
		if match := yamlLine.FindStringSubmatch(err.Error()); match != nil {
			f.Line, _ = strconv.Atoi(match[1])
		}
		return nil, f
	}
	if err := decoder.Decode(&extra); !errors.Is(err, io.EOF) {
		return nil, fault.Fault{
			File:    name,
			Line:    extra.Line,
			Problem: "holds a second YAML document",
			Hint:    "remove the --- and join the two",
		}
	}
	if problem := checkAliases(&document); problem != nil {
		problem.File = name
		return nil, *problem
	}
	return document.Content[0], nil
}
