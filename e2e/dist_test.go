package e2e

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

// The archive of "make dist" holds README.md and docs/, so a link to any other file would be broken there.
func TestTheManualCanBeReadFromTheArchive(t *testing.T) {
	t.Parallel()
	Contains(t, string(Must(os.ReadFile("../scripts/dist.sh"))), "cp -R README.md docs ")
	link := regexp.MustCompile(`\]\(([^)#:]+)[)#]`)
	for _, file := range append(Must(filepath.Glob("../docs/*.md")), "../README.md") {
		for _, match := range link.FindAllStringSubmatch(string(Must(os.ReadFile(file))), -1) {
			target := path.Join(path.Dir(filepath.ToSlash(file)), match[1])
			_, err := os.Stat(target)
			isShipped := target == "../README.md" || strings.HasPrefix(target, "../docs/")
			if err != nil || !isShipped {
				t.Errorf("%s links to %s, which is not in the archive", file, match[1])
			}
		}
	}
}
