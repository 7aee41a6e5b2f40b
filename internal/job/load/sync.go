package load

import (
	"cmp"
	"context"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/outcome"
	"example.com/gamma/internal/support/lists"
	"example.com/gamma/warning"
)

// hasPath reports whether a batch's file had that path within some folder.
func hasPath(b evidence.Batch, relativePath string) bool {
	return strings.HasSuffix("/"+filepath.ToSlash(b.Name), "/"+strings.ToValidUTF8(relativePath, "?"))
}

// retractOthers ends the sync of one kind: it withdraws every batch that is not a current file of the folder.
func (k *kindLoad) retractOthers(ctx context.Context) error {
	sums := map[string]string{}
	for _, job := range k.jobs {
		sums[job.path] = job.batch.SHA256
	}
	for _, file := range k.files {
		if file.Status == outcome.WouldLoad {
			file.ID = 0 // the number was only provisional
		}
		k.result.Files = append(k.result.Files, file)
	}
	for _, b := range k.otherBatches() {
		sum, isInFolder := sums[k.folder.pathOf(b)]
		switch {
		case !isInFolder:
			b.Retraction = "not a file of the synced folder"
		case sum != b.SHA256:
			b.Retraction = "the file has changed"
		default:
			b.Retraction = "the file is now read differently"
		}
		if err := k.retract(ctx, b.ID, b.Retraction); err != nil {
			return err
		}
		k.result.Files = append(k.result.Files, outcome.File{Batch: b, Status: k.status(outcome.Retracted, outcome.WouldRetract)})
	}
	return nil
}

// warnOfLeftovers warns of values that are still in force from earlier versions of the folder's files, or from files
// that have been removed from it.
func (k *kindLoad) warnOfLeftovers(ctx context.Context) error {
	if k.folder == nil {
		return nil
	}
	others := k.otherBatches()
	isOutdated := map[int]bool{}
	batches := map[int]evidence.Batch{}
	for _, b := range others {
		if k.folder.pathOf(b) != "" {
			isOutdated[b.ID] = true
			batches[b.ID] = b
		}
	}
	if len(isOutdated) == 0 {
		return nil
	}
	active := slices.AppendSeq(idsOf(others), maps.Keys(k.currentIDs()))
	leftovers, err := evidence.Leftovers(k.kind, k.db.Scan(ctx, k.kind, active), isOutdated)
	if err != nil {
		return err
	}
	isInFolder := map[string]bool{}
	for _, job := range k.jobs {
		isInFolder[job.path] = true
	}
	pathOf := func(l evidence.Leftover) string { return k.folder.pathOf(batches[l.First.Batch]) }
	byFile := lists.GroupBy(leftovers, pathOf)
	for _, ofFile := range byFile[:min(len(byFile), maxWarnings)] {
		relativePath := pathOf(ofFile[0])
		code := warning.FileRemoved
		if isInFolder[relativePath] {
			code = warning.RowsLost
		}
		k.result.Warnings = append(k.result.Warnings, leftoverWarning(code, filepath.Join(k.folder.dir, relativePath), ofFile))
	}
	if rest := len(byFile) - maxWarnings; rest > 0 {
		more := warning.New(warning.MoreRowsLost, warning.Count("files", rest), warning.Text("kind", k.kind))
		k.result.Warnings = append(k.result.Warnings, more)
	}
	return nil
}

func leftoverWarning(code warning.Code, file string, leftovers []evidence.Leftover) warning.Warning {
	rows := 0
	for _, l := range leftovers {
		rows += l.Values
	}
	first := leftovers[0]
	return warning.New(code,
		warning.Text("file", file),
		countOfRows("rows", rows),
		warning.Text("first", first.Example),
		warning.Count("batch", first.First.Batch),
		warning.Line(first.First.Line),
	)
}

// folder recognises the batches that were loaded from a data folder. A batch has only the name that its file had on
// the command line, so the same file may be data/index.csv in one load and /home/jo/data/index.csv in the next.
type folder struct {
	dir    string
	isSame map[string]bool // caches isSameFolder
}

func newFolder(dir string) *folder {
	if dir == "" {
		return nil
	}
	return &folder{dir: dir, isSame: map[string]bool{}}
}

// pathOf returns the path that a batch's file has or had within the folder, or "" if it came from elsewhere.
func (f *folder) pathOf(b evidence.Batch) string {
	parts := strings.Split(filepath.ToSlash(b.Name), "/")
	for i, part := range parts {
		if KindOf(part) != b.Kind {
			continue
		}
		parent := cmp.Or(strings.Join(parts[:i], "/"), ".")
		if _, isKnown := f.isSame[parent]; !isKnown {
			f.isSame[parent] = f.isSameFolder(filepath.FromSlash(parent))
		}
		if f.isSame[parent] {
			return path.Join(parts[i:]...)
		}
	}
	return ""
}

// isSameFolder reports whether a folder's name in an earlier load meant this folder. If the name no longer leads to a
// data folder, then the folder has moved or that load had another working directory, and only the last part of the name
// is compared.
func (f *folder) isSameFolder(name string) bool {
	here, err := os.Stat(f.dir)
	if err != nil {
		return false
	}
	if there, err := os.Stat(name); err == nil && os.SameFile(here, there) {
		return true
	}
	if _, err := ReadLayout(name); err == nil {
		return false
	}
	absolute, err := filepath.Abs(f.dir)
	last := filepath.Base(name)
	return err == nil && (last == filepath.Base(absolute) || last == "." || last == "..")
}
