package e2e

import (
	"path/filepath"
	"strings"
	"testing"

	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/study"
	. "example.com/gamma/internal/support/testkit"
)

// goldenResult is a whole study of a small simulated market.
func goldenResult(t *testing.T) *study.Result {
	u := user{T: t, dir: t.TempDir()}
	u.run(goldenCommands[0].lines[0])
	settings := Must(job.ReadStudy(Write(t, u.dir, "golden.toml", goldenStudy)))
	settings.Complete(nil)
	given := Must(job.ReadData(t.Context(), u.path("market"), source.Options{}))
	for i, batch := range given.Set.Batches {
		given.Set.Batches[i].Name = filepath.Base(batch.Name)
	}
	return Must(study.Run(t.Context(), settings, given.Set, study.Everything(), nil))
}

// plainText gives every word of a document.
func plainText(d *document.Document) string { return strings.Join(d.Words(), "\n") }
