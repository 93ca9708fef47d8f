package main

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/input/official"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// findPrevious takes --against for a run if there is one of that name, and else for official workbooks.
func (o *crtOptions) findPrevious(s *store.Store) error {
	if len(o.against) == 1 {
		name := o.against[0]
		_, err := s.Resolve(name)
		if name == "" || err == nil || !isPath(name) {
			o.Against = name
			return nil
		}
	}
	for _, name := range o.against {
		paths, err := workbookPaths(name)
		if err != nil {
			return err
		}
		for _, path := range paths {
			if err := o.addPrevious(path); err != nil {
				return err
			}
		}
	}
	return nil
}

func (o *crtOptions) addPrevious(path string) error {
	file, err := readNamed(path)
	if err != nil {
		return err
	}
	o.previousFiles = append(o.previousFiles, path)
	if o.Previous == nil {
		o.Previous = &official.Submission{}
	}
	return o.Previous.Add(file.Name, file.Data)
}

func isPath(name string) bool {
	_, err := os.Stat(name)
	return err == nil || isWorkbookName(name) || strings.ContainsAny(filepath.ToSlash(name), "/*")
}

func isWorkbookName(name string) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return extension == ".xlsx" || extension == ".zip"
}

// workbookPaths lists the file itself, the workbooks in a folder, or the files that match a pattern.
func workbookPaths(name string) (paths []string, err error) {
	info, err := os.Stat(name)
	switch {
	case err != nil:
		pattern := strings.ReplaceAll(name, yearMark, "[12][0-9][0-9][0-9]")
		paths, _ = filepath.Glob(pattern) // a bad pattern matches nothing
	case info.IsDir():
		entries, err := os.ReadDir(name)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			isHidden := strings.HasPrefix(entry.Name(), ".") || strings.HasPrefix(entry.Name(), "~$")
			if isWorkbookName(entry.Name()) && !isHidden {
				paths = append(paths, filepath.Join(name, entry.Name()))
			}
		}
	default:
		paths = []string{name}
	}
	if paths == nil {
		return nil, fault.Newf("--against finds no workbook at %s", name).
			WithHint("name one run, or the .xlsx files of a submission, their folder or their zip archive")
	}
	return paths, nil
}
