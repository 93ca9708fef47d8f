package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/core/table"
	"github.com/forestcarbon/forestcarbon/schemas"
)

// The references that name a run by its place in the history.
const (
	Current  = "current"
	Previous = "previous"
)

var manifestPattern = regexp.MustCompile(`^[0-9a-f]{8,64}\.json$`)

func manifestName(id string) string { return filepath.Join(runsDir, filepath.Base(id+".json")) }

// Short abbreviates a run id for display. It is a valid reference.
func Short(id string) string { return id[:min(len(id), 12)] }

// Save makes a run and all that it names durable, without making it current. A
// run that is stored already keeps its first manifest, unless that is damaged.
func (s *Store) Save(run manifest.Run) error {
	if err := s.require(writing); err != nil {
		return err
	}
	if !manifestPattern.MatchString(run.ID + ".json") {
		return fmt.Errorf("store: run id %q is not 8 to 64 hexadecimal digits", run.ID)
	}
	if first, err := s.manifest(run.ID); err == nil {
		if s.checkSound(first) == nil {
			return nil
		}
		run.Created = first.Created
	}
	if err := s.checkSound(run); err != nil {
		return err
	}

	names := []string{".", objectsDir, filesDir}
	for _, b := range blobsOf(run) {
		names = append(names, b.name)
	}
	if err := s.syncAll(names); err != nil {
		return fmt.Errorf("save the run: %w", err)
	}

	run.Columns = ColumnsOf(run)
	return writeSealed(s, manifestName(run.ID), run, true)
}

// ColumnsOf names the columns that this program writes for a run's tables, as Save records them.
func ColumnsOf(run manifest.Run) map[string][]string {
	columns := map[string][]string{}
	for name := range run.Tables {
		if schema := schemas.Named(name); schema != nil {
			for _, c := range schema.Columns {
				columns[name] = append(columns[name], c.Name)
			}
		}
	}
	return columns
}

func (s *Store) checkSound(run manifest.Run) error {
	for _, b := range blobsOf(run) {
		if !s.sound(b) {
			return s.damaged(b.name, "is missing or bad, and run "+Short(run.ID)+" needs it")
		}
	}
	return nil
}

func (s *Store) manifest(id string) (manifest.Run, error) {
	run, err := readSealed[manifest.Run](s, manifestName(id))
	if errors.Is(err, fs.ErrNotExist) {
		err = s.damaged(manifestName(id), missing)
	}
	return run, err
}

// Resolve returns the run that ref names: current (or ""), previous, a tag, or
// a run id or its prefix. If there is none, the error is a fault and ErrNotFound.
func (s *Store) Resolve(ref string) (manifest.Run, error) {
	id, err := s.idOf(cmp.Or(ref, Current))
	if err != nil {
		return manifest.Run{}, err
	}
	return s.manifest(id)
}

// idOf returns the id of the run that a reference names.
func (s *Store) idOf(ref string) (string, error) {
	if back := slices.Index([]string{Current, Previous}, ref); back >= 0 {
		return s.publishedID(ref, back)
	}
	if s.isWholeID(ref) { // which no tag can hide
		return ref, nil
	}
	id, err := s.tagged(ref)
	if id != "" || err != nil {
		return id, err
	}
	return s.idWithPrefix(ref)
}

// publishedID returns the id of the run that was current some publications back.
func (s *Store) publishedID(ref string, back int) (string, error) {
	log, err := s.Log()
	if err != nil {
		return "", err
	}
	id := log.Back(back)
	if id == "" {
		return "", notFound{fault.Newf("the warehouse at %s has no %s run yet", s.dir, ref).
			WithHint("`forestcarbon run` publishes one, and `forestcarbon publish REF` a draft")}
	}
	if log[back].Removed && !exists(s.path(manifestName(id))) {
		return "", notFound{fault.Newf("the %s run, %s, was removed by gc", ref, Short(id)).
			WithHint("`forestcarbon runs` lists those that are kept")}
	}
	return id, nil
}

// isWholeID reports whether ref is the id of a run that is stored, or that the log says should be.
func (s *Store) isWholeID(ref string) bool {
	if manifestPattern.MatchString(ref+".json") && exists(s.path(manifestName(ref))) {
		return true
	}
	log, _ := s.Log()
	return slices.ContainsFunc(log, func(p Publication) bool { return p.Run == ref && !p.Removed })
}

// idWithPrefix returns the one id that starts with ref.
func (s *Store) idWithPrefix(ref string) (string, error) {
	ids, err := s.RunIDs()
	if err != nil {
		return "", err
	}
	const shortestPrefix = 4
	ids = slices.DeleteFunc(ids, func(id string) bool {
		return len(ref) < shortestPrefix || !strings.HasPrefix(id, ref)
	})
	switch len(ids) {
	case 0:
		tags, _ := s.Tags()
		names := append(slices.Sorted(maps.Keys(tags)), Current, Previous)
		return "", notFound{fault.Newf("no run or tag is named %q", ref).
			WithHint("%s (`forestcarbon runs` lists the run ids)", fault.Suggest(ref, names))}
	case 1:
		return ids[0], nil
	}
	return "", fault.Newf("%q starts the ids of %d runs", ref, len(ids)).
		WithHint("give more of one: %s", fault.Names(ids))
}

// RunIDs returns the sorted ids of the stored runs.
func (s *Store) RunIDs() ([]string, error) {
	entries, err := os.ReadDir(s.path(runsDir))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var ids []string
	for _, entry := range entries {
		if !entry.IsDir() && manifestPattern.MatchString(entry.Name()) {
			ids = append(ids, strings.TrimSuffix(entry.Name(), ".json"))
		}
	}
	return ids, err
}

// Runs returns the stored runs, the oldest first. It passes over a manifest
// that is damaged, which Verify reports.
func (s *Store) Runs() ([]manifest.Run, error) {
	ids, err := s.RunIDs()
	if err != nil {
		return nil, err
	}
	var runs []manifest.Run
	for _, id := range ids {
		run, err := s.manifest(id)
		switch {
		case err == nil:
			runs = append(runs, run)
		case !errors.Is(err, ErrDamaged):
			return nil, err
		}
	}
	slices.SortStableFunc(runs, func(a, b manifest.Run) int { return a.Created.Compare(b.Created) })
	return runs, nil
}

// Table reads all parts of one table of a run. If the run has no such table,
// the error is a fault and ErrNotFound.
func (s *Store) Table(run manifest.Run, name string) (*table.Table, error) {
	parts := run.Tables[name]
	if len(parts) == 0 {
		return nil, notFound{fault.Newf("run %s has no table %q", Short(run.ID), name).
			WithHint("%s", fault.Suggest(name, slices.Sorted(maps.Keys(run.Tables))))}
	}
	whole, err := s.Get(parts[0])
	if err != nil {
		return nil, err
	}
	for _, part := range parts[1:] {
		more, err := s.Get(part)
		if err != nil {
			return nil, err
		}
		whole.Append(more)
	}
	return whole, nil
}
