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

// input is a file or folder that a command reads.
type input struct {
	name     string
	path     string // resolved
	info     fs.FileInfo
	argument Path // the argument that led to this input
}

// inputs are all the files and folders that a command reads. Errors in reading them are ignored here, because the
// command reports them later.
type inputs struct {
	files        []input
	tableFolders []input // folders in which every file is read
	dataFolders  []input // folders in which only the entries named after a kind are read
}

func findInput(name string, argument Path) (input, bool) {
	info, err := os.Stat(name)
	if err != nil {
		return input{}, false
	}
	path, err := filepath.EvalSymlinks(name)
	if err != nil {
		path = name
	}
	return input{name: name, path: atomicfs.Resolve(path), info: info, argument: argument}, true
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

// addFile adds an input, and reports whether it is an existing file. It may be a pipe, which is safe to read twice
// because tomlfile caches a pipe's content.
func (in *inputs) addFile(name string, argument Path) bool {
	if strings.HasPrefix(name, data.Prefix) {
		return false
	}
	file, found := findInput(name, argument)
	if found {
		in.files = append(in.files, file)
	}
	return found && !file.info.IsDir()
}

func (in *inputs) addStudy(file string, argument Path) {
	var s settings.Study
	if !in.addFile(file, argument) {
		return
	}
	_ = tomlfile.Read(file, &s) // the command reports any error
	for _, name := range s.Valuation.Files {
		in.addModel(relativeTo(file, name), argument)
	}
}

func (in *inputs) addModel(file string, argument Path) {
	if !in.addFile(file, argument) {
		return
	}
	for _, name := range modelInputs(file) {
		in.addFile(name, argument)
	}
}

func (in *inputs) addTable(name string, argument Path) {
	if name == "-" {
		if info, err := os.Stdin.Stat(); err == nil {
			in.files = append(in.files, input{name: "standard input", info: info, argument: argument})
		}
		return
	}
	folder, found := findInput(name, argument)
	if !found || !folder.info.IsDir() {
		in.addFile(name, argument)
		return
	}
	if slices.ContainsFunc(in.tableFolders, func(seen input) bool { return seen.path == folder.path }) {
		return // symbolic links may form a cycle
	}
	in.tableFolders = append(in.tableFolders, folder)
	entries, _ := os.ReadDir(name) // the command reports any error
	for _, entry := range entries {
		if !table.Clutter(entry.Name()) {
			in.addTable(filepath.Join(name, entry.Name()), argument)
		}
	}
}

func (in *inputs) addData(p Path) {
	folder, found := findInput(p.Name, p)
	if !found || !folder.info.IsDir() {
		in.addFile(p.Name, p)
		return
	}
	in.dataFolders = append(in.dataFolders, folder)
	layout, _ := load.ReadLayout(p.Name) // the command reports any error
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
	for _, name := range reportFilesIn(p.Name) {
		in.addFile(filepath.Join(p.Name, name), p)
	}
}

func (in *inputs) check(out Path) error {
	var existing []fs.FileInfo
	for _, file := range replacedFiles(out) {
		if info, err := os.Stat(file); err == nil {
			existing = append(existing, info)
		}
	}
	for _, file := range in.files {
		isSameFile := slices.ContainsFunc(existing, func(info fs.FileInfo) bool { return os.SameFile(info, file.info) })
		isInReport := out.Role == WritesReport && file.path != "" && replaces(out, file.path)
		if isSameFile || isInReport {
			return fmt.Errorf("%s would replace %s, which is an input (%s); nothing was written: name another output",
				out, file.name, file.argument)
		}
	}
	target := atomicfs.Resolve(out.Name)
	for _, folder := range slices.Concat(in.tableFolders, in.dataFolders) {
		if name, inside := atomicfs.Within(folder.path, target); inside && in.wouldBeRead(folder, name) {
			return fmt.Errorf("%s would change %s, which is an input (%s); nothing was written: name an output outside it",
				out, folder.name, folder.argument)
		}
	}
	return nil
}

// wouldBeRead reports whether an output of that name in an input folder would be read as data by the next run.
func (in *inputs) wouldBeRead(folder input, name string) bool {
	top, _, _ := strings.Cut(name, "/")
	isTable := slices.ContainsFunc(in.tableFolders, func(t input) bool { return t.path == folder.path })
	if !isTable && strings.EqualFold(name, readingfile.Name) {
		return true
	}
	if name == "." { // the output is the folder itself
		return true
	}
	return !table.Clutter(top) && (isTable || load.KindOf(top) != "")
}
