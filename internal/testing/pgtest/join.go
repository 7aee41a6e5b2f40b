package pgtest

import (
	"testing"

	"example.com/gamma/internal/db/localpg"
	"example.com/gamma/internal/support/testkit"
)

// Join uses the private database in a GAMMA_HOME, as a command would. The test must Leave it.
func Join(t testing.TB, home string) *localpg.Cluster {
	t.Helper()
	cluster, err := localpg.Join(t.Context(), home)
	testkit.OK(t, err)
	return cluster
}
