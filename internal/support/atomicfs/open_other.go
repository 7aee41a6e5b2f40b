//go:build !windows

package atomicfs

// heldByAnother is false, since these systems replace a file that is open.
func heldByAnother(string, bool) bool { return false }
