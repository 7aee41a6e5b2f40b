package e2e

import (
	"bytes"
	"encoding/json"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
)

// bin holds the built commands.
var bin string

func TestMain(m *testing.M) {
	bin = Must(os.MkdirTemp("", "gamma-e2e-"))
	defer os.RemoveAll(bin)
	if output, err := exec.Command("go", "build", "-ldflags", "-s -w", "-o", bin, "../cmd/...").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v: %s", err, output))
	}
	m.Run()
}

// user runs commands in a folder of its own, with only the environment that it is given.
type user struct {
	*testing.T
	dir, url string
	env      []string
}

// newUser has a database of its own.
func newUser(t *testing.T) user {
	url := pgtest.Database(t)
	return user{t, t.TempDir(), url, []string{"DATABASE_URL=" + url}}
}

func (u user) in(t *testing.T) user { u.T = t; return u }

func (u user) path(name string) string { return filepath.Join(u.dir, name) }

func (u user) read(name string) []byte { return Must(os.ReadFile(u.path(name))) }

// command splits line at spaces, and adds more as they are.
func (u user) command(line string, more ...string) *exec.Cmd {
	words := strings.Fields(line)
	cmd := exec.Command(filepath.Join(bin, words[0]), append(words[1:], more...)...)
	cmd.Dir, cmd.Env = u.dir, append([]string{"COLUMNS=10000", "HOME=" + os.Getenv("HOME"), "GAMMA_PG_BIN=" + os.Getenv("GAMMA_PG_BIN"), "XDG_DATA_HOME=" + os.Getenv("XDG_DATA_HOME")}, u.env...)
	return cmd
}

func (u user) try(line string, more ...string) (stdout, stderr string, code int) {
	var out, log bytes.Buffer
	cmd := u.command(line, more...)
	cmd.Stdout, cmd.Stderr = &out, &log
	_ = cmd.Run() // the exit code says how it went
	return out.String(), log.String(), cmd.ProcessState.ExitCode()
}

func (u user) run(line string, more ...string) string {
	u.Helper()
	stdout, stderr, code := u.try(line, more...)
	if code != 0 {
		u.Fatalf("%s %s: exit %d\n%s%s", line, more, code, stderr, stdout)
	}
	return stdout
}

func decode[T any](u user, line string, more ...string) (document T) {
	u.Helper()
	OK(u, json.Unmarshal([]byte(u.run(line+" --format json", more...)), &document))
	return document
}

// quick is a study with a little of everything.
const quick = `
[fit]
bootstrap = 50
[grid]
models = [2, 4]
estimators = ["ols", "mm"]
constants = ["none"]
[influence]
steps = 3
[placebo]
farthest = 13
bootstrap = 5
`

// withMarket loads a small simulated market, from the folder market, and writes quick.toml.
func (u user) withMarket() user {
	u.Helper()
	Write(u, u.dir, "quick.toml", quick)
	u.run("estimate simulate --out market --firms 60 --years 3 --national")
	u.run("ingest dir market")
	return u
}

// refused runs a command that must fail with exit code 1, and returns its log.
func (u user) refused(line string, more ...string) string {
	u.Helper()
	stdout, stderr, code := u.try(line, more...)
	if code != 1 {
		u.Errorf("%s: exit %d, want 1\n%s%s", line, code, stderr, stdout)
	}
	return stderr
}

func program(t *testing.T, names ...string) string {
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Skip(t, names[0]+" is not installed")
	return ""
}

var (
	notProse = regexp.MustCompile(`(?s)<script.*?</script>|<style.*?</style>|<svg.*?</svg>`)
	tag      = regexp.MustCompile(`<[^>]*>`)
)

// parts returns the text, without its markup, of each match of the pattern's one group.
func parts(markup, pattern string) (found []string) {
	for _, match := range regexp.MustCompile(`(?s)`+pattern).FindAllStringSubmatch(markup, -1) {
		found = append(found, html.UnescapeString(tag.ReplaceAllString(notProse.ReplaceAllString(match[1], ""), "")))
	}
	return found
}
