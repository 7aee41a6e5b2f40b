package e2e

import (
	"errors"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	. "example.com/gamma/internal/support/testkit"
	"example.com/gamma/internal/testing/pgtest"
)

// In a script, "exits N COMMAND..." is exec with a wanted exit code.
func TestScripts(t *testing.T) {
	t.Parallel()
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", bin+string(os.PathListSeparator)+env.Getenv("PATH"))
			env.Setenv("DATABASE_URL", pgtest.Database(t))
			env.Setenv("COLUMNS", "10000") // so that no phrase is split over two lines
			Write(t, env.WorkDir, "quick.toml", quick)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			if exit, ok := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); !ok || strconv.Itoa(exit.ExitCode()) != args[0] {
				ts.Fatalf("got %v, want exit status %s", exit, args[0])
			}
		}},
	})
}
