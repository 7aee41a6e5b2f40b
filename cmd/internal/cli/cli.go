// Package cli is what the two commands share: global flags, logging, the database and exit codes.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/kong"
	"github.com/rs/zerolog"
	"golang.org/x/term"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/support/atomicfs"
)

// The exit codes.
const (
	exitOK      = 0
	exitFailure = 1
	exitUsage   = 2
)

// Globals are the flags of every command.
type Globals struct {
	Format  string           `default:"text" enum:"text,json,csv" placeholder:"FORMAT" help:"Format of the result: text (default), json or csv."`
	Table   string           `placeholder:"NAME" help:"Show only the table of that name, as text or CSV. The output lists the names."`
	Full    bool             `help:"Show every table, row and column, not only the main ones."`
	Verbose bool             `short:"v" xor:"detail" help:"Also say how each file was read, and list every setting taken from a bundle."`
	Quiet   bool             `short:"q" xor:"detail" help:"Log only warnings and errors, with no progress bar."`
	Dataset string           `default:"default" placeholder:"NAME" help:"Dataset to work in (default: default). Each dataset has its own data and runs."`
	DB      string           `name:"db" env:"DATABASE_URL" placeholder:"URL" help:"Postgres database to use. Without one, a private database runs in GAMMA_HOME."`
	Version kong.VersionFlag `help:"Print the version."`
}

// Validate is called by the parser.
func (g *Globals) Validate() error {
	const maxNameLength = 100
	isPrintable := utf8.ValidString(g.Dataset) && !strings.ContainsFunc(g.Dataset, unicode.IsControl)
	if g.Dataset == "" || len(g.Dataset) > maxNameLength || !isPrintable {
		return errors.New("--dataset needs a name of 1 to 100 printable characters")
	}
	return nil
}

type usageError struct{ error }

// Usage marks an error, if there is one, as a mistake on the command line.
func Usage(err error) error {
	if err == nil {
		return nil
	}
	return usageError{error: err}
}

// Main parses the command line into grammar, which embeds globals, runs the command, and exits.
func Main[T any](name, description string, grammar *T, globals *Globals, options ...kong.Option) {
	tuneGarbageCollector()
	env := &Env{Globals: globals, terminal: term.IsTerminal(int(os.Stderr.Fd()))}
	env.Log = env.newLogger()
	options = append(options,
		kong.Name(name),
		kong.Description(description),
		kong.Vars{"version": name + " " + release.Version()},
		kong.Help(printHelp),
	)
	parser := kong.Must(grammar, options...)
	if len(os.Args) == 1 && env.terminal { // a person who types only the program's name wants to know what it does
		fmt.Fprint(os.Stderr, helpText(parser.Model, parser.Model.Node, widthOf(os.Stderr)))
		os.Exit(exitUsage)
	}
	command, err := parser.Parse(os.Args[1:])
	if hasStrayPassword(os.Args[1:]) {
		err = errors.New("an argument looks like a database's address with its " +
			"password, and is not shown; give it after --db")
	}
	if err != nil {
		err = Usage(err)
	} else {
		err = env.run(command)
	}
	if err == nil {
		os.Exit(exitOK)
	}
	if _, isUsageError := errors.AsType[usageError](err); isUsageError {
		env.Log.Error().Msg(redact(fmt.Sprintf("%v (%s --help shows the usage)", err, name)))
		os.Exit(exitUsage)
	}
	env.Log.Error().Msg(redact(plainMessage(err)))
	os.Exit(exitFailure)
}

// plainMessage returns an error's text, without the name of a system call that failed to find a file.
func plainMessage(err error) string {
	missing, isOfPath := errors.AsType[*fs.PathError](err)
	if !isOfPath || !errors.Is(missing, fs.ErrNotExist) {
		return err.Error()
	}
	return strings.Replace(err.Error(), missing.Error(), missing.Path+": "+missing.Err.Error(), 1)
}

// hasStrayPassword reports whether a connection string with a password is given anywhere but in --db. Used as a path or
// a name, it could be quoted in a message in a form that redaction would miss.
func hasStrayPassword(args []string) bool {
	for i, arg := range args {
		isAddress := strings.HasPrefix(arg, "--db=") || (i > 0 && args[i-1] == "--db")
		if !isAddress && store.HasPassword(arg) {
			return true
		}
	}
	return false
}

// cancelled is the error for an interrupted command. It keeps err only if that left something half done.
func cancelled(err error) error {
	if errors.Is(err, atomicfs.ErrUnfinished) {
		return fmt.Errorf("cancelled: %w", err)
	}
	return errors.New("cancelled; nothing was left half done")
}

func (e *Env) run(command *kong.Context) error {
	if e.Quiet {
		e.Log = e.Log.Level(zerolog.WarnLevel)
	}
	started := time.Now()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	for _, step := range command.Path {
		if step.Flag != nil {
			e.flags = append(e.flags, step.Flag.Name)
		}
	}
	// Loads are transactions and files are renamed into place, so a step that cannot be interrupted can be abandoned.
	defer context.AfterFunc(ctx, func() {
		time.Sleep(time.Second)
		e.Log.Error().Msg(cancelled(atomicfs.Abandon()).Error())
		os.Exit(exitFailure)
	})()
	if err := e.checkPaths(command); err != nil {
		return err
	}
	command.BindTo(ctx, (*context.Context)(nil))
	err := command.Run(e)
	if err == nil && e.db == nil && !e.Given("dry-run") {
		e.WarnOfUnusedFlags("this command used no database", "db", "dataset")
	}
	e.endProgress()
	e.closeStore()
	if err != nil && ctx.Err() != nil {
		return cancelled(err)
	}
	if e.output != nil {
		err = errors.Join(err, e.print(*e.output))
	}
	if err == nil && !e.terminal {
		e.Log.Info().
			Str("command", strings.Fields(command.Command())[0]).
			Float64("seconds", time.Since(started).Round(time.Millisecond).Seconds()).
			Msg("done")
	}
	return err
}

// checkPaths finds, before any work, what would stop the command from writing its outputs.
func (e *Env) checkPaths(command *kong.Context) error {
	paths, err := pathsOf(command)
	if err != nil {
		return err
	}
	if err := job.CheckPaths(paths); err != nil {
		return err
	}
	if e.Given("if-changed") { // the job checks for open files itself, if it has anything to write
		return nil
	}
	return job.CheckClosed(paths, e.Warn)
}
