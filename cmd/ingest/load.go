package main

import (
	"context"
	"fmt"
	"os"

	"example.com/gamma/cmd/internal/cli"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/outcome"
	"example.com/gamma/internal/job/load"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run/bundle"
)

type dirCommand struct {
	Dir    string `path:"data" arg:"" help:"The folder. Each file or subfolder in it is named after its kind of data."`
	Sync   bool   `help:"Make the dataset equal to the folder, by retracting every batch that is not one of its current files."`
	DryRun bool   `help:"Show how each file would be read, and what --sync would retract, but change nothing."`
	cli.FormatFlags
}

func (*dirCommand) Help() string {
	return `Files that are already loaded are left alone. Where two files give the same row, the later name wins. ` +
		`Options for reading particular files, such as their columns and units, go in the folder's reading.toml.

Examples:

	ingest dir data --sync
	ingest dir data --sync --dry-run
	ingest dir more-data --dataset review-2027`
}

func (c *dirCommand) Run(ctx context.Context, env *cli.Env) error {
	if err := c.Options().Validate(); err != nil {
		return cli.Usage(err)
	}
	files, err := load.OpenFolder(c.Dir, c.Options(), "loaded")
	if err != nil {
		return err
	}
	defer files.Close()
	result, err := loadFiles(ctx, env, files, c.Sync, c.DryRun)
	if err != nil {
		return err
	}
	if env.WantsOneLine() && !c.DryRun {
		env.Warn(report.GroupedWarnings(result.Files)...)
		env.Print(report.LoadedInOneLine(result.Files, env.Dataset))
	} else {
		env.Print(report.Loaded(result.Files, env.Dataset))
	}
	return nil
}

// loadFiles loads the files, and logs the warnings that are not those of any one file.
func loadFiles(ctx context.Context, env *cli.Env, files *load.Files, sync, dryRun bool) (result outcome.Load, err error) {
	env.Warn(files.Warnings...)
	for _, remark := range files.Remarks {
		env.Detail(remark)
	}
	if dryRun && !sync {
		result, err = load.DryRun(ctx, files, env.Store)
	} else {
		result, err = loadIntoDataset(ctx, env, files, sync, dryRun)
	}
	if err == nil {
		env.Warn(result.Warnings...)
	}
	return result, err
}

func loadIntoDataset(ctx context.Context, env *cli.Env, files *load.Files, sync, dryRun bool) (outcome.Load, error) {
	mode := load.Add
	switch {
	case sync && dryRun:
		mode = load.SyncDryRun
	case sync:
		mode = load.Sync
	}
	db, err := env.Store(ctx)
	if err != nil {
		return outcome.Load{}, err
	}
	return load.Run(ctx, db, files, mode, env.Start("files", len(files.Jobs)))
}

type kindCommand struct {
	Paths  []string `path:"table" arg:"" name:"path" help:"Files, folders or zip archives. Use - for standard input."`
	DryRun bool     `help:"Show how each file would be read, but load nothing."`
	cli.ColumnFlags
	Code string `group:"Reading files" help:"The ASX code of a file that has no code column, the index to take from a file of several, or the currency of a file of exchange rates."`
	Date string `group:"Reading files" placeholder:"YYYY-MM-DD" help:"The date of a file of market caps that has no date column."`

	kind evidence.Kind
}

func (c *kindCommand) Help() string {
	help := "A file may be CSV, TSV, xlsx, Parquet or Arrow IPC, and may be compressed with gzip or zip. " +
		"Its rows replace any earlier rows that have the same key, such as a firm and a date.\n\nExamples:\n\n" +
		fmt.Sprintf("\tingest %[1]s %[1]s.csv --dry-run\n\tingest %[1]s downloads/", c.kind)
	if c.kind == evidence.Dividends {
		help += "\n\tingest dividends weekly.csv --map \"amount=Div 2\" --unit cents"
	}
	return help
}

func (c *kindCommand) Run(ctx context.Context, env *cli.Env) error {
	options := c.Options()
	options.Code = c.Code
	options.Date = c.Date
	kind := c.kind
	if c.Date != "" && kind != evidence.MarketCaps {
		return cli.Usage(fmt.Errorf("--date is only for market-caps; a file of %s must give its own dates", kind))
	}
	if err := options.Validate(); err != nil {
		return cli.Usage(err)
	}
	files, err := load.OpenPaths(kind, c.Paths, os.Stdin, options)
	if err != nil {
		return err
	}
	defer files.Close()
	result, err := loadFiles(ctx, env, files, false, c.DryRun)
	if err == nil {
		env.Print(report.Loaded(result.Files, env.Dataset))
	}
	return err
}

type bundleCommand struct {
	File string `path:"data" arg:"" help:"A bundle: the zip file that \"estimate report --bundle\" writes."`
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
	files, err := load.Set(ctx, db, b.Set)
	if err == nil {
		env.Print(report.Loaded(files, env.Dataset))
	}
	return err
}
