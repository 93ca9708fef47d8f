package catalog

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/forestcarbon/forestcarbon/internal/base/system"
)

// build writes a version and puts it beside the others, not yet in use.
func (snap *snapshot) build(ctx context.Context, source string) (version, error) {
	s := snap.store
	dir, err := s.StagingPath()
	if err != nil {
		return version{}, err
	}
	defer func() { _ = system.RemoveAll(dir) }()
	if err := os.Mkdir(dir, 0o777); err != nil {
		return version{}, err
	}
	if err := s.MakeDir(versionsDir); err != nil {
		return version{}, err
	}

	path := filepath.Join(dir, File)
	snap.usable = s.HasByListing()
	if err := cmp.Or(ctx.Err(), snap.write(path)); err != nil {
		return version{}, err
	}
	built, err := stampOf(path)
	if err != nil {
		return version{}, err
	}
	if !snap.broken { // else it is built again, in case the tables were repaired
		built.Source = source
	}
	if err := built.write(dir); err != nil {
		return version{}, err
	}

	name := filepath.Join(versionsDir, versionName())
	err = s.Install(dir, name)
	return versionAt(filepath.Join(s.Dir(), name)), err
}

// write makes the catalog's file. DuckDB takes a question mark for the start of an address's
// query and misplaces its log, so for such a path the file is made elsewhere and copied.
func (snap *snapshot) write(path string) error {
	if !strings.Contains(path, "?") {
		return snap.writeViews(path)
	}
	dir, err := os.MkdirTemp("", "forestcarbon-catalog-")
	if err != nil {
		return err
	}
	defer func() { _ = system.RemoveAll(dir) }()
	if err := snap.writeViews(filepath.Join(dir, File)); err != nil {
		return err
	}
	data, err := os.ReadFile(filepath.Join(dir, File))
	if err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o666)
}

// versionName sorts by time.
func versionName() string {
	return time.Now().UTC().Format("20060102-150405.000000-") + strings.ToLower(rand.Text()[:4])
}

// writeViews makes a database of the snapshot's relations. A program that imports this module may link a
// later DuckDB, so plain SQL stands by in case that refuses the log.
func (snap *snapshot) writeViews(path string) error {
	relations := snap.relations()
	if writeByLog(path, relations) == nil {
		return nil
	}
	if err := errors.Join(system.RemoveAll(path), system.RemoveAll(logOf(path))); err != nil {
		return err
	}
	return writeBySQL(path, relations)
}

func writeBySQL(path string, relations []Relation) error {
	var sql strings.Builder
	fmt.Fprintf(&sql, "%s USE warehouse; BEGIN; CREATE SCHEMA %s;\n", attach(path, "warehouse"), History)
	for _, r := range relations {
		r.create(&sql, true)
	}
	return execute(sql.String() + "COMMIT; CHECKPOINT;")
}

// opens reports whether DuckDB can read a catalog.
func opens(path string) bool {
	return execute("ATTACH "+Literal(path)+" AS warehouse (READ_ONLY); SELECT count(*) FROM duckdb_views()") == nil
}
