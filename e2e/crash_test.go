//go:build unix

package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
)

// recordedRun is a part of what "estimate runs" lists.
type recordedRun struct {
	ID     int
	Events int
	Theta  struct{ Value float64 }
}

// eventually waits for something that must come. The limit only stops a broken test from hanging.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("never: " + what)
		}
	}
}

// stalledLoad starts a load, and holds it with its dividends and prices copied but not committed.
func stalledLoad(u user, url string) (load *exec.Cmd, release func()) {
	blocker := Must(pgx.Connect(u.Context(), url))
	Must(blocker.Exec(u.Context(), "BEGIN; LOCK gamma.index_levels"))
	load = u.command("ingest dir market --dataset second")
	OK(u, load.Start())
	eventually(u.T, "the load waits for the lock", func() bool { return pgtest.Query[int](u, url, "SELECT count(*) FROM pg_locks WHERE NOT granted") > 0 })
	return load, func() { _ = blocker.Close(u.Context()) } // the server may be gone
}

func TestAKilledLoadLeavesNothing(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}
	home := u.path("private home")
	u.env = []string{"GAMMA_HOME=" + home}
	serverGone := func() bool { _, err := os.Stat(home + "/postgres/postmaster.pid"); return err != nil }
	const fit = "estimate dropoff --estimator ols --by none --format json"
	want := u.withMarket().run(fit)
	if !serverGone() {
		t.Fatal("the server outlived the last command")
	}
	for _, victim := range []string{"the load", "Postgres", "the load, with Ctrl-C"} {
		cluster := pgtest.Join(t, home)
		load, release := stalledLoad(u, cluster.URL)
		switch victim {
		case "the load":
			OK(t, cluster.Leave()) // so that the load is the last user
			OK(t, load.Process.Kill())
			eventually(t, "the server stops once its last user is killed", serverGone)
		case "Postgres":
			pid, _, _ := strings.Cut(string(Must(os.ReadFile(home+"/postgres/postmaster.pid"))), "\n")
			OK(t, syscall.Kill(Must(strconv.Atoi(pid)), syscall.SIGKILL))
		default:
			OK(t, load.Process.Signal(os.Interrupt))
		}
		if err := load.Wait(); err == nil {
			t.Errorf("%s was killed, and the load claims success", victim)
		}
		if release(); victim != "the load" {
			OK(t, cluster.Leave())
		}
		if u.run(fit) != want {
			t.Errorf("after killing %s, the committed data gives another result", victim)
		}
		cluster = pgtest.Join(t, home)
		for _, table := range []string{"dividends", "price_blocks"} {
			if n := pgtest.Query[int](t, cluster.URL, "SELECT count(*) FROM gamma."+table+" WHERE batch NOT IN (SELECT id FROM gamma.batches WHERE dataset = 'default')"); n != 0 {
				t.Errorf("after killing %s, %d rows of %s are left", victim, n, table)
			}
		}
		OK(t, cluster.Leave())
	}
	if u.run("ingest dir market --dataset second"); u.run(fit+" --dataset second") != want || !serverGone() {
		t.Error("the load, done again, gives another result, or leaves the server running")
	}
}

func TestLoadsAndReportsAtOnce(t *testing.T) {
	t.Parallel()
	u := user{T: t, dir: t.TempDir()}
	u.env = []string{"GAMMA_HOME=" + u.path("home")}
	Write(t, u.dir, "quick.toml", quick)
	u.run("estimate simulate --out market --firms 60 --years 3 --national")
	together := func(lines ...string) {
		var running sync.WaitGroup
		for _, line := range lines {
			running.Go(func() {
				if _, stderr, code := u.try(line); code != 0 {
					t.Errorf("%s: exit %d: %s", line, code, stderr)
				}
			})
		}
		running.Wait()
	}
	// These also race to make the cluster and the schema.
	together("ingest tax market/tax.csv", "ingest tax market/tax.csv", "ingest batches")
	const publish = "estimate report --study quick.toml --out out"
	together("ingest dir market", "ingest dir market", publish, publish)
	u.run(publish)

	if batches := decode[[]struct{}](u, "ingest batches"); len(batches) != len(Must(os.ReadDir(u.path("market")))) {
		t.Errorf("the market's files gave %d batches", len(batches))
	}
	runs := decode[[]recordedRun](u, "estimate runs")
	for _, run := range runs { // each saw the market whole, or not at all
		if run.Events != 0 && (run.Events != runs[0].Events || run.Theta.Value != runs[0].Theta.Value) {
			t.Errorf("run %d has %d events, and the last %d", run.ID, run.Events, runs[0].Events)
		}
		u.run(fmt.Sprint("estimate reproduce ", run.ID))
	}
	if len(runs) != 3 || runs[0].Events == 0 {
		t.Errorf("runs: %+v", runs)
	}
	Contains(t, string(u.read("out/run.json")), fmt.Sprintf(`"id": %d,`, runs[0].ID))
}
