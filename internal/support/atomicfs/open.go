package atomicfs

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"time"
)

// isHeld is a variable so that systems which hold no file can test what follows from one that is held.
var isHeld = heldByAnother

// CheckClosed refuses a file, or a folder, that the system would not let be replaced because a program has
// it open. Windows will not move a folder while any file in it is open, whoever wrote that.
func CheckClosed(path string) error {
	const tries = 5 // a virus scanner or an indexer soon lets go
	held := heldWithin(path)
	for try := 1; try < tries && held != nil; try++ {
		time.Sleep(100 * time.Millisecond)
		held = heldWithin(path)
	}
	switch len(held) {
	case 0:
		return nil
	case 1:
		return fmt.Errorf("%s is open in another program, such as Word or Excel; nothing was written: "+
			"close it, or name another output", held[0])
	}
	return fmt.Errorf("%s are open in other programs, such as Word or Excel; nothing was written: "+
		"close them, or name another output", strings.Join(held, ", "))
}

// heldWithin names an owner file only where no document is held, since closing the document closes both.
func heldWithin(root string) []string {
	var documents, owners []string
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil: // what cannot be read is left for the writing to report
		case !isHeld(path, entry.IsDir()):
		case IsOwnerFile(filepath.Base(path)):
			owners = append(owners, path)
		default:
			documents = append(documents, path)
		}
		return nil
	})
	if documents == nil {
		return owners
	}
	return documents
}

// IsOwnerFile reports whether a name is that of the file which Word, Excel or LibreOffice keeps beside a
// document while it is open.
func IsOwnerFile(name string) bool {
	return strings.HasPrefix(name, "~$") || strings.HasPrefix(name, ".~lock.") && strings.HasSuffix(name, "#")
}

// OwnerFile returns the owner file of a document, or "" if it has none. One that a crash left looks the same.
func OwnerFile(document string) string {
	dir, name := filepath.Split(document)
	owners := []string{"~$" + name, ".~lock." + name + "#"}
	if extension := filepath.Ext(name); strings.EqualFold(extension, ".docx") {
		// Word's "~$" takes the place of one letter in a stem of seven, and of two in a longer one.
		stem := []rune(strings.TrimSuffix(name, extension))
		lost := min(max(len(stem)-6, 0), 2)
		owners = append(owners, "~$"+string(stem[lost:])+extension)
	}
	for _, owner := range owners {
		if Exists(dir + owner) {
			return dir + owner
		}
	}
	return ""
}
