package store

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
)

// pendingMark asks the next run to repair the warehouse.
const pendingMark = "pending"

// hashBudget bounds the bytes that an open store hashes unasked. It covers a
// national warehouse many times over, and costs a few hundredths of a second.
const hashBudget = 64 << 20

// checkHash turns the outcome of hashing a blob into an error. A writer notes the
// damage, so that the blob is computed again.
func (s *Store) checkHash(b blob, sum string, err error) error {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return s.damaged(b.name, missing)
	case err != nil:
		return err
	case sum != b.sha256:
		if s.access >= adding {
			s.mark(b.name)
		}
		return s.damaged(b.name, altered)
	}
	return nil
}

func (s *Store) markPath(name string) string { return s.path(damagedDir, filepath.Base(name)) }

// mark notes that a file is bad, if the warehouse can be written to.
func (s *Store) mark(name string) {
	if s.MakeDir(damagedDir) == nil {
		_ = os.WriteFile(s.markPath(name), nil, 0o666)
		s.model.Apply(s.markPath(name))
	}
}

// present reports whether a blob is there, has its size and is not known to be bad.
func (s *Store) present(b blob) bool {
	info, err := os.Stat(s.path(b.name))
	return err == nil && info.Size() == b.bytes && !exists(s.markPath(b.name))
}

// sound is present, with a check of the hash for as long as the budget lasts.
func (s *Store) sound(b blob) bool {
	if !s.present(b) {
		return false
	}
	if _, done := s.checked.Load(b.name); done {
		return true
	}
	hashed := s.hashedBytes.Add(b.bytes)
	if hashed > hashBudget {
		return true
	}
	sum, err := HashFile(s.path(b.name))
	if s.checkHash(b, sum, err) != nil {
		return false
	}
	s.checked.Store(b.name, true)
	return true
}

// Has reports whether a part's object is there and not known to be bad. It does
// not read it.
func (s *Store) Has(part manifest.Part) bool { return s.present(objectBlob(part)) }

// HasByListing returns a Has that lists the objects once, in place of asking for each. It does not see a
// wrong size, on which a reader of Parquet fails.
func (s *Store) HasByListing() func(manifest.Part) bool {
	listed := map[string]bool{}
	if dir, err := os.Open(s.path(objectsDir)); err == nil {
		names, _ := dir.Readdirnames(0)
		_ = dir.Close()
		for _, name := range names {
			listed[strings.TrimSuffix(name, ".parquet")] = true
		}
	}
	bad, _ := s.list(damagedDir)
	for _, name := range bad {
		delete(listed, strings.TrimSuffix(name, ".parquet"))
	}
	return func(part manifest.Part) bool { return listed[part.Object] }
}

// Sound is Has with a check of the object's hash, except in a store that has
// checked many megabytes already.
func (s *Store) Sound(part manifest.Part) bool { return s.sound(objectBlob(part)) }

// NeedsRepair reports whether Verify has found damage since the last Tidy.
func (s *Store) NeedsRepair() bool { return exists(s.markPath(pendingMark)) }

// Mended reports whether a damaged object or input file has been written again.
func (s *Store) Mended(d Damage) bool {
	if filepath.Dir(d.Name) != objectsDir && filepath.Dir(d.Name) != filesDir {
		return false
	}
	return exists(s.path(d.Name)) && !exists(s.markPath(d.Name))
}

// Tidy ends a repair. It removes the damaged files that no run needs, and
// returns the damage that is left.
func (s *Store) Tidy(damage []Damage) (left []Damage, err error) {
	if err := s.require(writing); err != nil {
		return nil, err
	}
	for _, d := range damage {
		switch {
		case s.Mended(d):
		case d.Disposable:
			err = errors.Join(err, remove(s.path(d.Name)), remove(s.markPath(d.Name)))
		default:
			left = append(left, d)
		}
	}
	return left, errors.Join(err, remove(s.markPath(pendingMark)))
}

func remove(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
