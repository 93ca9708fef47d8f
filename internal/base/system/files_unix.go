//go:build unix

package system

import (
	"errors"
	"os"
	"syscall"
)

// Rename moves a file or folder in one step. It replaces a file, even an open one.
func Rename(from, to string) error { return os.Rename(from, to) }

// RemoveAll removes a file or a folder with all that it holds.
func RemoveAll(path string) error { return os.RemoveAll(path) }

// ReadFile reads a file that another process may be replacing.
func ReadFile(path string) ([]byte, error) { return os.ReadFile(path) }

// Symlink makes a link that Rename can put in the place of another.
func Symlink(target, link string) error { return os.Symlink(target, link) }

// Sync makes a file, or the names in a folder, last through a power cut.
func Sync(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(file.Sync(), file.Close())
}

// IsLocked reports whether another process has locked a file to write it, as DuckDB does.
func IsLocked(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	lock := syscall.Flock_t{Type: syscall.F_RDLCK}
	return syscall.FcntlFlock(file.Fd(), syscall.F_GETLK, &lock) == nil && lock.Type != syscall.F_UNLCK
}

// IsOpenElsewhere reports whether a file cannot be replaced for being open. On Unix it always can.
func IsOpenElsewhere(string) bool { return false }

// IsInUse reports whether an error comes of a file's being open in another program.
func IsInUse(err error) bool { return errors.Is(err, ErrInUse) }

// AllowsName reports whether the last part of a path can name a file. Unix has no special names.
func AllowsName(string) bool { return true }
