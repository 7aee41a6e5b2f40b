package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// roomyBytes is the memory within which garbage is collected seldom.
const roomyBytes = 192 << 20

// limitGarbage trades memory for time while the heap is small. Beyond roomyBytes it keeps garbage to
// a sixth of the live heap, where Go's default is all of it. A market's prices hold no pointers, so
// collecting around them costs little. Go's own settings, if given, take its place.
func limitGarbage() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(300)
	renewLimit()
}

// renewLimit sets the soft limit from the live heap, and has itself called after the next collection.
func renewLimit() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetMemoryLimit(max(roomyBytes, int64(live[0].Value.Uint64())*7/6))
	garbage := new([64]byte)
	runtime.AddCleanup(garbage, func(struct{}) { renewLimit() }, struct{}{})
}
