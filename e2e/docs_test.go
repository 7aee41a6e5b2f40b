//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
)

var (
	codeBlock = regexp.MustCompile("(?s)```(\\w+)\n(.*?)```")
	// hurry cuts the slow parts out of the study that "estimate init" writes.
	hurry = strings.NewReplacer("skip = []", `skip = ["placebo"]`, "bootstrap = 1000", "bootstrap = 20")
)

type fencedBlock struct{ language, content string }

func codeBlocks(markdown string) (blocks []fencedBlock) {
	for _, match := range codeBlock.FindAllStringSubmatch(markdown, -1) {
		blocks = append(blocks, fencedBlock{language: match[1], content: match[2]})
	}
	return blocks
}

func manualPages() []string { return append(Must(filepath.Glob("../docs/*.md")), "../README.md") }

func TestTheManualsLinksLeadToTheirHeadings(t *testing.T) {
	t.Parallel()
	link := regexp.MustCompile(`\]\(([^)#:]*)#([^)]+)\)`)
	for _, page := range manualPages() {
		for _, match := range link.FindAllStringSubmatch(string(Must(os.ReadFile(page))), -1) {
			target := page
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			text, err := os.ReadFile(target)
			if err != nil || !slices.Contains(anchors(string(text)), match[2]) {
				t.Errorf("%s links to %s#%s, and there is no such heading", page, match[1], match[2])
			}
		}
	}
}

// anchors returns the names by which a link finds a page's headings, as GitHub makes them.
func anchors(markdown string) (names []string) {
	heading := regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, match := range heading.FindAllStringSubmatch(codeBlock.ReplaceAllString(markdown, ""), -1) {
		words := punctuation.ReplaceAllString(strings.ToLower(match[1]), "")
		names = append(names, strings.ReplaceAll(words, " ", "-"))
	}
	return names
}

func TestTheReadmeListsEveryPage(t *testing.T) {
	t.Parallel()
	readme := string(Must(os.ReadFile("../README.md")))
	for _, page := range Must(filepath.Glob("../docs/*.md")) {
		Contains(t, readme, "](docs/"+filepath.Base(page)+") |")
	}
}

// The README's commands are run at the top of the source, where "market" and "data" are Go packages.
func TestTheReadmeWritesIntoNoPackage(t *testing.T) {
	t.Parallel()
	outputs := regexp.MustCompile(`--out (\S+)`).FindAllStringSubmatch(string(Must(os.ReadFile("../README.md"))), -1)
	if len(outputs) == 0 {
		t.Fatal("the README names no output")
	}
	for _, match := range outputs {
		if sources := Must(filepath.Glob(filepath.Join("..", match[1], "*.go"))); len(sources) > 0 {
			t.Errorf("the README writes into %s, which is a Go package", match[1])
		}
	}
}

// The tutorial has a test of its own, and the manual's studies and models are read by a test of package job.
func TestTheDocsCommandsWork(t *testing.T) {
	t.Parallel()
	for _, page := range manualPages() {
		blocks := codeBlocks(string(Must(os.ReadFile(page))))
		hasCommands := slices.ContainsFunc(blocks, func(b fencedBlock) bool { return b.language == "sh" })
		if !hasCommands || filepath.Base(page) == "tutorial.md" {
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			followPage(newUser(t), blocks)
		})
	}
}

// followPage starts from the README's folder "demo", and the study.toml that the line for cron names.
// There is no folder "data" or "market", because in a clone those are Go packages.
func followPage(u user, blocks []fencedBlock) {
	u.run("estimate simulate --out demo --firms 40 --years 4 --national --futures")
	u.run("estimate init first.toml")
	Write(u, u.dir, "study.toml", hurry.Replace(string(u.read("first.toml"))))
	OK(u, os.Symlink(bin, u.path("bin")))
	for _, block := range blocks {
		switch {
		case block.language == "toml" && strings.HasPrefix(block.content, `["`): // its headings are paths
			path := Write(u, u.path("demo"), "reading.toml", block.content)
			u.run("ingest dir demo --dry-run")
			OK(u, os.Remove(path))
		case block.language == "cron":
			u.followCron(block.content)
		case block.language == "sh":
			for line := range strings.Lines(block.content) {
				u.followCommand(line)
			}
		}
	}
}

// followCron runs a line of a crontab with cron's bare environment, and so with the private database.
func (u user) followCron(entry string) {
	const scheduleFields = 5
	command := strings.SplitN(strings.TrimSpace(entry), " ", scheduleFields+1)[scheduleFields]
	OK(u, os.Symlink(u.dir, u.path("gamma")))
	OK(u, os.Symlink("demo", u.path("inputs")))
	server := decode[struct{ Binaries string }](u, "ingest server")
	u.env = []string{"HOME=" + u.dir, "PATH=/usr/bin:/bin", "GAMMA_PG_BIN=" + server.Binaries}
	u.shell(command)
	Contains(u, string(u.read("reports/latest/report.html")), "SIMULATED MARKET")
}

// followCommand runs a line if it is one of Gamma's own commands.
func (u user) followCommand(line string) {
	command := strings.TrimPrefix(line, "bin/")
	if !strings.HasPrefix(command, "ingest") && !strings.HasPrefix(command, "estimate") {
		return
	}
	u.shell("PATH=" + bin + "; " + line)
	if strings.HasPrefix(command, "estimate init review.toml") {
		Write(u, u.dir, "review.toml", hurry.Replace(string(u.read("review.toml"))))
	}
}

func (u user) shell(line string) {
	cmd := exec.Command("/bin/sh", "-c", line)
	cmd.Dir = u.dir
	cmd.Env = u.env
	if output, err := cmd.CombinedOutput(); err != nil {
		log, _ := os.ReadFile(u.path("log"))
		u.Fatalf("%s: %v\n%s%s", line, err, output, log)
	}
}
