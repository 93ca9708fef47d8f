package system

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestAnOpenFileIsReplacedOnceItIsClosed(t *testing.T) {
	dir := tempDir(t)
	old := write(t, filepath.Join(dir, "crt.xlsx"), "old")
	fresh := write(t, filepath.Join(dir, "new"), "new")
	reader, err := os.Open(old)
	must(t, err)
	if !IsOpenElsewhere(old) || IsLocked(old) {
		t.Errorf("with a reader, open: %t, locked: %t", IsOpenElsewhere(old), IsLocked(old))
	}
	if err := Rename(fresh, old); !IsInUse(err) || !strings.Contains(err.Error(), "crt.xlsx is open") {
		t.Errorf("got %v", err)
	}
	time.AfterFunc(10*time.Millisecond, func() { _ = reader.Close() })
	must(t, Rename(fresh, old))
}

func TestAWriterLocksAFile(t *testing.T) {
	path := filepath.Join(tempDir(t), "warehouse.duckdb")
	writer, err := os.Create(path)
	must(t, err)
	if !IsLocked(path) {
		t.Error("it is not locked")
	}
	must(t, writer.Close())
}

func TestNamesThatWindowsWouldTakeForSomethingElseAreRefused(t *testing.T) {
	for name, want := range map[string]bool{
		"v1.2": true, "Mäkelä 2024.html": true, "nul": false, "COM1": false, "v1.": false, "at 12:00.html": false,
	} {
		if AllowsName(name) != want {
			t.Errorf("%q is allowed: %t", name, !want)
		}
	}
}

func TestTheShellRefusesSeveralLines(t *testing.T) {
	if err := Shell(t.Context(), "echo a\nexit 1").Run(); err == nil || !strings.Contains(err.Error(), ".cmd") {
		t.Errorf("got %v", err)
	}
}

func TestAQuotedPathKeepsItsLastBackslash(t *testing.T) {
	for path, want := range map[string]string{`C:\data\out`: `C:\data\out`, `C:\my data\`: `"C:\my data\\"`} {
		if got := Quote(path); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
