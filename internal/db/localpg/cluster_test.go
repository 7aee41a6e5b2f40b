//go:build unix

package localpg_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	"example.com/gamma/internal/db/localpg"
	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
)

// One cluster serves every step, since making one is slow.
func TestThePrivateCluster(t *testing.T) {
	t.Setenv("LC_ALL", "xx_XX.BROKEN")
	t.Setenv("PGDATA", "/nowhere")
	closed := t.TempDir()
	OK(t, os.Chmod(closed, 0o700)) // as root's home is to the server's user
	home := filepath.Join(closed, `it's a "γ" $HOME`, strings.Repeat("long ", 40))
	pidFile := filepath.Join(home, "postgres", "postmaster.pid")
	stillHolds := func(t *testing.T) {
		cluster := Must(localpg.Join(t.Context(), home))
		defer func() { OK(t, cluster.Leave()) }()
		if got := pgtest.Query[int](t, cluster.URL, "SELECT x FROM kept"); got != 42 {
			t.Errorf("the table holds %d", got)
		}
	}

	t.Run("is shared, private, and stopped by the last to leave", func(t *testing.T) {
		first, second := Must(localpg.Join(t.Context(), home)), Must(localpg.Join(t.Context(), home))
		socket := Must(pgx.ParseConfig(first.URL)).Host
		if mode := Must(os.Stat(socket)).Mode().Perm(); first.URL != second.URL || mode != 0o700 || pgtest.Query[string](t, first.URL, "SHOW listen_addresses") != "" {
			t.Errorf("URLs %q and %q, socket folder %o", first.URL, second.URL, mode)
		}
		OK(t, first.Leave())
		pgtest.Exec(t, second.URL, "CREATE TABLE kept AS SELECT 42 AS x")
		OK(t, second.Leave())
		for _, path := range []string{pidFile, socket} {
			if _, err := os.Stat(path); err == nil {
				t.Errorf("%s is left", path)
			}
		}
	})
	t.Run("recovers from kill -9 while a command still holds it", func(t *testing.T) {
		cluster := Must(localpg.Join(t.Context(), home))
		defer func() { OK(t, cluster.Leave()) }()
		pid, _, _ := strings.Cut(string(Must(os.ReadFile(pidFile))), "\n")
		OK(t, syscall.Kill(Must(strconv.Atoi(pid)), syscall.SIGKILL))
		stillHolds(t)
	})
	t.Run("starts when another program has the old server's number", func(t *testing.T) {
		OK(t, os.WriteFile(pidFile, []byte(strconv.Itoa(os.Getpid())+"\n\n\n5432\n/tmp/gamma-pg-gone\n\n\nready\n"), 0o644))
		stillHolds(t)
	})
	t.Run("is left alone on a version mismatch", func(t *testing.T) {
		versionFile := filepath.Join(home, "postgres", "PG_VERSION")
		version := Must(os.ReadFile(versionFile))
		for content, why := range map[string]string{"99\n": "made by Postgres 99", "": "not a complete database"} {
			OK(t, os.WriteFile(versionFile, []byte(content), 0o600))
			_, err := localpg.Join(t.Context(), home)
			Refused(t, err, why, "left as it is")
		}
		OK(t, os.WriteFile(versionFile, version, 0o600))
		stillHolds(t)
	})
}

func TestAMissingServerSaysHowToInstallIt(t *testing.T) {
	t.Setenv("GAMMA_PG_BIN", t.TempDir())
	_, err := localpg.Join(t.Context(), t.TempDir())
	Refused(t, err, "not installed", "install postgresql")
}
