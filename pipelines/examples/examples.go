// Package examples holds the bundled pipelines: a folder for each, with its
// config and inputs. The folder common holds the files that several share. The
// example world is made from the bundled statistics of every country.
package examples

import (
	"embed"
	"errors"
	"io/fs"
	"path"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/countries"
)

// all also takes in the source files, which no example names.
//
//go:embed *
var all embed.FS

const (
	configFile = "forestcarbon.yaml"
	common     = "common"
)

// Names lists the examples in alphabetical order.
func Names() []string {
	configs, _ := fs.Glob(all, "*/"+configFile)
	names := make([]string, len(configs))
	for i, file := range configs {
		names[i] = path.Dir(file)
	}
	names = append(names, countries.WorldName)
	slices.Sort(names)
	return names
}

// Files returns the files of an example, with forestcarbon.yaml at the root.
// The shared files can be opened too, but are not listed.
func Files(name string) fs.FS {
	if name == countries.WorldName {
		return countries.World()
	}
	return files(name)
}

type files string

func (f files) Open(name string) (fs.File, error) {
	if !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrInvalid}
	}
	file, err := all.Open(path.Join(string(f), name))
	if errors.Is(err, fs.ErrNotExist) {
		return all.Open(path.Join(common, name))
	}
	return file, err
}
