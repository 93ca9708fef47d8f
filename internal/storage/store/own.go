package store

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
)

// ownNames lists the entries of a warehouse, the catalog's among them.
var ownNames = []string{
	formatFile, currentFile, policyFile, announcedFile, indexFile, writerLock, shardsLock, readersLock, hookLock,
	objectsDir, filesDir, resultsDir, runsDir, tagsDir, reviewsDir, damagedDir, stagingDir, shownDir, TablesDir,
	MapsDir, "catalogs", "warehouse.duckdb", "warehouse.duckdb.wal",
}

// CheckOutputFile returns a fault unless a command may write its result to a path. That may be a new name at
// the top of this warehouse, but none in a folder of it, and no file of any warehouse.
func (s *Store) CheckOutputFile(path string) error {
	if s.depthOf(path) > 1 || IsOwnFile(path) {
		return fault.Newf("%s is among the warehouse's own files", path).WithHint("write it elsewhere")
	}
	return nil
}

// CheckExport is CheckOutputFile for a copy of the warehouse's tables, which must lie outside it.
func (s *Store) CheckExport(path string) error {
	if s.depthOf(path) >= 0 || IsOwnFile(path) {
		return fault.Newf("%s is in the warehouse", path).WithHint("write it elsewhere")
	}
	return nil
}

// depthOf is 0 for the warehouse's folder, 1 for an entry of it, and so on, and -1 for a path outside it.
// A path is taken both as it is written and by where its links lead, and the greater depth counts.
func (s *Store) depthOf(path string) int {
	deepest := -1
	warehouse, err := os.Stat(s.dir)
	if err != nil {
		return deepest
	}
	for _, path := range spellings(path) {
		for depth := 0; filepath.Dir(path) != path; depth++ {
			if info, err := os.Stat(path); err == nil && os.SameFile(info, warehouse) {
				deepest = max(deepest, depth)
			}
			path = filepath.Dir(path)
		}
	}
	return deepest
}

// IsOwnFile reports whether writing to a path would replace a file of any warehouse, or add one to its
// folders, by whatever links the path leads there.
func IsOwnFile(path string) bool { return slices.ContainsFunc(spellings(path), isOwnEntry) }

func isOwnEntry(path string) bool {
	for ; filepath.Dir(path) != path; path = filepath.Dir(path) {
		isOwn := func(name string) bool { return strings.EqualFold(name, filepath.Base(path)) }
		if slices.ContainsFunc(ownNames, isOwn) && isWarehouse(filepath.Dir(path)) {
			return true
		}
	}
	return false
}

func isWarehouse(dir string) bool {
	text, _ := os.ReadFile(filepath.Join(dir, formatFile))
	return strings.Contains(string(text), `"forestcarbon"`)
}

// spellings returns a path as an absolute one, and with its links followed.
func spellings(path string) []string {
	absolute, _ := filepath.Abs(path) // it fails only without a working directory, and then so does the writing
	return []string{absolute, resolved(absolute), resolved(path)}
}

// resolved makes a path absolute, and follows the links in as much of it as exists.
func resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	} else if dir, name := filepath.Split(path); name != "" && dir != "" {
		path = filepath.Join(resolved(filepath.Clean(dir)), name)
	}
	absolute, _ := filepath.Abs(path)
	return absolute
}
