package store_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
)

func TestOutputIsKeptOutOfAWarehouseByEveryPath(t *testing.T) {
	t.Chdir(t.TempDir())
	s := storetest.Lock(t, "out")
	storetest.Lock(t, "other")
	for _, dir := range []string{"out/notes", "elsewhere"} {
		storetest.Must(t, os.Mkdir(dir, 0o777))
	}
	links := map[string]string{"alias": "out", "notes": "out/notes", "out/away": "../elsewhere"}
	for link, target := range links {
		storetest.Must(t, os.Symlink(target, link))
	}
	cases := []struct {
		path         string
		file, export bool
	}{
		{"a", true, true},
		{"outer/a", true, true},
		{"other/a", true, true},
		{"out/a", true, false},
		{"alias/a", true, false},
		{"out/current", false, false},
		{"out/new/a", false, false},
		{"alias/new/a", false, false},
		{"notes/a", false, false},
		{"out/away/a", false, false},
		{"other/objects/a", false, false},
		{filepath.Join(s.Dir(), "notes", "a"), false, false},
	}
	for _, c := range cases {
		if err := s.CheckOutputFile(c.path); (err == nil) != c.file {
			t.Errorf("a file at %s: got %v", c.path, err)
		}
		if err := s.CheckExport(c.path); (err == nil) != c.export {
			t.Errorf("an export at %s: got %v", c.path, err)
		}
	}
	if s.CheckExport("alias") == nil {
		t.Error("an export may replace the warehouse")
	}
}
