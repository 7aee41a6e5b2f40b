//go:build unix

package e2e

import (
	"crypto/rand"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
)

// throughPgBouncer starts a pooler in transaction mode, on a socket of its own, and returns its URL.
func throughPgBouncer(u user) string {
	binary := program(u.T, "pgbouncer", "/usr/sbin/pgbouncer")
	server := Must(url.Parse(u.url))
	socket := server.Query().Get("host")
	dir := Must(os.MkdirTemp("/tmp", "gamma-pool-"))
	u.Cleanup(func() { os.RemoveAll(dir) })
	cmd := exec.Command(binary, Write(u, dir, "pool.ini", fmt.Sprintf(`
[databases]
pooled = host=%s port=5432 dbname=%s user=gamma
[pgbouncer]
unix_socket_dir = %s
listen_port = 6432
auth_type = any
pool_mode = transaction
default_pool_size = 2
server_round_robin = 1
`, socket, strings.TrimPrefix(server.Path, "/"), dir)))
	if owner := Must(os.Stat(socket)).Sys().(*syscall.Stat_t); os.Geteuid() == 0 { // PgBouncer refuses root
		OK(u, os.Chown(dir, int(owner.Uid), int(owner.Gid)))
		cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: owner.Uid, Gid: owner.Gid}}
	}
	OK(u, cmd.Start())
	u.Cleanup(func() { _ = cmd.Process.Kill(); _ = cmd.Wait() })
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if _, err := os.Stat(filepath.Join(dir, ".s.PGSQL.6432")); err == nil {
			break
		}
	}
	return "postgres://gamma@/pooled?port=6432&host=" + dir
}

func TestEverythingWorksThroughPgBouncer(t *testing.T) {
	t.Parallel()
	direct := newUser(t)
	u := direct
	u.env = []string{"DATABASE_URL=" + throughPgBouncer(u)}
	u.withMarket() // which also sets up the schema
	for range 3 {
		u.run("ingest dir market")
		u.run("estimate report --study quick.toml --out out")
	}
	Contains(t, u.run("estimate reproduce latest"), "byte for byte")
	if line := "estimate dropoff --study quick.toml --format json"; u.run(line) != direct.run(line) {
		t.Error("the pooler changes the result")
	}
	u.run("ingest retract 1 --reason test")
	if held := pgtest.Query[int](t, u.url, "SELECT count(*) FROM pg_locks l JOIN pg_database d ON d.oid = l.database WHERE locktype = 'advisory' AND datname = current_database()"); held != 0 {
		t.Errorf("%d locks were left with the pool", held)
	}
}

func TestARoleIsToldWhatToBeGranted(t *testing.T) {
	t.Parallel()
	owner := newUser(t).withMarket()
	owner.run("estimate report --study quick.toml --out out")
	role := "reader_" + strings.ToLower(rand.Text())
	pgtest.Exec(t, owner.url, "CREATE ROLE "+role+" LOGIN")
	t.Cleanup(func() { pgtest.Exec(t, owner.url, "DROP OWNED BY "+role+"; DROP ROLE "+role) })
	u := owner
	u.env = []string{"DATABASE_URL=" + strings.Replace(owner.url, "gamma@", role+"@", 1)}
	follow := func(line string) { // does as the message says, which must be enough
		_, advice, found := strings.Cut(u.refused(line), "allow it with: ")
		if !found {
			t.Fatalf("%s gives no advice", line)
		}
		pgtest.Exec(t, owner.url, advice[:strings.Index(advice, `"}`)])
		u.run(line)
	}
	follow("ingest batches")
	for _, line := range []string{"estimate gamma --study quick.toml", "estimate runs", "estimate reproduce 1", "estimate bridge 1 1", "ingest check", "ingest dir market --dry-run"} {
		u.run(line)
	}
	follow("estimate report --study quick.toml --out mine --seed 2")
	follow("ingest dir market --dataset mine")
	u.run("ingest retract 1 --reason test")
}

func TestAnotherEncodingIsRefusedBeforeAnyWork(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	name := "test_" + strings.ToLower(rand.Text())
	pgtest.Exec(t, u.url, "CREATE DATABASE "+name+" ENCODING 'WIN1252' TEMPLATE template0")
	t.Cleanup(func() { pgtest.Exec(t, u.url, "DROP DATABASE "+name) })
	Write(t, u.dir, "one.csv", "code,date,close\nCBA,2012-08-17,57.35\n")
	Contains(t, u.refused("ingest prices one.csv --db", u.url+"&dbname="+name), "WIN1252", "ENCODING 'UTF8'")
}
