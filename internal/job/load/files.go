package load

import (
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/advice"
	"example.com/gamma/internal/input/readingfile"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/support/clutter"
	"example.com/gamma/warning"
)

// Job is one file to load.
type Job struct {
	Kind    evidence.Kind
	File    table.File
	Options source.Options

	path     string // within its data folder, with forward slashes; "" for a file that was named on its own
	isUnread bool   // set by [Files.Only] for a file that gets a batch number but is not read
}

// Files is the files of one load. Within a kind, a later file takes precedence over an earlier one.
type Files struct {
	Jobs []Job
	// Warnings and Remarks say what was skipped.
	Warnings []warning.Warning
	Remarks  []string

	dir         string // the data folder; "" for files that were named one by one
	opened      table.Files
	skipped     []string // each file with the reason
	systemFiles []string // the operating system's files, which are too common to deserve a warning
}

// Close releases the archives that the files are in.
func (f *Files) Close() { f.opened.Close() }

// OpenPaths lists the files of one kind in some files, folders and zip archives. The path "-" is stdin.
func OpenPaths(kind evidence.Kind, paths []string, stdin io.Reader, options source.Options) (*Files, error) {
	f := &Files{}
	for _, path := range paths {
		files, err := f.expand(path, stdin)
		if err != nil {
			f.Close()
			return nil, err
		}
		for _, file := range files {
			f.Jobs = append(f.Jobs, Job{Kind: kind, File: file, Options: options})
		}
	}
	f.reportSkipped()
	return f, nil
}

// OpenFolder lists the files of a data folder, each with the options that the folder's reading.toml gives it.
// verb, "read" or "loaded", goes in the warning about entries that are not named after a kind.
func OpenFolder(dir string, defaults source.Options, verb string) (*Files, error) {
	layout, err := ReadLayout(dir)
	if err != nil {
		return nil, err
	}
	reading := &readingfile.File{}
	if layout.ReadingFile != "" {
		reading, err = readingfile.Read(layout.ReadingFile)
		if err != nil {
			return nil, err
		}
	}
	f := &Files{dir: dir}
	for _, name := range layout.clutter {
		f.skip(filepath.Join(dir, name), clutter.WhyNotData(name))
	}
	for _, kind := range loadingOrder() {
		for _, path := range layout.Paths[kind] {
			if err := f.addEntry(kind, path, reading, defaults); err != nil {
				f.Close()
				return nil, err
			}
		}
	}
	if layout.unrecognised != nil {
		f.Warnings = append(f.Warnings, warning.NotNamed(verb, layout.unrecognised))
	}
	for _, heading := range reading.Unused() {
		unused := warning.New(warning.UnusedEntry, warning.Text("file", reading.Path), warning.Quoted("entry", heading))
		f.Warnings = append(f.Warnings, unused)
	}
	f.reportSkipped()
	return f, nil
}

// addEntry adds the files behind one entry of the data folder.
func (f *Files) addEntry(kind evidence.Kind, path string, reading *readingfile.File, defaults source.Options) error {
	files, err := f.expand(path, nil)
	if err != nil {
		return err
	}
	for _, file := range files {
		relativePath := filepath.ToSlash(filepath.Base(path) + strings.TrimPrefix(file.Name, path))
		options, err := reading.Options(relativePath, defaults)
		if err != nil {
			return err
		}
		if options.Date != "" && kind != evidence.MarketCaps {
			return fmt.Errorf("%s gives a date for %s, but only a file of market caps takes one", reading.Path, relativePath)
		}
		options.Advice = advice.InFolder(relativePath)
		f.Jobs = append(f.Jobs, Job{Kind: kind, File: file, Options: options, path: relativePath})
	}
	return nil
}

// expand lists the files behind a path, without the backups and partial downloads in its folders and archives.
func (f *Files) expand(path string, stdin io.Reader) ([]table.File, error) {
	all, err := f.opened.Expand([]string{path}, stdin)
	if err != nil {
		return nil, err
	}
	f.noteHiddenFiles(path)
	var files []table.File
	for _, file := range all {
		name, why := firstNonData(path, file.Name)
		if why == "" {
			files = append(files, file)
		} else {
			f.skip(name, why)
		}
	}
	if files == nil {
		return nil, fmt.Errorf("%s holds no data files, only %s", path, joinAbridged(f.skipped))
	}
	return files, nil
}

// firstNonData walks the path from root to file, and returns the first folder or file that is not data, with the
// reason. Both are "" if there is none.
func firstNonData(root, file string) (name, why string) {
	name = filepath.ToSlash(filepath.Clean(root))
	relativePath, isWithin := strings.CutPrefix(filepath.ToSlash(filepath.Clean(file)), name+"/")
	if name == "." {
		relativePath = filepath.ToSlash(file)
	} else if !isWithin {
		return "", ""
	}
	for part := range strings.SplitSeq(relativePath, "/") {
		name += "/" + part
		if why := clutter.WhyNotData(part); why != "" {
			return filepath.Clean(name), why
		}
	}
	return "", ""
}

// noteHiddenFiles records the system files, and any misplaced reading.toml, that Expand silently skips in a folder.
func (f *Files) noteHiddenFiles(root string) {
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error { // Expand has reported any error
		switch {
		case err != nil || path == root || !table.Clutter(entry.Name()):
			return nil
		case clutter.IsSystemFile(entry.Name()):
			f.skip(path, "")
		case f.dir != "" && strings.EqualFold(entry.Name(), readingfile.Name):
			expected := warning.Text("expected", filepath.Join(f.dir, readingfile.Name))
			f.Warnings = append(f.Warnings, warning.New(warning.ReadingMisplaced, warning.Text("file", path), expected))
		}
		if entry.IsDir() {
			return fs.SkipDir
		}
		return nil
	})
}

func (f *Files) skip(path, why string) {
	name := filepath.Base(path)
	if clutter.IsSystemFile(name) && table.Clutter(name) {
		f.systemFiles = append(f.systemFiles, path)
	} else {
		f.skipped = append(f.skipped, path+" ("+why+")")
	}
}

func (f *Files) reportSkipped() {
	if f.skipped != nil {
		f.Warnings = append(f.Warnings, warning.New(warning.FilesSkipped, warning.Text("files", joinAbridged(f.skipped))))
	}
	if f.systemFiles != nil {
		f.Remarks = append(f.Remarks, "skipped the system's own files: "+joinAbridged(f.systemFiles))
	}
}

// joinAbridged joins the first few names, and counts the rest.
func joinAbridged(names []string) string {
	const maxListed = 20
	names = slices.Compact(slices.Clone(names)) // each file of a skipped folder names the folder
	if len(names) <= maxListed {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:maxListed], ", "), len(names)-maxListed)
}
