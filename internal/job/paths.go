package job

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gamma/data"
	"example.com/gamma/internal/input/readingfile"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/tomlfile"
	"example.com/gamma/internal/job/load"
	"example.com/gamma/internal/run"
	"example.com/gamma/internal/study/settings"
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
	WritesNew    Role = "new" // the command reads nothing, and itself refuses to replace a user's file
)

// Writes reports whether the role is that of an output.
func (r Role) Writes() bool { return r == WritesFile || r == WritesReport || r == WritesNew }

// Path is a path on the command line.
type Path struct {
	Flag string // as the user knows it
	Role Role
	Name string
}

func (p Path) String() string { return p.Flag + " " + p.Name }

// CheckPaths refuses a command of which an output would replace an input or another output. Files are
// compared as the system knows them, so no spelling or link hides one.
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
		if err := checkPlace(out); err != nil {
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

// outputsOf returns the paths that take the place of whatever is there.
func outputsOf(paths []Path) (outputs []Path) {
	for _, p := range paths {
		if p.Role == WritesReport || p.Role == WritesFile && p.Name != "" {
			outputs = append(outputs, p)
		}
	}
	return outputs
}

// checkPlace refuses an output that could not take the place of what is there.
func checkPlace(out Path) error {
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
	return inside && (isReserved(name) || atomicfs.Folded(top) != "figures" && isReserved(top))
}

// filesOf returns the files, of those that are there now, that an output would replace.
func filesOf(out Path) []string {
	target := atomicfs.Resolve(out.Name)
	if out.Role == WritesFile {
		return []string{target, out.Name} // they differ where ".." follows a link
	}
	var files []string
	for _, name := range slices.Concat(ownFiles(target), laterFiles) {
		files = append(files, filepath.Join(target, name))
	}
	return files
}

func collides(out, other Path) bool {
	target := atomicfs.Resolve(other.Name)
	isTarget := func(file string) bool { return atomicfs.Same(file, target) }
	return replaces(out, target) || slices.ContainsFunc(filesOf(out), isTarget)
}

// input is a file or folder that a command reads.
type input struct {
	name  string
	path  string // resolved
	info  fs.FileInfo
	given Path // what led to it
}

// inputs are all that a command reads. What cannot be read is left for the command to report.
type inputs struct {
	files       []input
	tables      []input // folders of which every file is read
	dataFolders []input // of which those named after a kind are
}

func find(name string, given Path) (input, bool) {
	info, err := os.Stat(name)
	if err != nil {
		return input{}, false
	}
	path, err := filepath.EvalSymlinks(name)
	if err != nil {
		path = name
	}
	return input{name: name, path: atomicfs.Resolve(path), info: info, given: given}, true
}

func (in *inputs) add(p Path) {
	if p.Name == "" {
		return
	}
	switch p.Role {
	case ReadsStudy:
		in.addStudy(p.Name, p)
	case ReadsModel:
		in.addModel(p.Name, p)
	case ReadsTable:
		in.addTable(p.Name, p)
	case ReadsData:
		in.addData(p)
	case ReadsRun:
		in.addRun(p)
	}
}

// addFile reports whether the file exists. It may be a pipe: tomlfile keeps what it has read of one.
func (in *inputs) addFile(name string, given Path) bool {
	if strings.HasPrefix(name, data.Prefix) {
		return false
	}
	file, found := find(name, given)
	if found {
		in.files = append(in.files, file)
	}
	return found && !file.info.IsDir()
}

func (in *inputs) addStudy(file string, given Path) {
	var s settings.Study
	if !in.addFile(file, given) {
		return
	}
	_ = tomlfile.Read(file, &s) // see inputs
	for _, name := range s.Valuation.Files {
		in.addModel(beside(file, name), given)
	}
}

func (in *inputs) addModel(file string, given Path) {
	if !in.addFile(file, given) {
		return
	}
	for _, name := range modelInputs(file) {
		in.addFile(name, given)
	}
}

func (in *inputs) addTable(name string, given Path) {
	if name == "-" {
		if info, err := os.Stdin.Stat(); err == nil {
			in.files = append(in.files, input{name: "standard input", info: info, given: given})
		}
		return
	}
	folder, found := find(name, given)
	if !found || !folder.info.IsDir() {
		in.addFile(name, given)
		return
	}
	if slices.ContainsFunc(in.tables, func(seen input) bool { return seen.path == folder.path }) {
		return // links may go in a circle
	}
	in.tables = append(in.tables, folder)
	entries, _ := os.ReadDir(name) // see inputs
	for _, entry := range entries {
		if !table.Clutter(entry.Name()) {
			in.addTable(filepath.Join(name, entry.Name()), given)
		}
	}
}

func (in *inputs) addData(p Path) {
	folder, found := find(p.Name, p)
	if !found || !folder.info.IsDir() {
		in.addFile(p.Name, p)
		return
	}
	in.dataFolders = append(in.dataFolders, folder)
	layout, _ := load.ReadLayout(p.Name) // see inputs
	if layout.ReadingFile != "" {
		in.addFile(layout.ReadingFile, p)
	}
	for _, names := range layout.Paths {
		for _, name := range names {
			in.addTable(name, p)
		}
	}
}

func (in *inputs) addRun(p Path) {
	if run.IsInDatabase(p.Name) {
		return
	}
	in.addFile(p.Name, p)
	for _, name := range ownFiles(p.Name) {
		in.addFile(filepath.Join(p.Name, name), p)
	}
}

func (in *inputs) check(out Path) error {
	var present []fs.FileInfo
	for _, file := range filesOf(out) {
		if info, err := os.Stat(file); err == nil {
			present = append(present, info)
		}
	}
	for _, file := range in.files {
		isPresent := slices.ContainsFunc(present, func(info fs.FileInfo) bool { return os.SameFile(info, file.info) })
		if isPresent || out.Role == WritesReport && file.path != "" && replaces(out, file.path) {
			return fmt.Errorf("%s would replace %s, which is an input (%s); nothing was written: name another output",
				out, file.name, file.given)
		}
	}
	target := atomicfs.Resolve(out.Name)
	for _, folder := range slices.Concat(in.tables, in.dataFolders) {
		if name, inside := atomicfs.Within(folder.path, target); inside && in.disturbs(folder, name) {
			return fmt.Errorf("%s would change %s, which is an input (%s); nothing was written: name an output outside it",
				out, folder.name, folder.given)
		}
	}
	return nil
}

// disturbs reports whether an output of that name in an input folder would be read as data by the next run.
func (in *inputs) disturbs(folder input, name string) bool {
	top, _, _ := strings.Cut(name, "/")
	isTable := slices.ContainsFunc(in.tables, func(t input) bool { return t.path == folder.path })
	if !isTable && strings.EqualFold(name, readingfile.Name) {
		return true
	}
	return name == "." || !table.Clutter(top) && (isTable || load.KindOf(top) != "")
}
