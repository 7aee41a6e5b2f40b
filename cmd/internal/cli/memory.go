package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// roomyBytes is the memory within which garbage is collected seldom.
const roomyBytes = 192 << 20

// The least and most garbage that is allowed, as percentages of the live heap. Go's default is 100.
const leastGarbage, mostGarbage = 10, 300

// limitGarbage trades memory for time while the heap is small, and time for memory beyond roomyBytes.
// A market's prices hold no pointers, so collecting around them costs little. Go's own settings, if
// given, take its place.
func limitGarbage() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	renewLimit()
}

// renewLimit sets the allowance from the live heap, and has itself called after the next collection.
// That call can come late, so a limit on all memory stands behind it. The limit is loose, since it counts
// the gaps in the heap too, and would otherwise keep the collector always running.
func renewLimit() {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	live := max(1, int64(sample[0].Value.Uint64()))
	percent := 100 * (roomyBytes - live) / live
	debug.SetGCPercent(int(min(max(percent, leastGarbage), mostGarbage)))
	debug.SetMemoryLimit(max(roomyBytes, live) * 4 / 3)
	garbage := new([64]byte)
	runtime.AddCleanup(garbage, func(struct{}) { renewLimit() }, struct{}{})
}
