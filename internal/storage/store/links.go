package store

import (
	"errors"
	"os"
	"path/filepath"

	"github.com/forestcarbon/forestcarbon/internal/base/system"
)

// linkOrCopy gives a file a second name, or else makes a durable copy of it.
func (s *Store) linkOrCopy(from, to string) error {
	if os.Link(from, to) == nil {
		return nil
	}
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	file, err := s.stageCopy(source)
	if err := errors.Join(err, source.Close()); err != nil {
		return err
	}
	s.model.Apply(file.path)
	return errors.Join(system.Sync(file.path), system.Rename(file.path, to))
}

// StageLink prepares a link to a file or folder of the warehouse, for a name at its top. Where the file
// system has no links, the target itself moves to the path that is returned.
func (s *Store) StageLink(target string) (string, error) {
	link, err := s.StagingPath()
	if err != nil {
		return "", err
	}
	if system.Symlink(target, link) != nil {
		return link, system.Rename(s.path(target), link)
	}
	s.model.Apply(link)
	return link, nil
}

// switchFolder puts what StageLink prepared in a folder's place. A link replaces a link in one step. A
// true folder, as a copy of the warehouse may have, first moves to staging, where the next writer finds it.
func (s *Store) switchFolder(link, name string) error {
	if info, err := os.Lstat(s.path(name)); err == nil && info.IsDir() {
		aside, err := s.StagingPath()
		if err != nil {
			return err
		}
		if err := system.Rename(s.path(name), aside); err != nil {
			return err
		}
		defer func() { _ = system.RemoveAll(aside) }()
	}
	if err := system.Rename(link, s.path(name)); err != nil {
		return err
	}
	return system.Sync(s.dir)
}

// linkedName returns the last part of the path that a link names, or "".
func (s *Store) linkedName(name string) string {
	target, err := os.Readlink(s.path(name))
	if err != nil {
		return ""
	}
	return filepath.Base(target)
}
