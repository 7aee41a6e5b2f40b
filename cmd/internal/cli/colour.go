package cli

import "os"

// wantsColour reports whether a terminal shows colour codes as colours, and its user has not declined them.
func wantsColour(terminal *os.File) bool {
	return os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && takesCodes(terminal)
}
