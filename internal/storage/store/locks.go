package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/gofrs/flock"

	"github.com/forestcarbon/forestcarbon/internal/base/system"
)

// The lock files of a warehouse.
const (
	writerLock  = "lock"
	shardsLock  = "shards.lock"
	readersLock = "readers.lock"
	hookLock    = "hook.lock"
)

// newLock opens for writing, as an exclusive lock on NFS requires.
func newLock(path string) *flock.Flock {
	return flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
}

// createLocks makes the lock files, so that they are the warehouse's and not their first user's.
func (s *Store) createLocks() error {
	for _, name := range []string{writerLock, shardsLock, readersLock, hookLock} {
		file, err := os.OpenFile(s.path(name), os.O_CREATE|os.O_RDONLY, 0o666)
		if err != nil {
			return err
		}
		s.model.Apply(s.path(name))
		if err := file.Close(); err != nil {
			return err
		}
	}
	return nil
}

func (s *Store) acquire(ctx context.Context, try func() (bool, error), wait time.Duration) error {
	deadline := time.Now().Add(wait)
	for {
		locked, err := try()
		switch {
		case err != nil:
			return fmt.Errorf("lock the warehouse: %w", err)
		case locked:
			return nil
		case !time.Now().Before(deadline):
			return fmt.Errorf("%w: another forestcarbon is at work on %s; try again when it has finished",
				ErrBusy, s.dir)
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(25 * time.Millisecond):
		}
	}
}

// AwaitClosed waits, as for a lock, until a file of the warehouse can be replaced. Only Windows makes it wait.
func (s *Store) AwaitClosed(ctx context.Context, name string) error {
	isClosed := func() (bool, error) { return !system.IsOpenElsewhere(s.path(name)), nil }
	err := s.acquire(ctx, isClosed, max(s.wait, 2*time.Second))
	if errors.Is(err, ErrBusy) {
		return fmt.Errorf("%w: %s is %w", ErrBusy, s.path(name), system.ErrInUse)
	}
	return err
}

// exclusively runs do while no one shares the named lock.
func (s *Store) exclusively(ctx context.Context, name string, wait time.Duration, do func() error) error {
	lock := newLock(s.path(name))
	if err := s.acquire(ctx, lock.TryLock, wait); err != nil {
		return err
	}
	return errors.Join(do(), lock.Close())
}
