package release

import "runtime/debug"

// stamp is set by the Makefile, through the linker.
var stamp string

// Version names this build of the programs: the version that make stamped, or else the one that the go command recorded.
func Version() string {
	if stamp != "" {
		return stamp
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "unversioned"
}
