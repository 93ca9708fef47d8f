package engine

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/spill"
	"github.com/forestcarbon/forestcarbon/internal/input/read"
	"github.com/forestcarbon/forestcarbon/internal/input/source"
)

// Dir reads a config's paths from disk, relative to this folder.
type Dir string

// Read returns the file's content.
func (d Dir) Read(path string) ([]byte, error) {
	if source.IsLiveName(path) {
		return nil, fault.Newf("the run did not read this source, and a stored config never runs a query or a command").
			WithHint("make the change in a config file, and run that")
	}
	if strings.Contains(path, "://") {
		return nil, fault.Newf("this is an address, not a file").WithHint("give it as the url of an input")
	}
	path = d.resolve(path)
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return nil, unreadable(path, err)
	}
	if info.Size() > read.MaxBytes {
		return nil, fault.Newf("%s is over %d MiB", path, read.MaxBytes>>20).WithHint("split it, or give it as Parquet")
	}
	data, err := spill.ReadAll(file, info.Size())
	return data, unreadable(path, err)
}

// Open opens a plain file.
func (d Dir) Open(path string) (io.ReadCloser, error) {
	path = d.resolve(path)
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return nil, fault.Newf("%s is not a plain file", path).WithHint("name the file itself")
	}
	file, err := os.Open(path)
	return file, unreadable(path, err)
}

// List lists a folder on disk.
func (d Dir) List(dir string) ([]string, error) {
	info, err := os.Stat(d.resolve(dir))
	if err != nil || !info.IsDir() {
		return nil, fault.Newf("there is no folder %s", d.resolve(dir)).WithHint("paths are relative to the config")
	}
	return listFolder(os.DirFS(d.resolve(dir)), dir)
}

func (d Dir) resolve(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(string(d), path)
}

// unreadable turns an error of opening a file into a fault.
func unreadable(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return fault.Newf("there is no file %s", path).WithHint("paths are relative to the config")
	}
	if err != nil {
		return fault.Newf("%s cannot be read: %v", path, errors.Unwrap(err))
	}
	return nil
}

// Bundled reads a config's paths from a file system, and those that it lacks
// from the working directory, so that an example can be run with a user's file.
type Bundled struct{ FS fs.FS }

// Read returns the file's content.
func (b Bundled) Read(path string) ([]byte, error) {
	if data, err := fs.ReadFile(b.FS, path); err == nil {
		return data, nil
	}
	return Dir(".").Read(path)
}

// Open opens a file as Read finds it.
func (b Bundled) Open(path string) (io.ReadCloser, error) {
	if data, err := fs.ReadFile(b.FS, path); err == nil {
		return io.NopCloser(bytes.NewReader(data)), nil
	}
	return Dir(".").Open(path)
}

// List lists a folder where Read would find its files.
func (b Bundled) List(dir string) ([]string, error) {
	if info, err := fs.Stat(b.FS, path.Clean(dir)); err != nil || !info.IsDir() {
		return Dir(".").List(dir)
	}
	folder, err := fs.Sub(b.FS, path.Clean(dir))
	if err != nil {
		return nil, err
	}
	return listFolder(folder, dir)
}

// listFolder leaves out hidden files and folders, such as the backups of an editor.
func listFolder(folder fs.FS, dir string) ([]string, error) {
	var paths []string
	err := fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return unreadable(path.Join(dir, name), err)
		}
		hidden := name != "." && strings.HasPrefix(entry.Name(), ".")
		if hidden && entry.IsDir() {
			return fs.SkipDir
		}
		if !hidden && !entry.IsDir() {
			paths = append(paths, path.Join(filepath.ToSlash(dir), name))
		}
		return nil
	})
	return paths, err
}
