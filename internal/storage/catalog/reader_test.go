package catalog_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// readerOf returns a function that gives the one value of each query, all from one Reader.
func readerOf(t *testing.T, s *store.Store, ref string) func(query string) (string, error) {
	reader, err := catalog.NewReader(t.Context(), s, ref)
	storetest.Must(t, err)
	t.Cleanup(func() { storetest.Must(t, reader.Close()) })
	return func(query string) (value string, err error) {
		rows, err := reader.Query(t.Context(), query)
		if err != nil {
			return "", err
		}
		if rows.Next() {
			err = rows.Scan(&value)
		}
		return value, errors.Join(err, rows.Err(), rows.Close())
	}
}

func TestAReaderAnswersManyQueriesAndIsConfined(t *testing.T) {
	dir := t.TempDir()
	read := readerOf(t, twoRuns(t, filepath.Join(dir, "it's a [1]")), "2025")
	other := filepath.Join(dir, "other.csv")
	storetest.Must(t, os.WriteFile(other, []byte("a\n1\n"), 0o600))
	for _, query := range []string{"FROM '" + other + "'", "DROP VIEW budget", "SELECT nothing FROM budget"} {
		if got, err := read(query); fault.Of(err) == nil {
			t.Errorf("%s gave %s, %v", query, got, err)
		}
	}
	for query, want := range map[string]string{
		"SELECT sum(net_co2_t) FROM budget": "-3",
		"SELECT min(region) FROM budget":    "north",
		byRun:                               "old previous -3.0, new current -21.0",
	} {
		if got, err := read(query); got != want || err != nil {
			t.Errorf("%s gave %s, %v; want %s", query, got, err, want)
		}
	}
}

func TestAReaderRefusesADamagedTable(t *testing.T) {
	s := twoRuns(t, t.TempDir())
	run, err := s.Resolve("previous")
	storetest.Must(t, err)
	storetest.Must(t, os.Remove(s.ObjectPath(run.Tables["budget"][1])))
	if got, err := readerOf(t, s, run.ID)("SELECT count(*) FROM budget"); !errors.Is(err, store.ErrDamaged) {
		t.Errorf("got %s, %v", got, err)
	}
}
