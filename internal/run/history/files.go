package history

import (
	"errors"
	"io"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/spill"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
	"github.com/forestcarbon/forestcarbon/internal/run/engine"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// Files gives the input files that a warehouse keeps, by the paths that a
// config has for them.
type Files struct {
	Store *store.Store
	// Kept is a run's files, or any choice of several runs'. The first of a path wins.
	Kept []manifest.File
	// Else, if set, is read for the other paths.
	Else stage.Files
	// Folders names those that the run listed, of which it may have kept no file.
	Folders []string
}

// Find returns the kept file of a path, if there is one.
func (f Files) Find(path string) (manifest.File, bool) {
	i := slices.IndexFunc(f.Kept, func(kept manifest.File) bool { return kept.Path == path })
	if i < 0 {
		return manifest.File{}, false
	}
	return f.Kept[i], true
}

// Open opens a file, having checked its hash.
func (f Files) Open(path string) (io.ReadCloser, error) {
	kept, isKept := f.Find(path)
	if !isKept && f.Else != nil {
		return stage.Open(f.Else, path)
	}
	if !isKept {
		return nil, fault.Newf("the run kept no file named %s", path)
	}
	return f.Store.OpenFile(kept.SHA256)
}

// Read returns a file's content, having checked its hash.
func (f Files) Read(path string) ([]byte, error) {
	kept, isKept := f.Find(path)
	if f.Else != nil && !isKept {
		return f.Else.Read(path)
	}
	file, err := f.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := spill.ReadAll(file, kept.Bytes)
	return data, errors.Join(err, file.Close())
}

// List returns the kept files of a folder. Else is asked for a folder that the run did not name.
func (f Files) List(dir string) ([]string, error) {
	prefix := strings.TrimPrefix(path.Clean(filepath.ToSlash(dir))+"/", "./")
	var paths []string
	for _, kept := range f.Kept {
		if strings.HasPrefix(kept.Path, prefix) {
			paths = append(paths, kept.Path)
		}
	}
	if len(paths) == 0 && f.Else != nil && !slices.Contains(f.Folders, dir) {
		return stage.List(f.Else, dir)
	}
	slices.Sort(paths)
	return slices.Compact(paths), nil
}

// KeepFiles stores the input files.
func KeepFiles(s *store.Store, plan *engine.Plan) error {
	for _, file := range plan.Files() {
		if s.HasFile(file) {
			continue
		}
		content, err := plan.Open(file.Path)
		if err != nil {
			return err
		}
		_, err = s.PutFile(content)
		if err := errors.Join(err, content.Close()); err != nil {
			return err
		}
	}
	return nil
}
