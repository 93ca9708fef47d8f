package refresh

import (
	"io"
	"os"
	"path/filepath"

	"github.com/forestcarbon/forestcarbon/internal/base/atomicfile"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/base/permission"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// path resolves a path of the config.
func (r *publisher) path(given string) string {
	if filepath.IsAbs(given) {
		return given
	}
	return filepath.Join(r.project.Dir, given)
}

// checkPaths refuses a log or metrics file that would spoil a warehouse, and keeps it from being written.
func (r *publisher) checkPaths() (faults fault.List) {
	for key, name := range map[string]*string{
		"refresh.log_file":     &r.settings.LogFile,
		"refresh.metrics_file": &r.settings.MetricsFile,
	} {
		if *name != "" && store.IsOwnFile(r.path(*name)) {
			own := fault.Newf("%s is among the warehouse's own files", *name).WithHint("write it elsewhere")
			faults.Add(faultAt(r.project.Config, key, own))
			*name = ""
		}
	}
	return faults
}

// createLike makes a file's folders and calls create. What is new goes to the owner of the folder that
// was there, so that one refresh by root does not stop the service's.
func createLike(path string, create func() error) error {
	var made []string
	there := path
	for ; !exists(there) && filepath.Dir(there) != there; there = filepath.Dir(there) {
		made = append(made, there)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	model := permission.Of(there).OwnerOnly()
	err := create()
	for _, name := range made {
		model.Apply(name)
	}
	return err
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func replaceFile(path, content string) error {
	return createLike(path, func() error {
		return atomicfile.Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, content)
			return err
		})
	})
}
