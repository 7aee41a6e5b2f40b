//go:build unix

package e2e

import (
	"os"
	"regexp"
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

// omission is the last paragraph of an output that the tutorial shows only the start of.
const omission = "[...]"

var (
	savedAs      = regexp.MustCompile(`^# (\S+\.toml)\n`)
	buildVersion = regexp.MustCompile(`v\d+\.\d+\.\d+[\w.+-]*\w|unversioned`)
)

// The tutorial is followed from an empty folder, with no database. A toml block is saved under the name in its first
// line, an sh block is run, and the text block after it must be what that printed. -update rewrites the text blocks.
func TestGoldenTutorial(t *testing.T) {
	t.Parallel()
	const page = "../docs/tutorial.md"
	u := user{T: t, dir: t.TempDir()}.atWidth(100)
	var command, printed string
	compared := 0
	renewed := codeBlock.ReplaceAllStringFunc(string(Must(os.ReadFile(page))), func(text string) string {
		block := codeBlocks(text)[0]
		switch block.language {
		case "toml":
			name := savedAs.FindStringSubmatch(block.content)
			if name == nil {
				t.Fatalf("this block does not start with the name of its file:\n%s", text)
			}
			Write(t, u.dir, name[1], block.content)
		case "sh":
			command = strings.TrimSpace(block.content)
			printed = buildVersion.ReplaceAllString(u.run(command), "VERSION")
		case "text":
			compared++
			got := excerpt(printed, block.content)
			if masked(got) == masked(block.content) {
				break
			}
			if !*update {
				t.Errorf("%s now prints this; if that is meant, run \"make golden\" and reread the tutorial:\n%s", command, got)
			}
			return "```text\n" + got + "```"
		}
		return text
	})
	if compared == 0 {
		t.Error("the tutorial shows no output")
	}
	for _, file := range []string{"draft/report.html", "draft/brief.docx", "draft/report.docx", "reply/report.html"} {
		_, err := os.Stat(u.path(file))
		OK(t, err)
	}
	if *update {
		Write(t, "../docs", "tutorial.md", renewed)
	}
}

// excerpt returns as many paragraphs of an output as the tutorial shows.
func excerpt(printed, shown string) string {
	if !strings.HasSuffix(shown, omission+"\n") {
		return printed
	}
	paragraphs := strings.Split(strings.TrimSuffix(printed, "\n"), "\n\n")
	wanted := strings.Count(shown, "\n\n")
	if wanted >= len(paragraphs) {
		return printed
	}
	return strings.Join(paragraphs[:wanted], "\n\n") + "\n\n" + omission + "\n"
}
