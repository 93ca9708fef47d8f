package store

import (
	"errors"
	"path/filepath"
	"slices"

	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
)

// MapsDir holds a copy of each map that the current run made, under its plain name.
const MapsDir = "maps"

// ShowMaps makes the folder maps hold the maps of a run, and none of another's.
// They are copies, since a GIS program may write to what it opens. It passes over
// damage, which Verify reports.
func (s *Store) ShowMaps(id string) error {
	run, err := s.manifest(id)
	if err != nil {
		return nil //nolint:nilerr // there is no run, or it is damaged
	}
	names, err := s.list(MapsDir)
	if err != nil {
		return err
	}
	wanted := slices.Clone(run.Made)
	for _, name := range names {
		path := s.path(MapsDir, name)
		sum, _ := HashFile(path)
		at := slices.IndexFunc(wanted, func(f manifest.File) bool { return f.Path == name })
		wasMade := sum != "" && exists(s.path(filesDir, sum)) // by some run, and not by the user
		switch {
		case at >= 0 && wanted[at].SHA256 == sum:
			wanted = slices.Delete(wanted, at, at+1)
		case at >= 0 || wasMade:
			// A GIS program would show the old map's overviews and statistics for the new.
			err = errors.Join(err, remove(path), remove(path+".ovr"), remove(path+".aux.xml"))
		}
	}
	for _, made := range wanted {
		failure := s.showMap(made)
		if !errors.Is(failure, ErrDamaged) {
			err = errors.Join(err, failure)
		}
	}
	return err
}

func (s *Store) showMap(made manifest.File) error {
	content, err := s.OpenFile(made.SHA256)
	if err != nil {
		return err
	}
	file, err := s.stageCopy(content)
	err = errors.Join(err, content.Close(), s.MakeDir(MapsDir))
	if err != nil {
		return err
	}
	return s.Install(file.path, filepath.Join(MapsDir, filepath.Base(made.Path)))
}
