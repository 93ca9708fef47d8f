package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/internal/base/atomicfile"
	"github.com/forestcarbon/forestcarbon/internal/base/fault"
	"github.com/forestcarbon/forestcarbon/internal/input/read"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// standardOutput is the file name that stands for it.
const standardOutput = "-"

// writeOutput replaces a file whole, and says so on standard error.
func writeOutput(cmd *cobra.Command, s *store.Store, path string, fill func(io.Writer) error) error {
	if path == standardOutput {
		return fill(cmd.OutOrStdout())
	}
	info, err := os.Stat(path)
	if path == "" || (err == nil && info.IsDir()) {
		return fault.Newf("-o %q is no name for a file", path).WithHint("name the file to write, not its folder")
	}
	if err := s.CheckOutputFile(path); err != nil {
		return err
	}
	if err := atomicfile.Write(path, fill); err != nil {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "wrote", path)
	return nil
}

// readNamed reads a file that a flag names.
func readNamed(path string) (read.File, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return read.File{}, fault.Unreadable(path, err)
	}
	return read.File{Name: path, Data: data}, nil
}

// samePath reports whether two paths name one file or folder, by whatever links.
func samePath(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return filepath.Clean(a) == filepath.Clean(b) || firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
