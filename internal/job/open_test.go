package job_test

import (
	"path/filepath"
	"runtime"
	"testing"

	"example.com/gamma/internal/job"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/warning"
)

func TestAnOutputWithAnOwnerFileIsWarnedOfOnce(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows says itself whether a file is open")
	}
	dir := t.TempDir()
	Write(t, dir, "report/run.json", `{"fingerprint": "f", "files": ["report.xlsx", "report.docx", "brief.docx"]}`)
	for _, name := range []string{
		"report/report.xlsx", "report/~$report.xlsx",
		"report/report.docx",
		"report/~$brief.docx",                      // whose document is gone
		"report/notes.docx", "report/~$notes.docx", // the user's own, which is kept
		"rows.csv", ".~lock.rows.csv#",
	} {
		Write(t, dir, name, "")
	}
	var warnings []string
	paths := []job.Path{
		{Role: job.WritesReport, Name: filepath.Join(dir, "report")},
		{Role: job.WritesFile, Name: filepath.Join(dir, "rows.csv")},
	}
	OK(t, job.CheckClosed(paths, func(more ...warning.Warning) { warnings = append(warnings, warning.Strings(more)...) }))
	if len(warnings) != 2 {
		t.Fatalf("warnings: %q", warnings)
	}
	Contains(t, warnings[0], "report.xlsx seems to be open", "~$report.xlsx")
	Contains(t, warnings[1], "rows.csv seems to be open")
}
