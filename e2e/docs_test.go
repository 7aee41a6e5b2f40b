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

	"example.com/gamma/internal/job"
	"example.com/gamma/internal/run/records"
	. "example.com/gamma/internal/support/testkit"
)

var (
	codeBlock = regexp.MustCompile("(?s)```(\\w+)\n(.*?)```")
	link      = regexp.MustCompile(`\]\(([^)#]+)`)
	// hurry cuts the slow parts out of the study that "estimate init" writes.
	hurry = strings.NewReplacer("skip = []", `skip = ["placebo"]`, "bootstrap = 1000", "bootstrap = 20")
)

// Every page starts from a folder "data" that is loaded, a study.toml, and the files that the pages name.
func TestTheDocsCommandsWork(t *testing.T) {
	t.Parallel()
	for _, page := range append(Must(filepath.Glob("../docs/*.md")), "../README.md") {
		text := string(Must(os.ReadFile(page)))
		for _, m := range link.FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), m[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
		if blocks := codeBlock.FindAllStringSubmatch(text, -1); blocks != nil {
			t.Run(filepath.Base(page), func(t *testing.T) { t.Parallel(); followPage(newUser(t), blocks) })
		}
	}
}

func followPage(u user, blocks [][]string) {
	u.run("estimate simulate --out data --firms 40 --years 4 --national --futures")
	u.run("ingest dir data")
	u.run("estimate init first.toml")
	Write(u, u.dir, "study.toml", hurry.Replace(string(u.read("first.toml"))))
	Write(u, u.dir, "weekly.csv", "Code,Ex Date,Div 2,Frank%\nZAAA,22/2/2010,1.75,100\n")
	OK(u, os.Symlink(bin, u.path("bin")))
	for _, block := range blocks {
		switch language, content := block[1], block[2]; language {
		case "toml":
			path := Write(u, u.dir, "shown.toml", content)
			_, notStudy := job.ReadStudy(path)
			if _, notModel := job.ReadModel(path); notStudy != nil && notModel != nil {
				u.Errorf("%s\n%v\n%v", content, notStudy, notModel)
			}
		case "cron": // with cron's bare environment, and so with the private cluster
			command := strings.SplitN(strings.TrimSpace(content), " ", 6)[5]
			OK(u, os.Symlink(u.dir, u.path("gamma")))
			u.env = []string{"HOME=" + u.dir, "PATH=/usr/bin:/bin", "GAMMA_PG_BIN=" + decode[struct{ Binaries string }](u, "ingest server").Binaries}
			u.shell(command)
			Contains(u, string(u.read("reports/latest/report.html")), "The evidence puts γ at")
			u.env = []string{"DATABASE_URL=" + u.url}
		case "sh":
			for line := range strings.Lines(content) {
				if strings.HasPrefix(line, "bin/estimate init ") {
					OK(u, os.Remove(u.path("study.toml")))
				}
				if strings.HasPrefix(strings.TrimPrefix(line, "bin/"), "ingest") || strings.HasPrefix(strings.TrimPrefix(line, "bin/"), "estimate") {
					u.shell("PATH=" + bin + "; " + line)
				}
				for _, study := range []string{"review.toml", "study.toml"} {
					if strings.Contains(line, "init ") && strings.Contains(line, " "+study) {
						Write(u, u.dir, study, hurry.Replace(string(u.read(study))))
					}
				}
			}
		}
	}
}

func (u user) shell(line string) {
	cmd := exec.Command("/bin/sh", "-c", line)
	cmd.Dir, cmd.Env = u.dir, u.env
	if output, err := cmd.CombinedOutput(); err != nil {
		log, _ := os.ReadFile(u.path("cron.log"))
		u.Fatalf("%s: %v\n%s%s", line, err, output, log)
	}
}

func TestTheStudyThatInitWritesIsTheDefault(t *testing.T) {
	written, standard := Must(job.ReadStudy("example:study.toml")), Must(job.ReadStudy(""))
	written.Name = standard.Name
	written.Complete(nil)
	standard.Complete(nil)
	if got, want := records.Describe(written), records.Describe(standard); !slices.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}
