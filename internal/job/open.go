package job

import (
	"path/filepath"
	"runtime"

	"example.com/gamma/internal/support/atomicfs"
	"example.com/gamma/warning"
)

// CheckClosed refuses outputs that cannot be replaced while another program has them open. Only Windows holds
// a file so. Elsewhere it warns of each that has an owner file, since saving that would undo the new one.
func CheckClosed(paths []Path, warn func(...warning.Warning)) error {
	for _, out := range outputsOf(paths) {
		if out.Role == WritesReport && !isReport(out.Name) {
			continue // it is new, or will be refused for what it holds
		}
		if err := atomicfs.CheckClosed(atomicfs.Resolve(out.Name)); err != nil {
			return err
		}
		if runtime.GOOS != "windows" {
			warn(seemingOpen(out)...)
		}
	}
	return nil
}

func seemingOpen(out Path) (warnings []warning.Warning) {
	files := []string{out.Name}
	if out.Role == WritesReport {
		files = nil
		for _, name := range ownFiles(out.Name) {
			files = append(files, filepath.Join(out.Name, name))
		}
	}
	for _, file := range files {
		owner := atomicfs.OwnerFile(file)
		if owner == "" || !atomicfs.Exists(file) {
			continue
		}
		named := warning.Text("owner", filepath.Base(owner))
		warnings = append(warnings, warning.New(warning.SeemsOpen, warning.Text("file", file), named))
	}
	return warning.Distinct(warnings)
}
