// Command ingest loads market data and national statistics into Postgres, and checks them.
package main

import (
	"context"
	"fmt"
	"reflect"

	"github.com/alecthomas/kong"

	"example.com/gamma/cmd/internal/cli"
	"example.com/gamma/internal/db/localpg"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/job/load"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/study/plan"
)

type grammar struct {
	cli.Globals

	Dir          dirCommand    `cmd:"" group:"Load a folder or a bundle" common:"sync,dry-run,dataset" help:"Load a folder of data, such as dividends.csv, prices/ and tax/."`
	Bundle       bundleCommand `cmd:"" group:"Load a folder or a bundle" common:"dataset" help:"Load the data in a bundle that someone has sent you."`
	kong.Plugins               // a command for each kind

	Check   checkCommand   `cmd:"" group:"Look after a dataset" common:"study,data,strict,dataset" help:"Look for faults in the data that could bias θ."`
	Batches batchesCommand `cmd:"" group:"Look after a dataset" common:"rejected,dataset" help:"List the files that have been loaded. Each is a numbered batch."`
	Retract retractCommand `cmd:"" group:"Look after a dataset" common:"reason,dataset" help:"Withdraw a batch from future runs. Earlier runs can still be reproduced."`
	Server  serverCommand  `cmd:"" group:"Look after a dataset" help:"Show where the private database is kept, and which Postgres runs it."`
}

const kindTag = `cmd:"" group:"Load files of one kind" common:"dry-run,map,unit,dataset" name:%q help:%q`

// kindCommands makes a field of the grammar for each kind. Kong's dynamic commands would be listed last.
func kindCommands() (commands kong.Plugins) {
	for _, kind := range evidence.Kinds() {
		command := reflect.StructOf([]reflect.StructField{{
			Name: "Command",
			Type: reflect.TypeFor[kindCommand](),
			Tag:  reflect.StructTag(fmt.Sprintf(kindTag, kind, kind.Definition().Help)),
		}})
		holder := reflect.New(command)
		holder.Elem().Field(0).Set(reflect.ValueOf(kindCommand{kind: kind}))
		commands = append(commands, holder.Interface())
	}
	return commands
}

func main() {
	g := grammar{Plugins: kindCommands()}
	cli.Main("ingest", `Load share prices, dividends and national statistics into a database, for "estimate" to use. `+
		`Nothing that is loaded is ever erased, and if any file cannot be read, nothing is loaded.

Examples:

	ingest dir data --sync
	ingest dividends weekly.csv --map "amount=Div 2" --unit cents --dry-run
	ingest check`, &g, &g.Globals)
}

type checkCommand struct {
	Study  string `path:"study" placeholder:"FILE" help:"Use this study's period, exclusions and accepted findings."`
	Data   string `path:"data" placeholder:"PATH" help:"Check a folder or a bundle instead of the database. A bundle's settings become the defaults."`
	Strict bool   `help:"Exit with code 1 if a finding could change the result and the study has not accepted it."`
	cli.FormatFlags
}

func (*checkCommand) Help() string {
	return "Examples:\n\n\tingest check --study study.toml --strict\n\tingest check --data theirs.zip"
}

func (c *checkCommand) Run(ctx context.Context, env *cli.Env) error {
	if err := c.Options().Validate(); err != nil {
		return cli.Usage(err)
	}
	dataSource, err := env.ReadData(ctx, c.Data, c.FormatFlags, evidence.Kinds())
	if err != nil {
		return err
	}
	prepared, err := env.Prepare(c.Study, dataSource)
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
	Rejected int `placeholder:"BATCH" help:"List the rows of that batch that could not be read, and were skipped."`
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
			env.Print(report.BatchList(batches, env.Dataset))
		}
		return err
	}
	batch, err := db.Batch(ctx, c.Rejected)
	if err != nil {
		return err
	}
	rows, err := db.Rejected(ctx, batch.ID)
	if err == nil {
		env.Print(report.RejectedRows(batch, rows))
	}
	return err
}

type retractCommand struct {
	Batches []int  `arg:"" name:"batch" help:"The batch numbers, as \"ingest batches\" lists them."`
	Reason  string `help:"Why the batches are withdrawn. \"ingest batches\" shows it."`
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
		env.Print(report.Retracted(batches, env.Dataset))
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
	if err != nil {
		return err
	}
	found := struct {
		Home     string `json:"home"`
		Binaries string `json:"binaries"`
		Major    int    `json:"postgres_version"`
	}{Home: home, Binaries: server.Dir, Major: server.Major}
	env.Print(report.Message(found, "",
		"The private database is kept in "+home+".",
		fmt.Sprintf("Postgres %d is in %s.", server.Major, server.Dir),
	))
	return nil
}
