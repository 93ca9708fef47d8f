package system

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// PreferHugePages asks the system to back a large slice with huge pages, which take less time to map and to find.
func PreferHugePages(words []uint64) {
	memory := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 8*len(words))
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // a system without them loses only speed
}
