package main

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/forestcarbon/forestcarbon/config"
	"github.com/forestcarbon/forestcarbon/internal/base/shell"
	"github.com/forestcarbon/forestcarbon/internal/core/manifest"
	"github.com/forestcarbon/forestcarbon/internal/run/project"
	"github.com/forestcarbon/forestcarbon/internal/storage/catalog"
	"github.com/forestcarbon/forestcarbon/internal/storage/store"
)

// refHelp ends the help of the commands that take a REF.
const refHelp = "\n\nA REF is a run id or its prefix, a tag, current or previous."

// warehouseFlag is -w.
type warehouseFlag struct{ given string }

func addWarehouseFlag(cmd *cobra.Command) *warehouseFlag {
	f := &warehouseFlag{}
	cmd.Flags().StringVarP(&f.given, "warehouse", "w", "",
		"the warehouse `DIR` (default: the config's warehouse, else ./out)")
	_ = cmd.MarkFlagDirname("warehouse")
	return f
}

// dir returns the warehouse for a command that takes no config: that of the
// flag, else that of ./forestcarbon.yaml or the environment, else ./out.
func (f *warehouseFlag) dir() (string, error) {
	if f.given != "" {
		return f.given, nil
	}
	overrides := config.Overrides{Environment: true}
	p, err := project.Open(project.ConfigFile, overrides)
	if _, statErr := os.Stat(project.ConfigFile); errors.Is(statErr, fs.ErrNotExist) {
		p, err = project.Parse("", nil, nil, overrides)
	}
	if err != nil {
		return "", err
	}
	return p.Warehouse(""), nil
}

// open opens the warehouse for reading, and keeps gc away while it is in use.
func (f *warehouseFlag) open() (*store.Store, error) {
	dir, err := f.dir()
	if err != nil {
		return nil, err
	}
	return store.Pin(dir)
}

// openRun is open that also finds a run.
func (f *warehouseFlag) openRun(ref string) (*store.Store, manifest.Run, error) {
	s, err := f.open()
	if err != nil {
		return nil, manifest.Run{}, err
	}
	run, err := s.Resolve(ref)
	return s, run, err
}

// change locks a warehouse that exists, and calls do.
func (f *warehouseFlag) change(cmd *cobra.Command, wait time.Duration, do func(*store.Store) error) error {
	dir, err := f.dir()
	if err != nil {
		return err
	}
	if _, err := store.Open(dir); err != nil && !errors.Is(err, store.ErrDamaged) {
		return err
	}
	s, err := store.Lock(cmd.Context(), dir, wait)
	if err != nil {
		return err
	}
	return errors.Join(do(s), s.Close())
}

// refreshCatalog brings warehouse.duckdb up to date.
func refreshCatalog(cmd *cobra.Command, s *store.Store) error {
	notes, err := catalog.Refresh(cmd.Context(), s)
	printNotices(cmd.ErrOrStderr(), notes)
	return err
}

// addRefFlag adds a flag that names a run.
func (f *warehouseFlag) addRefFlag(cmd *cobra.Command, name, value, usage string) *string {
	ref := cmd.Flags().String(name, value, usage)
	_ = cmd.RegisterFlagCompletionFunc(name, f.completeRef)
	return ref
}

// flagForWarehouse returns what a later command needs in order to find the warehouse, if anything.
func flagForWarehouse(warehouse string) string {
	implied, _ := (&warehouseFlag{}).dir()
	if filepath.Clean(warehouse) == cmp.Or(implied, project.DefaultWarehouse) {
		return ""
	}
	return " -w " + shell.Quote(warehouse)
}
