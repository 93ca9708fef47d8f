package stage

import (
	"bytes"
	"io"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
)

// Files gives the content of the files that a config names. A file that cannot
// be read is a fault.
type Files interface {
	Read(path string) ([]byte, error)
}

// Read returns the file that a config key names, and keeps it with the run. If
// it cannot be read, Read records the fault and returns false.
func (p *Planner) Read(key, path string) ([]byte, bool) {
	data, err := p.Files.Read(path)
	return data, !p.Collect(key, err)
}

// Opener is Files that can also give a file without holding it in memory.
type Opener interface {
	Open(path string) (io.ReadCloser, error)
}

// Open opens a file as a stream, or from memory if files is no Opener. Opening
// a planner's file does not keep it with the run: Definition.Large does.
func Open(files Files, path string) (io.ReadCloser, error) {
	if opener, ok := files.(Opener); ok {
		return opener.Open(path)
	}
	data, err := files.Read(path)
	return io.NopCloser(bytes.NewReader(data)), err
}

// keeper is Files that can take a file into a run without giving its content.
type keeper interface {
	Keep(path string) error
}

// Keep is Read for a file that only its stage looks into. A process that finds the stage's result
// in the store may then never read it.
func (p *Planner) Keep(key, path string) {
	if files, ok := p.Files.(keeper); ok {
		p.Collect(key, files.Keep(path))
	} else {
		p.Read(key, path)
	}
}

// lister is Files that also knows what a folder holds.
type lister interface {
	// List returns the sorted paths of the files in a folder and its subfolders, as Read takes them.
	List(dir string) ([]string, error)
}

// List lists a folder, which is a fault if files is no lister.
func List(files Files, dir string) ([]string, error) {
	if folders, ok := files.(lister); ok {
		return folders.List(dir)
	}
	return nil, fault.Newf("there is no folder %s", dir)
}
