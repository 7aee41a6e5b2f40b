package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/rs/zerolog"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/output/text"
)

// newLogger logs to standard error: in sentences on a terminal, and otherwise in lines of JSON.
func (e *Env) newLogger() zerolog.Logger {
	if e.terminal {
		out := console{out: os.Stderr, width: widthOf(os.Stderr), hasColour: wantsColour(os.Stderr)}
		return zerolog.New(out).Hook(zerolog.HookFunc(func(*zerolog.Event, zerolog.Level, string) { e.hasLogged.Store(true) }))
	}
	return zerolog.New(redacted{Writer: os.Stderr}).With().Timestamp().Logger()
}

// endLog leaves a blank line between a terminal's log and the answer that follows it.
func (e *Env) endLog() {
	if e.hasLogged.Load() {
		fmt.Fprintln(os.Stderr)
	}
}

// OnTerminal reports whether the log goes to a terminal.
func (e *Env) OnTerminal() bool { return e.terminal }

// Detail logs a message that a terminal shows only with --verbose. JSON logs always have it.
func (e *Env) Detail(message string) {
	if e.Verbose || !e.terminal {
		e.Log.Info().Msg(message)
	}
}

// Summary logs a message only on a terminal, where it stands for the details that are not shown.
func (e *Env) Summary(message string) {
	if e.terminal {
		e.Log.Info().Msg(message)
	}
}

// redact hides the database's password.
func redact(message string) string {
	return store.Redact(message, append([]string{os.Getenv("DATABASE_URL")}, os.Args...)...)
}

// redacted keeps the database's password out of whatever is logged.
type redacted struct{ io.Writer }

func (r redacted) Write(p []byte) (int, error) {
	_, err := io.WriteString(r.Writer, redact(string(p)))
	return len(p), err
}

// console writes each entry of the log as wrapped text, for a person.
type console struct {
	out       io.Writer
	width     int
	hasColour bool
}

// levelStyles give the label of each level that has one, and its ANSI colour.
var levelStyles = map[string]struct{ label, colour string }{
	zerolog.LevelWarnValue:  {label: "Warning: ", colour: "\x1b[33m"},
	zerolog.LevelErrorValue: {label: "Error: ", colour: "\x1b[31m"},
}

const resetColour = "\x1b[0m"

func (c console) Write(p []byte) (int, error) {
	var entry struct{ Level, Message string }
	if err := json.Unmarshal(p, &entry); err != nil {
		return 0, err
	}
	style := levelStyles[entry.Level]
	// The password is hidden first, since wrapping could split it.
	shown := strings.Join(text.Hang(style.label, "  ", redact(entry.Message), c.width), "\n")
	if c.hasColour && style.label != "" {
		shown = style.colour + style.label + resetColour + strings.TrimPrefix(shown, style.label)
	}
	_, err := io.WriteString(c.out, shown+"\n")
	return len(p), err
}
