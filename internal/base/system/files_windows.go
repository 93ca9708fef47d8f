package system

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sys/windows"
)

const shareAll = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE

// retry repeats what fails while a virus scanner, the indexer or a reader has a file open for a moment.
func retry(do func() error) error {
	const longestPause = 2 * time.Second
	for pause := time.Millisecond; ; pause *= 2 {
		err := do()
		if pause > longestPause || !IsInUse(err) && !errors.Is(err, windows.ERROR_ACCESS_DENIED) {
			return err
		}
		time.Sleep(pause)
	}
}

// Rename moves a file or folder in one step. It gives ErrInUse if the file that it would replace stays open,
// or anything in the folder that it would move.
func Rename(from, to string) error {
	err := retry(func() error { return os.Rename(from, to) })
	// Windows gives the same error for those two as for a lack of rights.
	denied := errors.Is(err, windows.ERROR_ACCESS_DENIED)
	switch {
	case (denied || IsInUse(err)) && IsOpenElsewhere(to):
		return fmt.Errorf("%s is %w", to, ErrInUse)
	case IsInUse(err):
		return fmt.Errorf("%s is %w", from, ErrInUse)
	case denied && isFolder(from) && !isFolder(to) && probe(from, windows.DELETE, shareAll) == nil:
		return fmt.Errorf("a file in %s is %w", from, ErrInUse)
	}
	return err
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// RemoveAll removes a file or a folder with all that it holds. Where the call by which os.RemoveAll deletes is
// missing, as in Wine 8, it uses the older one of os.Remove.
func RemoveAll(path string) error {
	if err := os.RemoveAll(path); !errors.Is(err, windows.ERROR_INVALID_FUNCTION) {
		return err
	}
	var failed error
	if info, err := os.Lstat(path); err == nil && info.IsDir() {
		entries, _ := os.ReadDir(path) // what is not listed makes the folder's removal fail
		for _, entry := range entries {
			failed = errors.Join(failed, RemoveAll(filepath.Join(path, entry.Name())))
		}
	}
	return cmp.Or(failed, os.Remove(path))
}

// ReadFile reads a file that another process may be replacing.
func ReadFile(path string) (content []byte, err error) {
	err = retry(func() error {
		content, err = os.ReadFile(path)
		return err
	})
	return content, err
}

// Symlink always fails. Few users may make links, and no rename replaces a link to a folder, so all go without.
func Symlink(target, link string) error {
	return &os.LinkError{Op: "symlink", Old: target, New: link, Err: errors.ErrUnsupported}
}

// Sync makes a file last through a power cut, and the names in a folder where the file system can. It needs
// the right to write, and passes over a file that denies it: that one was stored, and synced, earlier.
func Sync(path string) error {
	handle, err := open(path, windows.GENERIC_WRITE, shareAll)
	if IsInUse(err) || errors.Is(err, windows.ERROR_ACCESS_DENIED) {
		return nil
	}
	if err == nil {
		err = errors.Join(windows.FlushFileBuffers(handle), windows.CloseHandle(handle))
	}
	if err != nil && !isFolder(path) {
		return &fs.PathError{Op: "sync", Path: path, Err: err}
	}
	return nil
}

// IsLocked reports whether another process has opened a file to write it, as DuckDB does.
func IsLocked(path string) bool {
	return IsInUse(probe(path, windows.GENERIC_READ, shareAll&^windows.FILE_SHARE_WRITE))
}

// IsOpenElsewhere reports whether a file cannot be replaced for being open, if only to be read.
func IsOpenElsewhere(path string) bool { return IsInUse(probe(path, windows.GENERIC_READ, 0)) }

// IsInUse reports whether an error comes of a file's being open in another program.
func IsInUse(err error) bool {
	return errors.Is(err, ErrInUse) || errors.Is(err, windows.ERROR_SHARING_VIOLATION)
}

// AllowsName reports whether the last part of a path can name a file. Windows takes NUL or COM1 for a device
// and what follows a colon for a hidden part of another file, and drops a last dot or space.
func AllowsName(name string) bool {
	return filepath.IsLocal(name) && !strings.ContainsAny(name, `<>:"|?*`) && strings.TrimRight(name, ". ") == name
}

// probe opens a file or folder and closes it.
func probe(path string, access, share uint32) error {
	handle, err := open(path, access, share)
	if err != nil {
		return err
	}
	return windows.CloseHandle(handle)
}

func open(path string, access, share uint32) (windows.Handle, error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return windows.InvalidHandle, err
	}
	return windows.CreateFile(name, access, share, nil, windows.OPEN_EXISTING, windows.FILE_FLAG_BACKUP_SEMANTICS, 0)
}
