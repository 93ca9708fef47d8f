package spill

import (
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

// residentBytes is how much of all mapped files, the program's own included, may stay resident.
const residentBytes = 384 << 20

var trimming sync.Once

// mapFile maps a new file of zeros that has no name. It returns nil if there is no room for one.
func mapFile(size int) []byte {
	file, err := createFile()
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }() // the mapping keeps it
	// The blocks are reserved now, since a full disk would later kill the process at a write to memory.
	if os.Remove(file.Name()) != nil || unix.Fallocate(int(file.Fd()), 0, 0, int64(size)) != nil {
		return nil
	}
	memory, err := unix.Mmap(int(file.Fd()), 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED)
	if err != nil {
		return nil
	}
	trimming.Do(func() { go trim() })
	return memory
}

// createFile prefers /var/tmp to /tmp, which many systems keep in memory.
func createFile() (*os.File, error) {
	const pattern = "forestcarbon-spill-"
	if os.Getenv("TMPDIR") == "" {
		if file, err := os.CreateTemp("/var/tmp", pattern); err == nil {
			return file, nil
		}
	}
	return os.CreateTemp("", pattern)
}

func unmap(memory []byte) { _ = unix.Munmap(memory) }

// trim hands the mapped pages back to the system's file cache whenever too many are resident. Their
// content stays, and a page that is needed again is mapped again.
func trim() {
	for range time.Tick(20 * time.Millisecond) {
		if residentOfFiles() < residentBytes {
			continue
		}
		mutex.Lock()
		for _, memory := range mappings {
			_ = unix.Madvise(memory, unix.MADV_DONTNEED)
		}
		mutex.Unlock()
	}
}

func residentOfFiles() int {
	text, _ := os.ReadFile("/proc/self/statm")
	var size, resident, shared int
	_, _ = fmt.Sscan(string(text), &size, &resident, &shared)
	return shared * os.Getpagesize()
}
