// Package pgtest gives tests databases of their own, in a real Postgres cluster.
package pgtest

import (
	"context"
	"crypto/rand"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"example.com/gamma/internal/db/localpg"
	"example.com/gamma/internal/support/testkit"
)

// Database returns the URL of a new, empty database, in a real cluster that all tests share.
func Database(t testing.TB) string {
	t.Helper()
	cluster, err := localpg.Join(context.Background(), filepath.Join(testkit.Must(os.UserCacheDir()), "gamma-tests"))
	testkit.OK(t, err)
	name := "test_" + strings.ToLower(rand.Text())
	t.Cleanup(func() {
		Exec(t, cluster.URL, "DROP DATABASE IF EXISTS "+name+" WITH (FORCE)")
		testkit.OK(t, cluster.Leave())
	})
	Exec(t, cluster.URL, "CREATE DATABASE "+name)
	return strings.Replace(cluster.URL, "/postgres?", "/"+name+"?", 1)
}

// Exec runs SQL, and stops the test if it fails.
func Exec(t testing.TB, url, sql string) {
	t.Helper()
	conn, err := pgx.Connect(context.Background(), url)
	testkit.OK(t, err)
	defer conn.Close(context.Background()) //nolint:errcheck // the statement has been committed
	_, err = conn.Exec(context.Background(), sql)
	testkit.OK(t, err)
}

// Query returns the one value that SQL gives.
func Query[T any](t testing.TB, url, sql string) (value T) {
	t.Helper()
	conn, err := pgx.Connect(context.Background(), url)
	testkit.OK(t, err)
	defer conn.Close(context.Background()) //nolint:errcheck // it only read
	testkit.OK(t, conn.QueryRow(context.Background(), sql).Scan(&value))
	return value
}
