package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// smallHeapBytes is the size of heap below which garbage is seldom collected.
const smallHeapBytes = 192 << 20

// The least and most garbage that is allowed, as percentages of the live heap. Go's default is 100.
const (
	minGCPercent = 10
	maxGCPercent = 300
)

// tuneGarbageCollector favours speed while the heap is small, and low memory once it is large. Prices hold no pointers,
// so frequent collection of a large heap is cheap. It does nothing if GOGC or GOMEMLIMIT is set.
func tuneGarbageCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	retuneAfterEachCollection()
}

// retuneAfterEachCollection sets the collector's target from the live heap, and arranges to be called again after the
// next collection. That call can come late, so it also sets a memory limit. The limit is loose because it counts
// fragmentation too, and a tight one would keep the collector always running.
func retuneAfterEachCollection() {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	live := max(1, int64(sample[0].Value.Uint64()))
	percent := 100 * (smallHeapBytes - live) / live
	debug.SetGCPercent(int(min(max(percent, minGCPercent), maxGCPercent)))
	debug.SetMemoryLimit(max(smallHeapBytes, live) * 4 / 3)
	sentinel := new([64]byte)
	runtime.AddCleanup(sentinel, func(struct{}) { retuneAfterEachCollection() }, struct{}{})
}
