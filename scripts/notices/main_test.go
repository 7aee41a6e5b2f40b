package main

import (
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

// programUsing returns a program that links one module, but only on Windows. The module has those files.
func programUsing(t *testing.T, files map[string]string) build {
	dir := t.TempDir()
	Write(t, dir, "go.mod", "module app\ngo 1.26\nrequire example.org/lib v1.2.3\nreplace example.org/lib => ./lib\n")
	Write(t, dir, "main.go", "package main\nfunc main() {}\n")
	Write(t, dir, "main_windows.go", "package main\nimport _ \"example.org/lib/used\"\n")
	Write(t, dir, "lib/go.mod", "module example.org/lib\n")
	Write(t, dir, "lib/used/used.go", "package used\n")
	for name, content := range files {
		Write(t, dir, "lib/"+name, content)
	}
	return build{dir: dir, os: "windows", arch: "amd64", packages: []string{"."}}
}

func TestNoticesCoverWhatIsLinkedOnThePlatform(t *testing.T) {
	program := programUsing(t, map[string]string{
		"LICENSE":        "the module's terms",
		"NOTICE.txt":     "the module's notice",
		"used/COPYING":   "a linked package's terms",
		"unused/LICENSE": "terms of code that is not linked",
	})
	text := Must(program.notices())
	Contains(t, text, "The Go Authors", "example.org/lib v1.2.3", "the module's terms", "the module's notice",
		"--- used/COPYING ---\n\na linked package's terms")
	Equal(t, "unlinked code is listed", strings.Contains(text, "not linked"), false)

	program.os = "linux"
	Equal(t, "the module is listed for Linux", strings.Contains(Must(program.notices()), "example.org/lib"), false)
}

func TestAModuleWithNoLicenceIsRefused(t *testing.T) {
	for _, files := range []map[string]string{
		{"NOTICE": "a notice is no licence"},
		{"README.md": "Copyright 2020.\n\nLicence: MIT"},
		{"LICENSE": "\n"},
	} {
		_, err := programUsing(t, files).notices()
		Refused(t, err, "example.org/lib v1.2.3", "no licence")
	}
}

func TestOurOwnProgramsHaveTheirNotices(t *testing.T) {
	text := Must(build{dir: "../..", os: "linux", arch: "amd64", packages: []string{"./cmd/..."}}.notices())
	Contains(t, text,
		"--- NOTICE ---\n\nApache Thrift",
		"--- NOTICE.txt ---\n\nCopyright 2014 gRPC authors",
		"--- the licence in README.md ---\n\nCopyright (c) 2017 John C. Griffin",
		"Bigelow & Holmes",
	)
}
