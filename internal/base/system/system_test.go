package system

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// tempDir is removed by RemoveAll, since the testing package cannot remove one under Wine.
func tempDir(t *testing.T) string {
	dir := t.TempDir()
	t.Cleanup(func() { must(t, RemoveAll(dir)) })
	return dir
}

func write(t *testing.T, path, content string) string {
	t.Helper()
	must(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func TestASyncedFileReplacesAnother(t *testing.T) {
	dir := tempDir(t)
	old := write(t, filepath.Join(dir, "Mäkelä's old"), "old")
	fresh := write(t, filepath.Join(dir, "new"), "new")
	must(t, Sync(fresh))
	must(t, Rename(fresh, old))
	must(t, Sync(dir))
	if got, err := ReadFile(old); string(got) != "new" || IsLocked(old) || IsOpenElsewhere(old) {
		t.Errorf("got %q, %v; locked: %t, open: %t", got, err, IsLocked(old), IsOpenElsewhere(old))
	}
	if err := Sync(fresh); !os.IsNotExist(err) {
		t.Errorf("syncing a file that is gone gives %v", err)
	}
}

func TestTheShellRunsALineInAFolderAndGivesItsExitCode(t *testing.T) {
	cmd := Shell(t.Context(), "echo one>"+Quote("a & b.txt")+"&& exit 75\n")
	cmd.Dir = tempDir(t)
	EndWithChildren(cmd)
	err := cmd.Run()
	got, _ := os.ReadFile(filepath.Join(cmd.Dir, "a & b.txt"))
	if cmd.ProcessState.ExitCode() != 75 || strings.TrimSpace(string(got)) != "one" {
		t.Errorf("it wrote %q and gave %v", got, err)
	}
}
