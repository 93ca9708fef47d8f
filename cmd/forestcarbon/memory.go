package main

import (
	"slices"

	_ "github.com/forestcarbon/forestcarbon/internal/base/garbage" // tunes the collector
	"github.com/forestcarbon/forestcarbon/internal/base/spill"
)

// spillLargeTables has the columns of a very large country kept in temporary files. Those last until the
// process ends, so it is only for the commands that compute a single run.
func spillLargeTables(command string) {
	if slices.Contains([]string{"run", "refresh", "check", "shard"}, command) {
		spill.Enable(8 << 20)
	}
}
