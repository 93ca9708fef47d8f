// Package garbage tunes Go's collector for the program that imports it. It does so as it is initialised, which
// is before the packages with large tables are, so that a short command ends without a collection.
package garbage

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// init has garbage collected seldom while the heap is small, and before it doubles a large heap, as it does
// by default. Tables hold no pointers, so collecting often costs little. GOGC, if set, wins.
func init() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const allowed = 128 << 20 // bytes of garbage
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	var adjust func(struct{})
	adjust = func(struct{}) {
		metrics.Read(live)
		percent := 100 * allowed / (live[0].Value.Uint64() + 1)
		debug.SetGCPercent(int(min(400, max(5, percent))))
		runtime.AddCleanup(new([64]byte), adjust, struct{}{}) // runs after the next collection
	}
	adjust(struct{}{})
}
