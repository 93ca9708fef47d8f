//go:build !linux

package spill

func mapFile(int) []byte { return nil }

func unmap([]byte) {}

// PreferHugePages does nothing on this system.
func PreferHugePages([]uint64) {}
