package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	. "example.com/gamma/internal/support/testkit"
)

func TestNoLineOfTheDocsIsTooLong(t *testing.T) {
	for _, page := range append(Must(filepath.Glob("../docs/*.md")), "../README.md") {
		for i, line := range strings.Split(string(Must(os.ReadFile(page))), "\n") {
			most := 160
			if strings.HasPrefix(line, "|") { // a table's row cannot be broken
				most = 220
			}
			if width := utf8.RuneCountInString(strings.TrimSuffix(line, "\r")); width > most {
				t.Errorf("%s line %d has %d characters; the limit is %d", page, i+1, width, most)
			}
		}
	}
}
