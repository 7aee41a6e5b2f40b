package job

import (
	"path/filepath"
	"runtime"

	"example.com/gamma/internal/support/atomicfs"
	"example.com/gamma/warning"
)

// CheckClosed refuses outputs that cannot be replaced because another program has them open, which happens only on
// Windows. On other systems it warns of each output that has an office program's lock file beside it, because saving
// from that program would overwrite the new output.
func CheckClosed(paths []Path, warn func(...warning.Warning)) error {
	for _, out := range outputsOf(paths) {
		if out.Role == WritesReport && !isReport(out.Name) {
			continue // the folder is new, or will be refused because it holds other files
		}
		if err := atomicfs.CheckClosed(atomicfs.Resolve(out.Name)); err != nil {
			return err
		}
		if runtime.GOOS != "windows" {
			warn(openFileWarnings(out)...)
		}
	}
	return nil
}

func openFileWarnings(out Path) (warnings []warning.Warning) {
	files := []string{out.Name}
	if out.Role == WritesReport {
		files = nil
		for _, name := range reportFilesIn(out.Name) {
			files = append(files, filepath.Join(out.Name, name))
		}
	}
	for _, file := range files {
		owner := atomicfs.OwnerFile(file)
		if owner == "" || !atomicfs.Exists(file) {
			continue
		}
		ownerName := warning.Text("owner", filepath.Base(owner))
		warnings = append(warnings, warning.New(warning.SeemsOpen, warning.Text("file", file), ownerName))
	}
	return warning.Distinct(warnings)
}
