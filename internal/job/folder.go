package job

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/output/rows"
	"example.com/gamma/internal/support/atomicfs"
)

// runFile is the file by which a folder is known to be a report.
const runFile = "run.json"

var reportFolder = atomicfs.Kind{Mark: runFile, Is: isReport, Ours: ownFiles}

// manifest is the content of runFile: the run, and what shows that its files are still as it wrote them.
type manifest struct {
	report.Run
	PassesStrict bool              `json:"passes_strict"`
	SHA256       map[string]string `json:"sha256,omitempty"` // of each of Files
	BundleSHA256 string            `json:"bundle_sha256,omitempty"`
	Seal         string            `json:"seal"` // SHA-256 of this file, with nothing between these quotes
}

func sumOf(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

func (m manifest) sealed() ([]byte, error) {
	unsealed, err := rows.JSON(m)
	if err != nil {
		return nil, err
	}
	m.Seal = sumOf(unsealed)
	return rows.JSON(m)
}

// readManifest also reports whether the file is as it was sealed. One that cannot be read lists nothing.
func readManifest(dir string) (m manifest, intact bool) {
	content, err := os.ReadFile(filepath.Join(dir, runFile))
	if err != nil || json.Unmarshal(content, &m) != nil {
		return manifest{}, false
	}
	return m, m.Seal == sumOf(bytes.Replace(content, []byte(m.Seal), nil, 1))
}

// The files that every release writes, and the names that any report may take.
var (
	firstFiles = []string{
		runFile, "results.json", "report.html", "report.xlsx", "events.csv", "events.parquet", "grid.parquet",
	}
	laterFiles = []string{"report.docx", "brief.docx", "futures.csv", "replicate.R", "figures"}
	figureFile = regexp.MustCompile(`^figures/\d\d+-[a-z\d-]*\.(svg|png|csv)$`)
)

// isReserved reports whether a report may write a file of that name in its folder.
func isReserved(name string) bool {
	name = atomicfs.Folded(name)
	isNamed := func(own string) bool { return atomicfs.Folded(own) == name }
	return slices.ContainsFunc(slices.Concat(firstFiles, laterFiles), isNamed) || figureFile.MatchString(name)
}

func holds(dir string, names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return !atomicfs.Exists(filepath.Join(dir, name)) })
}

// looksLikeReport knows a report that has lost its runFile.
func looksLikeReport(dir string) bool {
	return holds(dir, "results.json", "report.html", "report.xlsx", "events.csv")
}

func isReport(dir string) bool { return holds(dir, runFile) || looksLikeReport(dir) }

// ownFiles returns the files in a folder that a report wrote: those that every release writes, and
// those that its runFile lists.
func ownFiles(dir string) []string {
	m, _ := readManifest(dir)
	own := slices.Concat(m.Files, firstFiles)
	if m.Fingerprint == "" && looksLikeReport(dir) { // the list is lost
		figures, _ := fs.Glob(os.DirFS(dir), "figures/*") // the pattern is valid
		figures = slices.DeleteFunc(figures, func(name string) bool { return !isReserved(name) })
		own = slices.Concat(own, figures, []string{"report.docx", "brief.docx", "replicate.R"})
	}
	return own
}
