package cli

import (
	"os"

	"golang.org/x/sys/windows"
)

// takesCodes only asks, since a change to the console's mode would outlast the command.
func takesCodes(console *os.File) bool {
	var mode uint32
	err := windows.GetConsoleMode(windows.Handle(console.Fd()), &mode)
	return err == nil && mode&windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING != 0
}
