package catalog

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/base/system"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

const (
	versionsDir = "catalogs"
	stampFile   = "stamp.json"
	// firstFile marks a warehouse's first version until a catalog has been put in use.
	firstFile = "first"
	// headerBytes is the part of a DuckDB file that every checkpoint changes.
	headerBytes = 3 * 4096
)

// version is one build of the catalog. Each has its own folder, and File is a
// link to one. DuckDB puts its write-ahead log beside the link's target, so what
// an analyst writes to one version can never be replayed onto the next.
type version struct {
	// path is the database. It lies outside dir if a copy has resolved the link, or
	// the file system has none.
	dir, path string
	// stamp is zero in a version that has been left to its analyst.
	stamp stamp
}

// stamp says what a version was built from, and what was written.
type stamp struct {
	Source string `json:"source"`
	SHA256 string `json:"sha256"`
	Header string `json:"header"`
}

// write puts the stamp in a version's folder.
func (s stamp) write(dir string) error {
	text, err := json.Marshal(s)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, stampFile), text, 0o666)
}

func stampOf(path string) (stamp, error) {
	file, err := os.Open(path)
	if err != nil {
		return stamp{}, err
	}
	header := sha256.New()
	whole := sha256.New()
	_, err = io.Copy(io.MultiWriter(header, whole), io.LimitReader(file, headerBytes))
	if err == nil {
		_, err = io.Copy(whole, file)
	}
	found := stamp{SHA256: fmt.Sprintf("%x", whole.Sum(nil)), Header: fmt.Sprintf("%x", header.Sum(nil))}
	return found, errors.Join(err, file.Close())
}

func versionAt(dir string) version {
	v := version{dir: dir, path: filepath.Join(dir, File)}
	if text, err := os.ReadFile(filepath.Join(dir, stampFile)); err == nil {
		_ = json.Unmarshal(text, &v.stamp) // with a damaged stamp, the version is stale and is kept
	}
	return v
}

// versions lists a warehouse's versions, the oldest first.
func versions(s *store.Store) []version {
	entries, _ := os.ReadDir(filepath.Join(s.Dir(), versionsDir))
	var list []version
	for _, entry := range entries {
		list = append(list, versionAt(filepath.Join(s.Dir(), versionsDir, entry.Name())))
	}
	return list
}

// finished reports whether a catalog was ever put in use. Only a first run that
// is killed as it publishes leaves its link in staging, and its version marked.
func finished(s *store.Store) bool {
	if _, err := os.Lstat(filepath.Join(s.Dir(), File)); err == nil {
		return true
	}
	all := versions(s)
	return len(all) > 0 && !s.Interrupted() && !slices.ContainsFunc(all, version.isMarkedFirst)
}

func (v version) isMarkedFirst() bool {
	_, err := os.Lstat(filepath.Join(v.dir, firstFile))
	return err == nil
}

// markFirst marks the version if the warehouse shows no catalog. The mark outlasts the staging
// folder, which the next writer empties before it has built a catalog of its own.
func (v version) markFirst(s *store.Store) error {
	if _, err := os.Lstat(filepath.Join(s.Dir(), File)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return os.WriteFile(filepath.Join(v.dir, firstFile), nil, 0o666)
}

// unmarkFirst removes those marks, once a catalog is in use.
func unmarkFirst(s *store.Store) error {
	for _, v := range versions(s) {
		if v.isMarkedFirst() {
			if err := os.Remove(filepath.Join(v.dir, firstFile)); err != nil {
				return err
			}
		}
	}
	return nil
}

// inUse returns the version that File shows. It may not exist.
func inUse(s *store.Store) version {
	path := filepath.Join(s.Dir(), File)
	if target, err := os.Readlink(path); err == nil {
		return versionAt(filepath.Join(s.Dir(), versionsDir, filepath.Base(filepath.Dir(target))))
	}
	var v version
	found, unread := stampOf(path)
	for _, candidate := range slices.Backward(versions(s)) {
		if v.stamp == (stamp{}) || unread == nil && candidate.stamp.SHA256 == found.SHA256 {
			v = candidate
		}
	}
	v.path = path
	return v
}

// edited reports whether someone has written to the version.
func (v version) edited() bool {
	found, err := stampOf(v.path)
	_, logErr := os.Lstat(logOf(v.path))
	return err == nil && (logErr == nil || found.Header != v.stamp.Header)
}

// isLocked reports whether another process has the version open for writing.
func (v version) isLocked() bool { return system.IsLocked(v.path) }

// whole reports whether the version is as built, or as an analyst made it.
func (v version) whole() bool {
	if v.isLocked() {
		return true
	}
	if v.edited() {
		return opens(v.path)
	}
	found, err := stampOf(v.path)
	return err == nil && found.SHA256 == v.stamp.SHA256
}

// setAside clears the way for the next version. Whatever an analyst may have
// written at the catalog's own name moves into a version's folder: a database
// that is no link, or the log of an old DuckDB that does not follow links.
func (v version) setAside(s *store.Store) (version, error) {
	name := filepath.Join(s.Dir(), File)
	if v.path == name && (v.edited() || v.isLocked()) {
		dir := filepath.Join(s.Dir(), versionsDir, versionName())
		v = version{dir: dir, path: filepath.Join(dir, File), stamp: stamp{Source: "an analyst"}}
		if err := s.MakeDir(filepath.Join(versionsDir, filepath.Base(dir))); err != nil {
			return v, err
		}
		if err := v.stamp.write(dir); err != nil {
			return v, err
		}
		if os.Link(name, v.path) != nil {
			if err := system.Rename(name, v.path); err != nil {
				return v, err
			}
		}
	}
	if _, err := os.Lstat(logOf(name)); err != nil {
		return v, nil //nolint:nilerr // there is no log to move
	}
	target := logOf(v.path)
	if _, err := os.Lstat(target); err == nil || v.dir == "" {
		target = filepath.Join(s.Dir(), versionsDir, versionName()+".wal")
	} else if err := s.MakeDir(filepath.Join(versionsDir, filepath.Base(v.dir))); err != nil {
		return v, err
	}
	return v, system.Rename(logOf(name), target)
}

// sweep removes the versions that are out of use. One that an analyst has
// changed stays for good, with a note. One that is open for writing stays for
// now, as does the last, whose path a reader may just have looked up.
func sweep(s *store.Store, used, last version) (notes []string, err error) {
	for _, v := range versions(s) {
		switch {
		case v.dir == used.dir || v.stamp == (stamp{}):
		case v.edited():
			err = errors.Join(err, store.RemoveOwn(filepath.Join(v.dir, stampFile)))
			notes = append(notes,
				fmt.Sprintf("%s was changed outside forestcarbon; that copy, with any tables that you made in it, is "+
					"kept as %s", File, v.path))
		case v.dir != last.dir && !v.isLocked():
			// The stamp goes last, or a killed sweep would leave the rest for good.
			_ = os.Remove(v.path)
			err = errors.Join(err, store.RemoveOwn(v.dir))
		}
	}
	return notes, err
}
