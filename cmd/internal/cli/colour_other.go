//go:build !windows

package cli

import "os"

func takesCodes(*os.File) bool { return true }
