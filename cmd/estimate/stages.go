package main

import (
	"context"
	"errors"
	"io"
	"slices"

	"example.com/gamma/cmd/internal/cli"
	"example.com/gamma/dropoff"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/output/rows"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/sections"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/atomicfs"
	"example.com/gamma/market"
	"example.com/gamma/warning"
)

// stage is a command that shows one section of a study.
type stage struct {
	section plan.Section
	render  func(*study.Result) report.Output
	export  string // a file for its rows, or ""
}

func (s stage) run(ctx context.Context, env *cli.Env, prepared job.Study) error {
	write, err := rows.Exporter(s.export)
	if s.export != "" && err != nil {
		return cli.Usage(err)
	}
	warnOfUnusedSettings(env, prepared.Settings, s.section)
	result, err := prepared.Run(ctx, s.section)
	if err == nil {
		err = result.Require(s.section)
	}
	if err != nil {
		return err
	}
	env.Warn(result.UnmatchedAcceptances()...)
	output := s.render(result)
	if s.export != "" {
		if err := atomicfs.Write("", atomicfs.File{
			Name:  s.export,
			Write: func(w io.Writer) error { return write(w, output.Rows) },
		}); err != nil {
			return err
		}
	}
	env.Print(output)
	if s.section == plan.Grid && !slices.ContainsFunc(result.Grid.Cells, isFitted) {
		return errors.New("no specification could be fitted: " + result.Grid.Cells[0].Error)
	}
	return nil
}

func isFitted(c dropoff.Cell) bool { return c.Error == "" }

type exportFlag struct {
	Out string `path:"out" placeholder:"FILE" help:"Also write every row to a .csv, .parquet or .arrow file."`
}

type eventsCommand struct {
	sampleFlags
	fitFlags
	exportFlag
}

func (*eventsCommand) Help() string {
	return "With --out or --format csv, each dividend in the sample also has its fitted value, residual and robust weight.\n\n" +
		"Example:\n\n\testimate events --from 2012-07-01 --out events.parquet"
}

func (c *eventsCommand) Run(ctx context.Context, env *cli.Env) error {
	prepared, err := c.prepare(ctx, env, c.fitFlags.apply)
	if err != nil {
		return err
	}
	env.WarnOfUnusedFlags("the list of events has no standard errors", "cov")
	// stage.run gives the sample's warnings, so only the others are given here.
	sampleWarnings := study.UnusedSettings(prepared.Settings, []plan.Section{plan.Sample})
	fitWarnings := study.UnusedSettings(prepared.Settings, []plan.Section{plan.Fit})
	env.Warn(warning.Distinct(slices.Concat(sampleWarnings, fitWarnings))[len(sampleWarnings):]...)
	render := func(r *study.Result) report.Output {
		if err := r.Events().CheckFit(); err != nil {
			env.Warn(warning.New(warning.LedgerUnfitted, warning.Because(err)))
		}
		return report.Events(r)
	}
	return stage{section: plan.Sample, render: render, export: c.Out}.run(ctx, env, prepared)
}

type breakFlag struct {
	Break []market.Date `group:"Regression" placeholder:"YYYY-MM-DD" help:"Compare θ before this date with θ on and after it."`
}

func (f breakFlag) apply(s *settings.Study) { overrideList(&s.Periods.Breaks, f.Break) }

type dropoffCommand struct {
	sampleFlags
	fitFlags
	FixedA []float64 `group:"Regression" name:"fixed-a" placeholder:"A" help:"Also estimate θ with a, the value of cash, fixed at these values (default 1)."`
	By     []string  `group:"Regression" placeholder:"SPLIT" help:"Show θ by subsample: year, rolling, expanding, regime, size or yield (all fitted by default); sector or country; or none."`
	breakFlag
}

func (*dropoffCommand) Help() string {
	return "Examples:\n\n\testimate dropoff --model 4 --estimator ols --cov " +
		"firm-date\n\testimate dropoff --events events.csv --by none --format json"
}

func (c *dropoffCommand) Run(ctx context.Context, env *cli.Env) error {
	prepared, err := c.prepare(ctx, env, c.fitFlags.apply, c.breakFlag.apply, func(s *settings.Study) {
		overrideList(&s.Fit.FixedA, c.FixedA)
		overrideList(&s.Periods.By, slices.DeleteFunc(slices.Clone(c.By), func(split string) bool { return split == "none" }))
	})
	if err != nil {
		return err
	}
	render := func(r *study.Result) report.Output {
		if c.By != nil || len(r.Settings.Periods.Breaks) > 0 {
			return report.Dropoff(r).WithTable("periods")
		}
		return report.Dropoff(r)
	}
	return stage{section: plan.Periods, render: render}.run(ctx, env, prepared)
}

type gridCommand struct {
	sampleFlags
	fitFlags
	gridFlags
	exportFlag
}

func (*gridCommand) Help() string {
	return "Every specification is fitted with and without market adjustment, on the same bootstrap draws.\n\n" +
		"Example:\n\n\testimate grid --estimators ols,mm --max-yields 0.05,0.1 --out grid.parquet"
}

func (c *gridCommand) Run(ctx context.Context, env *cli.Env) error {
	prepared, err := c.prepare(ctx, env, c.applyToGrid, c.gridFlags.apply)
	if err != nil {
		return err
	}
	warnOfOverriddenFlags(env, prepared.Settings)
	return stage{section: plan.Grid, render: report.Grid, export: c.Out}.run(ctx, env, prepared)
}

type influenceCommand struct {
	sampleFlags
	fitFlags
	Steps *int `placeholder:"N" help:"Number of events to remove, one after another (default 30)."`
}

func (*influenceCommand) Help() string {
	return "Example:\n\n\testimate influence --estimator ols --steps 10"
}

func (c *influenceCommand) Run(ctx context.Context, env *cli.Env) error {
	prepared, err := c.prepare(ctx, env, c.fitFlags.apply, func(s *settings.Study) {
		override(&s.Influence.Steps, c.Steps)
	})
	if err != nil {
		return err
	}
	env.WarnOfUnusedFlags("influence is measured on point estimates", "cov")
	return stage{section: plan.Influence, render: report.Influence}.run(ctx, env, prepared)
}

type placeboCommand struct {
	sampleFlags
	fitFlags
	axisFlags
	Nearest  *int `placeholder:"DAYS" help:"Move each ex-date by at least this many trading days (default 11)."`
	Farthest *int `placeholder:"DAYS" help:"Move each ex-date by at most this many trading days (default 70)."`
}

func (*placeboCommand) Help() string {
	return "Example:\n\n\testimate placebo --models 1,4 --estimators ols,mm --constants none"
}

func (c *placeboCommand) Run(ctx context.Context, env *cli.Env) error {
	prepared, err := c.prepare(ctx, env, c.applyToGrid, c.axisFlags.apply, func(s *settings.Study) {
		override(&s.Placebo.Bootstrap, c.Bootstrap)
		override(&s.Placebo.MainBootstrap, c.Bootstrap)
		if c.Cov != nil {
			s.Fit.Cov = "" // so that the flag holds for the main specification too
		}
		override(&s.Placebo.Nearest, c.Nearest)
		override(&s.Placebo.Farthest, c.Farthest)
	})
	if err != nil {
		return err
	}
	warnOfOverriddenFlags(env, prepared.Settings)
	return stage{section: plan.Placebo, render: report.Placebo}.run(ctx, env, prepared)
}

type utilisationCommand struct {
	studyFlags
	yearFlags
	ownershipFlags
	accountsFlags
}

func (*utilisationCommand) Help() string {
	return "Example:\n\n\testimate utilisation --from 2003-04 --to 2012-13 --quarter 2025-09"
}

func (c *utilisationCommand) Run(ctx context.Context, env *cli.Env) error {
	dataSource, err := c.dataSource(ctx, env, "", cli.ColumnFlags{}, sections.AccountsKinds())
	if err != nil {
		return err
	}
	prepared, err := env.Prepare(c.Study, dataSource, c.yearFlags.apply, c.ownershipFlags.apply, c.accountsFlags.apply)
	if err != nil {
		return err
	}
	wanted := []plan.Section{plan.Ownership, plan.Tax, plan.Accounts}
	warnOfUnusedSettings(env, prepared.Settings, wanted...)
	result, err := prepared.Run(ctx, wanted...)
	if err != nil {
		return err
	}
	u := prepared.Settings.Utilisation
	lacksQuarter := result.Utilisation.Ownership == nil && (u.Quarter != 0 || u.HasOwnershipWindow())
	if result.Utilisation.Accounts == nil && u.HasAccountsWindow() {
		env.WarnOfUnusedFlags("no company accounts are available for those years", "accounts-from", "accounts-to")
	}
	if result.Utilisation == (sections.Utilisation{}) || lacksQuarter {
		return errors.New(result.Why(wanted...))
	}
	env.Print(report.Utilisation(result))
	return nil
}

type gammaCommand struct{ evidenceFlags }

func (*gammaCommand) Help() string {
	return "A line of evidence is one measure of F times one of θ. " +
		"--table choices crosses them all, and gives the id by which a study file names each θ.\n\n" +
		"Examples:\n\n\testimate gamma --data ./data\n\testimate gamma --tax-from 2008-09\n" +
		"\testimate gamma --study example:studies/handley.toml"
}

func (c *gammaCommand) Run(ctx context.Context, env *cli.Env) error {
	prepared, err := c.prepare(ctx, env)
	if err != nil {
		return err
	}
	needs := lines.Needs(prepared.Settings)
	usesPrices := slices.Contains(needs, plan.Fit) || slices.Contains(needs, plan.Futures)
	if len(needs) > 0 && !usesPrices {
		env.WarnOfUnusedFlags("none of the study's lines of evidence uses the drop-off regression", sampleFlagNames...)
	}
	return stage{section: plan.Gamma, render: report.Gamma}.run(ctx, env, prepared)
}
