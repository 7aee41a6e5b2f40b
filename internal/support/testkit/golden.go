package testkit

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Golden fails the test unless the file holds got. If renew is set, it writes the file instead.
func Golden(t testing.TB, path, got string, renew bool) {
	t.Helper()
	if renew {
		Write(t, filepath.Dir(path), filepath.Base(path), got)
		return
	}
	content, err := os.ReadFile(path)
	OK(t, err)
	gotLines := strings.Split(got, "\n")
	wantLines := strings.Split(strings.ReplaceAll(string(content), "\r\n", "\n"), "\n")
	const advice = `if the change is meant, run "make golden" and read the diff`
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			t.Errorf("%s line %d; %s\n got: %s\nwant: %s", path, i+1, advice, gotLines[i], wantLines[i])
			return
		}
	}
	if len(gotLines) != len(wantLines) {
		t.Errorf("%s has %d lines, and the output %d; %s", path, len(wantLines), len(gotLines), advice)
	}
}
