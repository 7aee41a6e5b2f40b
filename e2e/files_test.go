//go:build unix

package e2e

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
)

const smallReport = "estimate report --skip grid,placebo,influence,windows --estimator ols --bootstrap 50 "

// snapshot returns the content of every file under the user's folder, and the target of every link.
func (u user) snapshot() map[string]string {
	files := map[string]string{}
	OK(u, fs.WalkDir(os.DirFS(u.dir), ".", func(name string, e fs.DirEntry, err error) error {
		if err == nil && e.Type().IsRegular() {
			files[name] = string(u.read(name))
		} else if err == nil {
			files[name], _ = os.Readlink(u.path(name)) // "" for a folder
		}
		return err
	}))
	return files
}

func TestNoOutputReplacesAnInput(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}
	u.run("estimate simulate --out market --firms 40 --years 2 --national")
	const reported = smallReport + "--data market "
	u.run(reported + "--out out --bundle run.zip")
	Write(t, u.dir, "s.toml", "[valuation]\nmodels = ['models/m.toml']\n")
	Write(t, u.dir, "models/m.toml", "[network]\nassets_file = 'assets.xlsx'\nyears_file = '../years.csv'\n")
	for _, name := range []string{"models/assets.xlsx", "years.csv", "market/notes.csv", "elsewhere/a.csv"} {
		Write(t, u.dir, name, "mine")
	}
	OK(t, os.CopyFS(u.path("linked"), os.DirFS(u.path("market"))))
	OK(t, os.Symlink("../elsewhere", u.path("linked/prices-old")))
	OK(t, os.Symlink(".", u.path("here")))

	refusals := map[string]string{
		reported + "--out .":                                      "current folder",
		reported + "--out ..":                                     "current folder",
		reported + "--out /":                                      "current folder",
		reported + "--out here":                                   "current folder",
		reported + "--out s.toml":                                 "is a file",
		reported + "--out market":                                 "is an input",
		reported + "--out market/prices-report":                   "is an input",
		reported + "--bundle models":                              "name a file",
		reported + "--out new --bundle here/new":                  "the same file",
		reported + "--out new/report --bundle new":                "the same file",
		reported + "--out new --bundle new/report.docx":           "the same file",
		reported + "--out out --bundle here/out/run.json":         "the same file",
		smallReport + "--events out/events.csv --out out":         "is an input",
		"estimate futures --data market --out market/futures.csv": "is an input",
		"estimate init absent/../s.toml":                          "already exists",
	}
	for i, c := range []struct{ command, input string }{
		{reported + "--study s.toml --bundle", "s.toml"},
		{reported + "--study s.toml --bundle", "models/m.toml"},
		{reported + "--study s.toml --bundle", "years.csv"},
		{reported + "--bundle", "market/dividends.csv"},
		{smallReport + "--data linked --bundle", "elsewhere/a.csv"},
		{smallReport + "--data run.zip --bundle", "run.zip"},
		{"estimate events --events out/events.csv --out", "out/events.csv"},
		{"estimate grid --data market --out", "market/index.csv"},
		{"estimate windows --study s.toml --data market --out", "models/assets.xlsx"},
		{"estimate value models/m.toml --out", "models/assets.xlsx"},
		{"estimate value example:valuations/network.toml --run out --out", "out/report.html"},
		{"estimate value example:valuations/network.toml --data run.zip --out", "run.zip"},
		{"estimate bridge out run.zip --out", "run.zip"},
	} {
		soft := fmt.Sprint("soft", i, filepath.Ext(c.input))
		hard := fmt.Sprint("hard", i, filepath.Ext(c.input))
		OK(t, os.Symlink(c.input, u.path(soft)))
		OK(t, os.Link(u.path(c.input), u.path(hard)))
		for _, spelling := range []string{c.input, "absent/../" + c.input, "here/" + c.input, u.path(c.input), soft, hard} {
			refusals[c.command+" "+spelling] = "is an input"
		}
	}
	Write(t, u.dir, "own/tax.csv", string(u.read("market/tax.csv"))+"\n")
	refusals["estimate simulate --out own --firms 40 --years 2 --national"] = "not from a simulation"
	before := u.snapshot()
	for line, want := range refusals {
		Contains(t, u.refused(line), want)
	}
	if !maps.Equal(before, u.snapshot()) {
		t.Error("a refused command changed a file")
	}

	for range 2 { // what replaces no input is allowed, and again
		u.run("estimate events --data market --out market/ledger.csv") // which is not read as data
		u.run(reported + "--out market/reports/latest --bundle market/reports/latest/run.zip")
	}
	u.run("estimate reproduce market/reports/latest/run.zip")
}

func TestIfChangedLeavesWhatARunWould(t *testing.T) {
	t.Parallel()
	for _, source := range []string{"", "--data market "} {
		t.Run(source, func(t *testing.T) {
			t.Parallel()
			u := newUser(t)
			u.run("estimate simulate --out market --firms 40 --years 2")
			rows := strings.Split(string(u.read("market/dividends.csv")), "\n")
			cells := strings.Split(rows[1], ",")
			cells[2] = "0.001"
			Write(t, u.dir, "market/dividends_revised.csv", rows[0]+"\n"+strings.Join(cells, ",")+"\n")
			u.run("ingest dir market")
			u.run(smallReport + source + "--seed 2 --out other --bundle other.zip")
			cron := smallReport + source + "--out out --bundle run.zip --if-changed"
			u.run(cron)
			Contains(t, u.refused(cron+" --strict"), "--strict: ")
			want := u.read("out/results.json")
			for what, harm := range map[string]func(){
				"no folder":    func() { OK(t, os.RemoveAll(u.path("out"))) },
				"no run.json":  func() { OK(t, os.Remove(u.path("out/run.json"))) },
				"no figures":   func() { OK(t, os.RemoveAll(u.path("out/figures"))) },
				"other result": func() { Write(t, u.dir, "out/results.json", string(u.read("other/results.json"))) },
				"other bundle": func() { Write(t, u.dir, "run.zip", string(u.read("other.zip"))) },
				"edited run.json": func() {
					Write(t, u.dir, "out/run.json", strings.Replace(string(u.read("out/run.json")), "false", "true", 1))
				},
			} {
				harm()
				if strings.Contains(u.run(cron), "nothing was done") || !bytes.Equal(u.read("out/results.json"), want) {
					t.Errorf("%s: the report was not made again", what)
				}
				Contains(t, u.run(cron), "nothing was done")
				u.agrees(what)
			}
		})
	}
}

// agrees checks that out and run.zip are of one run, and that nothing temporary or doubled is left.
func (u user) agrees(when string) {
	u.Helper()
	archive := Must(zip.OpenReader(u.path("run.zip")))
	defer archive.Close()
	if !bytes.Equal(Must(fs.ReadFile(archive, "results.json")), u.read("out/results.json")) {
		u.Errorf("%s: the bundle is not the folder's", when)
	}
	for name := range u.snapshot() {
		if base := filepath.Base(name); name != "." && (base[0] == '.' || strings.HasPrefix(base, "own-")) {
			u.Errorf("%s: %s is left", when, name)
		}
	}
}

func TestAStoppedReportLeavesFolderBundleAndRunAgreed(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.run("estimate simulate --out market --firms 40 --years 2")
	u.run("ingest dir market")
	const publish = smallReport + "--out out --bundle run.zip --if-changed --seed "
	u.run(publish + "1")
	blocker := Must(pgx.Connect(t.Context(), u.url))
	defer func() { OK(t, blocker.Close(t.Context())) }()
	Must(blocker.Exec(t.Context(), `
		CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_advisory_xact_lock(7); RETURN NULL; END';
		CREATE CONSTRAINT TRIGGER stall AFTER INSERT ON gamma.runs INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION stall()`))
	locks := func(which string) int {
		return pgtest.Query[int](t, u.url, `SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND objid = 7 AND `+which+
			` AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`)
	}
	committing := func() bool { return locks("NOT granted") > 0 }
	staging := func() bool { _, err := os.Stat(u.path(".out.staging")); return err == nil }
	for i, c := range []struct {
		signal syscall.Signal
		when   func() bool
	}{{syscall.SIGTERM, staging}, {syscall.SIGTERM, committing}, {syscall.SIGKILL, staging}, {syscall.SIGKILL, committing}} {
		line := fmt.Sprint(publish, i+2)
		Must(blocker.Exec(t.Context(), "SELECT pg_advisory_lock(7)"))
		stopped := u.command(line)
		OK(t, stopped.Start())
		eventually(t, "the report reaches the point", c.when)
		OK(t, stopped.Process.Signal(c.signal))
		Must(blocker.Exec(t.Context(), "SELECT pg_advisory_unlock(7)"))
		_ = stopped.Wait() // it may have been able to finish
		eventually(t, "its transaction ends", func() bool { return locks("true") == 0 })
		if c.signal == syscall.SIGKILL {
			_, log, _ := u.try(line)
			Contains(t, log, "an earlier run was stopped")
		}
		u.agrees(line)
		last := decode[[]recordedRun](u, "estimate runs")[0]
		Contains(t, string(u.read("out/run.json")), fmt.Sprintf(`"id": %d,`, last.ID))
	}
}
