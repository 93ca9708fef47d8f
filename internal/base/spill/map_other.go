//go:build !linux

package spill

func mapFile(int) []byte { return nil }

func unmap([]byte) {}
