package export

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/system"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
)

const (
	// scriptFile is the SQL that gives DuckDB the views and comments of an exported folder.
	scriptFile = "catalog.sql"
	// scriptHeader begins that file, and marks a folder as one that an export may replace.
	scriptHeader = "-- Exported by forestcarbon. In this folder, run: duckdb -init " + scriptFile + "\n"
)

// isDatabase reports whether a path names a DuckDB file and not a folder.
func isDatabase(path string) bool {
	return slices.Contains([]string{".duckdb", ".ddb", ".db"}, strings.ToLower(filepath.Ext(path)))
}

// Warehouse writes a run's tables and views to a DuckDB file or a folder of Parquet files, whole or
// not at all. It replaces an earlier export, and no other folder.
func Warehouse(c *catalog.Copy, path string) error {
	database := isDatabase(path)
	if err := checkTarget(path, database); err != nil {
		return err
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	staging, err := os.MkdirTemp(filepath.Dir(path), ".forestcarbon-*.tmp")
	if err != nil {
		return fmt.Errorf("write %s: %w", path, errors.Unwrap(err))
	}

	fresh := filepath.Join(staging, "new")
	if database {
		err = writeDatabase(c, fresh, path)
	} else {
		err = writeFolder(c, fresh, path, filepath.Join(staging, "old"))
	}
	return errors.Join(err, system.RemoveAll(staging))
}

func checkTarget(path string, database bool) error {
	info, err := os.Stat(path)
	exists := !errors.Is(err, fs.ErrNotExist)
	asFolder := strings.HasSuffix(filepath.ToSlash(path), "/") || err == nil && info.IsDir()
	switch {
	case database && asFolder:
		return fault.Newf("%s is a folder", path).WithHint("name the file to write")
	case database:
		return nil
	case !asFolder && (exists || filepath.Ext(path) != ""):
		return fault.Newf("-o %s is neither a DuckDB file nor a folder", path).
			WithHint("end it in .duckdb for one file, or in / for a folder of Parquet files")
	case !exists:
		return nil
	}

	entries, err := os.ReadDir(path)
	if err != nil {
		return err
	}
	script, _ := os.ReadFile(filepath.Join(path, scriptFile)) // a folder without one holds no export
	for _, entry := range entries {
		exported := entry.Name() == scriptFile || bytes.Contains(script, []byte("('"+entry.Name()+"')"))
		if !exported || !bytes.HasPrefix(script, []byte(scriptHeader)) {
			return fault.Newf("the folder %s holds %s, which no export wrote", path, entry.Name()).
				WithHint("name a new or an empty folder")
		}
	}
	return nil
}

func writeDatabase(c *catalog.Copy, fresh, path string) error {
	if _, err := os.Stat(path + ".wal"); err == nil {
		return fault.Newf("%s.wal shows that DuckDB has the file open for writing, or did not close it", path).
			WithHint("close DuckDB or remove both files, or export to another name")
	}
	if err := c.WriteDatabase(fresh); err != nil {
		return err
	}
	return system.Rename(fresh, path)
}

func writeFolder(c *catalog.Copy, fresh, path, old string) error {
	if err := os.Mkdir(fresh, 0o777); err != nil {
		return err
	}
	if err := c.WriteParquet(fresh); err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(fresh, scriptFile), []byte(scriptHeader+c.Script()), 0o666); err != nil {
		return err
	}
	err := system.Rename(path, old)
	if errors.Is(err, fs.ErrNotExist) {
		return system.Rename(fresh, path)
	}
	if err != nil {
		return err
	}
	if err := system.Rename(fresh, path); err != nil {
		return errors.Join(err, system.Rename(old, path))
	}
	return nil
}
