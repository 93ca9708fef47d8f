package store

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/forestcarbon/forestcarbon/internal/base/system"
)

const stagingPrefix = "forestcarbon-"

// StagingPath returns an unused path on the warehouse's file system. The next
// writer removes whatever is left there.
func (s *Store) StagingPath() (string, error) {
	return s.path(stagingDir, stagingPrefix+rand.Text()), s.require(adding)
}

// Interrupted reports whether a writer is at work, or died at it.
func (s *Store) Interrupted() bool {
	names, _ := s.list(stagingDir)
	return len(names) > 0
}

func (s *Store) clearStaging() error {
	names, err := s.list(stagingDir)
	for _, name := range names {
		if strings.HasPrefix(name, stagingPrefix) {
			err = errors.Join(err, RemoveOwn(s.path(stagingDir, name)))
		}
	}
	return err
}

// RemoveOwn removes a file or folder that is out of use, unless it is another user's or open on Windows:
// that must not stop every later writer.
func RemoveOwn(path string) error {
	if err := system.RemoveAll(path); !errors.Is(err, fs.ErrPermission) && !system.IsInUse(err) {
		return err
	}
	return nil
}

// MakeDir makes a folder of the warehouse, if it is not there.
func (s *Store) MakeDir(name string) error {
	if err := os.MkdirAll(s.path(name), 0o777); err != nil {
		return err
	}
	s.model.Apply(s.path(name))
	return nil
}

// staged is a complete file that has no name in the warehouse yet.
type staged struct {
	path, sha256 string
	bytes        int64
}

var writers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, 64<<10) }}

func (s *Store) stage(write func(io.Writer) error) (staged, error) {
	path, err := s.StagingPath()
	if err != nil {
		return staged{}, err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return staged{}, err
	}
	hash := sha256.New()
	buffered := writers.Get().(*bufio.Writer)
	defer writers.Put(buffered)
	buffered.Reset(io.MultiWriter(file, hash))
	err = write(buffered)
	if err == nil {
		err = buffered.Flush()
	}
	size, seekErr := file.Seek(0, io.SeekCurrent)
	err = errors.Join(err, seekErr, file.Close())
	if err != nil {
		_ = os.Remove(path)
		return staged{}, err
	}
	return staged{path: path, sha256: hex.EncodeToString(hash.Sum(nil)), bytes: size}, nil
}

func (s *Store) stageCopy(r io.Reader) (staged, error) {
	return s.stage(func(w io.Writer) error {
		_, err := io.Copy(w, r)
		return err
	})
}

// replace gives a file new content in one step. Unless it is durable, a power
// cut may leave the file empty.
func (s *Store) replace(name string, content []byte, durable bool) error {
	file, err := s.stageCopy(bytes.NewReader(content))
	if err != nil {
		return fmt.Errorf("write %s: %w", s.path(name), err)
	}
	if durable {
		return s.Install(file.path, name)
	}
	s.model.Apply(file.path)
	return system.Rename(file.path, s.path(name))
}

// Install moves a file, folder or link from its StagingPath into the warehouse,
// atomically and durably.
func (s *Store) Install(staging, name string) error {
	err := filepath.WalkDir(staging, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Type() == fs.ModeSymlink {
			return err
		}
		s.model.Apply(path)
		return system.Sync(path)
	})
	if err == nil {
		err = system.Rename(staging, s.path(name))
	}
	if err != nil {
		_ = system.RemoveAll(staging)
		return err
	}
	return system.Sync(filepath.Dir(s.path(name)))
}

// syncAll syncs many files at once, so that they share journal commits.
func (s *Store) syncAll(names []string) error {
	var group errgroup.Group
	group.SetLimit(32)
	for _, name := range names {
		group.Go(func() error { return system.Sync(s.path(name)) })
	}
	return group.Wait()
}

// seal wraps JSON with its hash, for the files that are not named by theirs.
func seal(data []byte) []byte {
	return fmt.Appendf(nil, "{\"sha256\":\"%x\",\"data\":%s}\n", sha256.Sum256(data), data)
}

func writeSealed[T any](s *Store, name string, value T, durable bool) error {
	data, err := json.Marshal(value)
	if err != nil {
		return fmt.Errorf("write %s: %w", s.path(name), err)
	}
	return s.replace(name, seal(data), durable)
}

// stageSealed returns the path of a durable file in staging.
func stageSealed[T any](s *Store, value T) (string, error) {
	data, err := json.Marshal(value)
	if err != nil {
		return "", err
	}
	file, err := s.stageCopy(bytes.NewReader(seal(data)))
	if err != nil {
		return "", err
	}
	return file.path, system.Sync(file.path)
}

// readSealed gives fs.ErrNotExist for a missing file and ErrDamaged for one
// that was altered.
func readSealed[T any](s *Store, name string) (T, error) {
	var value T
	text, err := system.ReadFile(s.path(name))
	if err != nil {
		return value, err
	}
	_, data, _ := bytes.Cut(text, []byte(`"data":`))
	data = bytes.TrimSuffix(data, []byte("}\n"))
	if !bytes.Equal(text, seal(data)) {
		return value, s.damaged(name, altered)
	}
	if err := json.Unmarshal(data, &value); err != nil {
		return value, s.damaged(name, altered)
	}
	return value, nil
}

// list returns the sorted names in a folder. A missing folder is empty, since
// some ways of copying drop empty ones.
func (s *Store) list(dir string) ([]string, error) {
	entries, err := os.ReadDir(s.path(dir))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names, err
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// HashFile returns the SHA-256 of a file.
func HashFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), errors.Join(err, file.Close())
}
