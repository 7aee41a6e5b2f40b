// Package testkit holds what the tests of several packages share.
package testkit

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Shared returns a path in the folder of real data, or skips the test where there is none.
func Shared(t testing.TB, path string) string {
	t.Helper()
	root := os.Getenv("GAMMA_SHARED")
	if root == "" {
		Skip(t, "GAMMA_SHARED does not name the folder of real data")
	}
	return filepath.Join(root, path)
}

// Skip skips the test with a reason. Where GAMMA_NO_SKIP is set, as in CI, it fails the test instead.
func Skip(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("GAMMA_NO_SKIP") != "" {
		t.Fatal("this test may not skip: " + reason)
	}
	t.Skip(reason)
}

// Must returns v, and panics on err, which fails the test with the caller's line in the trace.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// OK stops the test on err.
func OK(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Near fails the test unless got is within tolerance of want. NaN is near nothing.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}

// Contains fails the test unless text holds every one of parts.
func Contains(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("missing %q in:\n%.3000s", part, text)
		}
	}
}

// Refused fails the test unless err is an error that mentions every one of parts.
func Refused(t testing.TB, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("no error; want one that mentions %q", parts)
		return
	}
	Contains(t, err.Error(), parts...)
}

// Write makes a file, and its folders, and returns its path.
func Write(t testing.TB, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	OK(t, os.MkdirAll(filepath.Dir(path), 0o755))
	OK(t, os.WriteFile(path, []byte(content), 0o644))
	return path
}
