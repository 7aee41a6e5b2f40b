// Command ingest loads market data and national statistics into Postgres, and checks them.
package main

import (
	"context"
	"fmt"
	"os"
	"reflect"

	"github.com/alecthomas/kong"

	"example.com/gamma/cmd/internal/cli"
	"example.com/gamma/internal/db/localpg"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/job/load"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run/bundle"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/warning"
)

type grammar struct {
	cli.Globals

	Dir          dirCommand    `cmd:"" help:"Load every file or folder in DIR that is named after a kind, in one transaction."`
	kong.Plugins               // a command for each kind
	Bundle       bundleCommand `cmd:"" help:"Load all of a bundle's inputs."`

	Check   checkCommand   `cmd:"" help:"Look for faults in the loaded data that would bias θ."`
	Batches batchesCommand `cmd:"" help:"List the loaded files."`
	Retract retractCommand `cmd:"" help:"Withdraw a batch from later runs, without erasing it."`
	Server  serverCommand  `cmd:"" help:"Show where the private database and its server are; fail if no server is installed."`
}

// kindCommands makes a field of the grammar for each kind. Kong's dynamic commands would be listed last.
func kindCommands() (commands kong.Plugins) {
	for _, kind := range evidence.Kinds() {
		command := reflect.StructOf([]reflect.StructField{{
			Name: "Command",
			Type: reflect.TypeFor[kindCommand](),
			Tag:  reflect.StructTag(fmt.Sprintf(`cmd:"" name:%q help:%q`, kind, kind.Definition().Help)),
		}})
		commands = append(commands, reflect.New(command).Interface())
	}
	return commands
}

func main() {
	g := grammar{Plugins: kindCommands()}
	cli.Main("ingest", `Load the evidence on γ into Postgres. Loads only add, and a bad file changes nothing.

Examples:

	ingest dir ./data
	ingest dividends weekly.csv --map "amount=Div 2" --unit cents --dry-run
	ingest check`, &g, &g.Globals)
}

type dryRun struct {
	DryRun bool `help:"Show how each file would be read, and load nothing."`
}

// files are the paths of each kind.
type files = map[evidence.Kind][]string

func (d dryRun) load(ctx context.Context, env *cli.Env, paths files, options source.Options, routine bool) error {
	if err := options.Validate(); err != nil {
		return cli.Usage(err)
	}
	jobs, done, err := load.Jobs(paths, os.Stdin, routine)
	if err != nil {
		return err
	}
	defer done()
	if d.DryRun {
		outcomes, err := load.DryRun(ctx, jobs, options, env.Store)
		return printLoaded(env, outcomes, err)
	}
	db, err := env.Store(ctx)
	if err != nil {
		return err
	}
	outcomes, err := load.Run(ctx, db, jobs, options, env.Start("files", len(jobs)))
	return printLoaded(env, outcomes, err)
}

// printLoaded says what became of each file, unless the load failed.
func printLoaded(env *cli.Env, outcomes []load.Outcome, err error) error {
	if err == nil {
		env.Print(report.LoadedBriefly(outcomes, env.Dataset))
	}
	return err
}

type bundleCommand struct {
	File string `path:"data" arg:"" help:"A bundle, as \"estimate report --bundle\" writes."`
}

func (*bundleCommand) Help() string { return "Example:\n\n\tingest bundle theirs.zip --dataset theirs" }

func (c *bundleCommand) Run(ctx context.Context, env *cli.Env) error {
	b, err := bundle.Read(c.File)
	if err != nil {
		return err
	}
	db, err := env.Store(ctx)
	if err != nil {
		return err
	}
	outcomes, err := load.Set(ctx, db, b.Set)
	return printLoaded(env, outcomes, err)
}

type kindCommand struct {
	Paths []string `path:"table" arg:"" name:"path" help:"Files, folders or zip archives; - is standard input."`
	dryRun
	cli.ColumnFlags
	Code string `group:"Reading files" help:"The code of a file that has no code column, the index to take from a file of several, or the currency of a file of exchange rates."`
	Date string `group:"Reading files" placeholder:"YYYY-MM-DD" help:"The date of a file of market caps that has no date column."`
}

func (*kindCommand) Help() string {
	return `CSV, TSV, xlsx, Parquet and Arrow IPC are read, plain or in gzip or zip. Examples:

	ingest prices eod/ --dry-run
	ingest dividends weekly.csv --map "amount=Div 2" --unit cents
	ingest tax company-table1.xlsx individuals-table1.xlsx`
}

func (c *kindCommand) Run(ctx context.Context, env *cli.Env, parsed *kong.Context) error {
	options := c.Options()
	options.Code = c.Code
	options.Date = c.Date
	kind := evidence.Kind(parsed.Selected().Name)
	if c.Date != "" && kind != evidence.MarketCaps {
		return cli.Usage(fmt.Errorf("--date is only for market-caps; a file of %s gives its own dates, if it needs any", kind))
	}
	return c.load(ctx, env, files{kind: c.Paths}, options, false)
}

type dirCommand struct {
	Dir string `path:"data" arg:"" help:"A folder with, say, dividends.csv, prices/, index.csv and tax/."`
	dryRun
	cli.FormatFlags
}

func (*dirCommand) Help() string { return "Example:\n\n\tingest dir ./data --dataset review-2027" }

func (c *dirCommand) Run(ctx context.Context, env *cli.Env) error {
	paths, others, err := load.Named(c.Dir)
	if err != nil {
		return err
	}
	if others != nil {
		env.Warn(warning.NotNamed("loaded", others))
	}
	return c.load(ctx, env, paths, c.Options(), true)
}

type checkCommand struct {
	Study  string `path:"study" placeholder:"FILE" help:"Study whose period, exclusions and accepted findings apply."`
	Data   string `path:"data" placeholder:"PATH" help:"Check a bundle or a folder of files, and use no database. A bundle's settings are the defaults."`
	Strict bool   `help:"Exit 1 if a finding that can reach the result is not accepted by the study."`
	cli.FormatFlags
}

func (*checkCommand) Help() string {
	return "Examples:\n\n\tingest check --study study.toml --strict\n\tingest check --data theirs.zip"
}

func (c *checkCommand) Run(ctx context.Context, env *cli.Env) error {
	if err := c.Options().Validate(); err != nil {
		return cli.Usage(err)
	}
	given, err := env.ReadData(ctx, c.Data, c.FormatFlags, evidence.Kinds())
	if err != nil {
		return err
	}
	prepared, err := env.Prepare(c.Study, given)
	if err != nil {
		return err
	}
	result, err := prepared.Run(ctx, plan.Checks)
	if err == nil {
		err = result.Require(plan.Checks)
	}
	if err != nil {
		return err
	}
	env.Warn(result.UnmatchedAcceptances()...)
	env.Print(report.Checks(result))
	if c.Strict {
		return job.Strict(result)
	}
	return nil
}

type batchesCommand struct {
	Rejected int `placeholder:"BATCH" help:"List the rows that --skip-bad-rows left out of that batch."`
}

func (*batchesCommand) Help() string { return "Example:\n\n\tingest batches --rejected 3 --format csv" }

func (c *batchesCommand) Run(ctx context.Context, env *cli.Env) error {
	db, err := env.Store(ctx)
	if err != nil {
		return err
	}
	if c.Rejected == 0 {
		batches, err := db.Batches(ctx)
		if err == nil {
			env.Print(report.Batches(batches, env.Dataset))
		}
		return err
	}
	batch, err := db.Batch(ctx, c.Rejected)
	if err != nil {
		return err
	}
	rows, err := db.Rejected(ctx, batch.ID)
	if err == nil {
		env.Print(report.Rejected(batch, rows))
	}
	return err
}

type retractCommand struct {
	Batches []int  `arg:"" name:"batch" help:"As \"ingest batches\" numbers them."`
	Reason  string `help:"Why, for the record."`
}

func (*retractCommand) Help() string {
	return "Example:\n\n\tingest retract 3 --reason \"adjusted prices\""
}

func (c *retractCommand) Run(ctx context.Context, env *cli.Env) error {
	db, err := env.Store(ctx)
	if err != nil {
		return err
	}
	batches, err := load.Retract(ctx, db, c.Batches, c.Reason)
	if err == nil {
		env.Print(report.Batches(batches, env.Dataset))
	}
	return err
}

type serverCommand struct{}

func (*serverCommand) Help() string { return "Example:\n\n\tingest server --format json" }

func (*serverCommand) Run(ctx context.Context, env *cli.Env) error {
	home, err := localpg.Home()
	if err != nil {
		return err
	}
	server, err := localpg.Find(ctx, 0)
	if err == nil {
		env.Print(report.Message(struct {
			Home     string `json:"home"`
			Binaries string `json:"binaries"`
			Major    int    `json:"postgres_version"`
		}{Home: home, Binaries: server.Dir, Major: server.Major}, "", "The private database is kept in "+home+".", fmt.Sprintf("Postgres %d is in %s.", server.Major, server.Dir)))
	}
	return err
}
