package atomicfs

import (
	"errors"

	"golang.org/x/sys/windows"
)

// heldByAnother asks for the right to move a file, with no other program sharing it. A folder may be shared,
// as Explorer shares one that it shows, but not with a console whose current folder it is.
func heldByAnother(path string, isFolder bool) bool {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return false
	}
	var sharing uint32
	if isFolder {
		sharing = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	}
	// These open a folder too, follow no link, and fetch no file from the cloud.
	const flags = windows.FILE_FLAG_BACKUP_SEMANTICS | windows.FILE_FLAG_OPEN_REPARSE_POINT |
		windows.FILE_FLAG_OPEN_NO_RECALL
	handle, err := windows.CreateFile(name, windows.DELETE, sharing, nil, windows.OPEN_EXISTING, flags, 0)
	if err != nil {
		return errors.Is(err, windows.ERROR_SHARING_VIOLATION)
	}
	_ = windows.CloseHandle(handle) // nothing was written
	return false
}
