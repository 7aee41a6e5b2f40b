package cli

import (
	"os"
	"runtime/debug"
)

// ballast is never touched, so it takes no memory. It only spares a small heap from constant collection.
var ballast []byte

// limitGarbage lets garbage reach a sixth of the live heap and the ballast, where Go's default is all
// of the live heap. A market's prices hold no pointers, so collecting around them costs little.
func limitGarbage() {
	if os.Getenv("GOGC") != "" {
		return
	}
	ballast = make([]byte, 192<<20)
	debug.SetGCPercent(16)
}
