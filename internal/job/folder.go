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

// runFile marks a folder as a report's, and describes the run.
const runFile = "run.json"

var reportFolder = atomicfs.Kind{Mark: runFile, Is: isReport, Ours: reportFilesIn}

// manifest is the content of runFile: the run, with the hashes that show whether its files have been altered.
type manifest struct {
	report.Run
	PassesStrict bool              `json:"passes_strict"`
	SHA256       map[string]string `json:"sha256,omitempty"` // of each of Files
	BundleSHA256 string            `json:"bundle_sha256,omitempty"`
	Seal         string            `json:"seal"` // the SHA-256 of this file, computed with an empty seal
}

func sumOf(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

func (m manifest) encodeWithSeal() ([]byte, error) {
	unsealed, err := rows.JSON(m)
	if err != nil {
		return nil, err
	}
	m.Seal = sumOf(unsealed)
	return rows.JSON(m)
}

// readManifest reads a folder's runFile, and reports whether it matches its seal. It returns an empty manifest if the
// file cannot be read.
func readManifest(dir string) (m manifest, intact bool) {
	content, err := os.ReadFile(filepath.Join(dir, runFile))
	if err != nil || json.Unmarshal(content, &m) != nil {
		return manifest{}, false
	}
	return m, m.Seal == sumOf(bytes.Replace(content, []byte(m.Seal), nil, 1))
}

// The names in a report's folder: those of the first release, those added since, and the pattern of the figures.
var (
	originalFiles = []string{
		runFile, "results.json", "report.html", "report.xlsx", "events.csv", "events.parquet", "grid.parquet",
	}
	addedFiles = []string{"report.docx", "brief.docx", "futures.csv", "replicate.R", "figures"}
	figureFile = regexp.MustCompile(`^figures/\d\d+-[a-z\d-]*\.(svg|png|csv)$`)
)

// isReserved reports whether a report may write a file of that name in its folder.
func isReserved(name string) bool {
	name = atomicfs.Folded(name)
	isNamed := func(reserved string) bool { return atomicfs.Folded(reserved) == name }
	return slices.ContainsFunc(slices.Concat(originalFiles, addedFiles), isNamed) || figureFile.MatchString(name)
}

func containsAll(dir string, names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return !atomicfs.Exists(filepath.Join(dir, name)) })
}

// looksLikeReport recognises a report's folder that has lost its runFile.
func looksLikeReport(dir string) bool {
	return containsAll(dir, "results.json", "report.html", "report.xlsx", "events.csv")
}

func isReport(dir string) bool { return containsAll(dir, runFile) || looksLikeReport(dir) }

// reportFilesIn returns the files in a folder that a report wrote: those that every release writes, and
// those that its runFile lists.
func reportFilesIn(dir string) []string {
	m, _ := readManifest(dir)
	names := slices.Concat(m.Files, originalFiles)
	if m.Fingerprint == "" && looksLikeReport(dir) { // the list is lost
		figures, _ := fs.Glob(os.DirFS(dir), "figures/*") // the pattern is valid
		figures = slices.DeleteFunc(figures, func(name string) bool { return !isReserved(name) })
		names = slices.Concat(names, figures, []string{"report.docx", "brief.docx", "replicate.R"})
	}
	return names
}
