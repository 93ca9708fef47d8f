package project

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/countries"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/pipelines/examples"
)

// Example loads a bundled pipeline.
func Example(name string, overrides config.Overrides) (*Project, error) {
	if names := examples.Names(); !slices.Contains(names, name) {
		return nil, fault.Newf("there is no example %q", name).WithHint("%s", fault.Suggest(name, names))
	}
	files := examples.Files(name)
	text, err := fs.ReadFile(files, ConfigFile)
	if err != nil {
		return nil, err
	}
	return Parse(name+"/"+ConfigFile, text, engine.Bundled{FS: files}, overrides)
}

// ComputeExample runs an example in memory, with KEY=VALUE overrides.
func ComputeExample(ctx context.Context, name string, set ...string) (*engine.Outcome, error) {
	p, err := Example(name, config.Overrides{Set: set})
	if err != nil {
		return nil, err
	}
	return p.Compute(ctx)
}

// Describe returns the first comment of an example's config.
func Describe(name string) string {
	if name == countries.WorldName {
		return countries.WorldTitle // every command asks, and must not pay for unpacking it
	}
	text, _ := fs.ReadFile(examples.Files(name), ConfigFile)
	for line := range bytes.Lines(text) {
		comment, ok := bytes.CutPrefix(line, []byte("# "))
		if ok && !bytes.HasPrefix(comment, []byte("yaml-language-server")) {
			return string(bytes.TrimSpace(comment))
		}
	}
	return ""
}

// ExampleFiles returns an example's own files and the shared ones that it reads.
func ExampleFiles(name string) (map[string][]byte, error) {
	p, err := Example(name, config.Overrides{})
	if err != nil {
		return nil, err
	}
	bundled := examples.Files(name)
	files := map[string][]byte{}
	for _, file := range p.Plan().Files() {
		files[file.Path] = nil
	}
	err = fs.WalkDir(bundled, ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files[path] = nil
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	for path := range files {
		files[path], err = fs.ReadFile(bundled, path)
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// Write writes files into a folder. If any of them exists, it writes none.
func Write(dir string, files map[string][]byte) error {
	paths := slices.Sorted(maps.Keys(files))
	var taken []string
	for _, path := range paths {
		if _, err := os.Lstat(filepath.Join(dir, path)); err == nil {
			taken = append(taken, path)
		}
	}
	if taken != nil {
		return fault.Fault{
			File:    dir,
			Problem: "already holds " + fault.Names(taken),
			Hint:    "name another folder; nothing was written",
		}
	}
	for _, path := range paths {
		if err := create(filepath.Join(dir, path), files[path]); err != nil {
			return err
		}
	}
	return nil
}

// create writes a file that must not exist yet, and the folders that it is in.
func create(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return errors.Join(err, file.Close())
}
