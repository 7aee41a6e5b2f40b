package cli

import (
	"strings"
	"testing"

	"github.com/rs/zerolog"

	. "example.com/gamma/internal/support/testkit"
)

func TestATerminalGetsDetailsOnlyWhenVerboseAndJSONAlways(t *testing.T) {
	logged := func(terminal, verbose bool) string {
		var out strings.Builder
		env := &Env{Globals: &Globals{Verbose: verbose}, terminal: terminal, Log: zerolog.New(console{out: &out, width: 80})}
		env.Summary("summary")
		env.Detail("detail")
		return out.String()
	}
	Equal(t, "a terminal", logged(true, false), "summary\n")
	Equal(t, "a verbose terminal", logged(true, true), "summary\ndetail\n")
	Equal(t, "a pipe", logged(false, false), "detail\n")
}

func TestTheConsoleWrapsAndHidesThePassword(t *testing.T) {
	const url = "postgres://user:a-long-secret@host/db"
	t.Setenv("DATABASE_URL", url)
	var out strings.Builder
	log := zerolog.New(console{out: &out, width: 24})
	log.Warn().Str("code", "x").Msg("one two three four five")
	Equal(t, "the warning", out.String(), "Warning: one two three\n  four five\n")
	log.Error().Msg(url)
	Equal(t, "the password is shown", strings.Contains(out.String(), "secret"), false)
}
