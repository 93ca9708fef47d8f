//go:build !linux

package system

// PreferHugePages does nothing on this system.
func PreferHugePages([]uint64) {}
