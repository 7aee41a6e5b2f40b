package job

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gamma/internal/support/atomicfs"
)

// Role is what a command does with a path.
type Role string

// The roles.
const (
	ReadsStudy   Role = "study" // with its models
	ReadsModel   Role = "model" // with its tables
	ReadsTable   Role = "table" // a file, a folder of them, or "-"
	ReadsData    Role = "data"  // a bundle, or a folder laid out as for "ingest dir"
	ReadsRun     Role = "run"   // an id, a bundle, or a report's folder
	WritesFile   Role = "out"
	WritesReport Role = "report"
	WritesNew    Role = "new" // the command reads nothing, and has its own check against replacing a file
)

// Writes reports whether the role is that of an output.
func (r Role) Writes() bool { return r == WritesFile || r == WritesReport || r == WritesNew }

// Path is a path on the command line.
type Path struct {
	Flag string // the flag or argument, as the help names it
	Role Role
	Name string
}

func (p Path) String() string { return p.Flag + " " + p.Name }

// CheckPaths refuses a command if an output would replace an input or another output. It compares the files themselves,
// so a link or another spelling of a path makes no difference.
func CheckPaths(paths []Path) error {
	outputs := outputsOf(paths)
	if outputs == nil {
		return nil
	}
	var in inputs
	for _, p := range paths {
		in.add(p)
	}
	for i, out := range outputs {
		if err := checkTarget(out); err != nil {
			return err
		}
		if err := in.check(out); err != nil {
			return err
		}
		for _, other := range outputs[:i] {
			if collides(out, other) || collides(other, out) {
				return fmt.Errorf("%s and %s would write the same file; give each a name of its own", other, out)
			}
		}
	}
	return nil
}

// outputsOf returns the paths whose present content the command would replace.
func outputsOf(paths []Path) (outputs []Path) {
	for _, p := range paths {
		isNamedFile := p.Role == WritesFile && p.Name != ""
		if p.Role == WritesReport || isNamedFile {
			outputs = append(outputs, p)
		}
	}
	return outputs
}

// checkTarget refuses an output whose path already holds the wrong type of thing, such as a folder where a file is to
// be written.
func checkTarget(out Path) error {
	target := atomicfs.Resolve(out.Name)
	info, err := os.Stat(target)
	_, holdsWorkingFolder := atomicfs.Within(target, atomicfs.Resolve("."))
	switch {
	case err != nil:
		return nil
	case out.Role == WritesReport && holdsWorkingFolder:
		return fmt.Errorf("%s is the current folder, or holds it, and a report's folder is replaced whole; "+
			"name a folder of its own, as reports/latest", out)
	case out.Role == WritesReport && !info.IsDir():
		return fmt.Errorf("%s is a file; name a folder for the report", out)
	case out.Role == WritesFile && !info.Mode().IsRegular():
		return fmt.Errorf("%s is a folder or a device; name a file", out)
	}
	return nil
}

// replaces reports whether writing an output would replace the file at a resolved path.
func replaces(out Path, path string) bool {
	target := atomicfs.Resolve(out.Name)
	if atomicfs.Same(target, path) {
		return true
	}
	name, inside := atomicfs.Within(target, path)
	if out.Role == WritesFile {
		return inside
	}
	top, _, _ := strings.Cut(name, "/")
	isUnderReservedName := isReserved(top) && atomicfs.Folded(top) != "figures" // a user's own files may stay in figures
	return inside && (isReserved(name) || isUnderReservedName)
}

// replacedFiles returns the paths at which an output would replace any existing file.
func replacedFiles(out Path) []string {
	target := atomicfs.Resolve(out.Name)
	if out.Role == WritesFile {
		return []string{target, out.Name} // they differ where ".." follows a link
	}
	var files []string
	for _, name := range slices.Concat(reportFilesIn(target), addedFiles) {
		files = append(files, filepath.Join(target, name))
	}
	return files
}

func collides(out, other Path) bool {
	target := atomicfs.Resolve(other.Name)
	isTarget := func(file string) bool { return atomicfs.Same(file, target) }
	return replaces(out, target) || slices.ContainsFunc(replacedFiles(out), isTarget)
}
