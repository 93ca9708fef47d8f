package engine

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"sync"

	"github.com/forestcarbon/forestcarbon/internal/base/spill"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/stage"
)

type file struct {
	manifest.File
	data  []byte
	large bool // and then data is nil
}

// snapshot reads each file once, so that what is hashed, computed from and kept
// with the run are the same bytes even if the file changes meanwhile.
type snapshot struct {
	source stage.Files
	mutex  sync.Mutex
	files  map[string]file
}

func (s *snapshot) Read(path string) ([]byte, error) {
	f, err := s.get(path)
	if err != nil || f.data != nil || !f.large {
		return f.data, err
	}
	data, err := s.source.Read(path)
	if err == nil && manifest.HashOf(data) != f.SHA256 {
		err = changed(path)
	}
	return data, err
}

// describer is Files that knows the hashes of some files without reading them.
type describer interface {
	Describe(path string) (manifest.File, bool)
}

// Keep takes a file into the plan, and reads it only if its hash is not known.
func (s *snapshot) Keep(path string) error {
	if source, ok := s.source.(describer); ok {
		if described, known := source.Describe(path); known {
			s.mutex.Lock()
			defer s.mutex.Unlock()
			s.files[path] = file{File: described, large: true}
			return nil
		}
	}
	_, err := s.get(path)
	return err
}

// keptBytes is the size up to which a file stays in memory throughout a run. One that has spilled takes none.
const keptBytes = 16 << 20

func (s *snapshot) get(path string) (file, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if f, ok := s.files[path]; ok {
		return f, nil
	}
	data, err := s.source.Read(path)
	if err != nil {
		return file{}, err
	}
	f := file{File: manifest.File{Path: path, SHA256: manifest.HashOf(data), Bytes: int64(len(data))}, data: data}
	s.files[path] = f
	if len(data) > keptBytes && !spill.Holds(data) {
		s.files[path] = file{File: f.File, large: true}
	}
	return f, nil
}

// Open looks at a file without taking it into the plan.
func (s *snapshot) Open(path string) (io.ReadCloser, error) { return stage.Open(s.source, path) }

// takeLarge takes a file into the plan by its hash alone.
func (s *snapshot) takeLarge(path string) error {
	if _, ok := s.files[path]; ok {
		return nil
	}
	stream, err := s.Open(path)
	if err != nil {
		return err
	}
	described, err := describeFile(stream)
	err = errors.Join(err, stream.Close())
	if err == nil {
		described.Path = path
		s.files[path] = file{File: described, large: true}
	}
	return err
}

func describeFile(content io.Reader) (manifest.File, error) {
	hash := sha256.New()
	n, err := io.Copy(hash, content)
	return manifest.File{SHA256: hex.EncodeToString(hash.Sum(nil)), Bytes: n}, err
}

// unchanged is a stream that must have the hash that it had before.
type unchanged struct {
	io.ReadCloser
	want manifest.File
	hash hash.Hash
}

func (u *unchanged) Read(p []byte) (int, error) {
	n, err := u.ReadCloser.Read(p)
	u.hash.Write(p[:n])
	if errors.Is(err, io.EOF) && hex.EncodeToString(u.hash.Sum(nil)) != u.want.SHA256 {
		err = changed(u.want.Path)
	}
	return n, err
}

func changed(path string) error { return fmt.Errorf("%s changed during the run; run again", path) }
