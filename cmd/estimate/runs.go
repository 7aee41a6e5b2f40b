package main

import (
	"context"
	"fmt"
	"slices"

	"example.com/gamma/cmd/internal/cli"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run"
	"example.com/gamma/internal/run/bridge"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
)

type reportCommand struct {
	Out       string         `path:"report" default:"reports/latest" placeholder:"DIR" help:"Folder to write the report to, replacing any earlier report there (default reports/latest)."`
	Bundle    string         `path:"out" placeholder:"FILE" help:"Also write the inputs, settings and result as one file, for another party to reproduce."`
	IfChanged bool           `group:"Scheduled jobs" help:"Do nothing if the data, settings, program and output files are unchanged since the study's last run."`
	Strict    bool           `group:"Scheduled jobs" help:"Fail if a suspected fault in the data could change the result, and the study has not accepted it."`
	Skip      []plan.Section `placeholder:"PART" help:"Save time by leaving out parts of the report: ${skippable}."`
	evidenceFlags
	gridFlags
	breakFlag
}

func (*reportCommand) Help() string {
	return "Examples:\n\n\testimate report --data ./data\n\testimate report --study study.toml --out reports/review " +
		"--bundle review.zip\n\testimate report --last-years 10 --if-changed --strict"
}

func (c *reportCommand) Run(ctx context.Context, env *cli.Env) error {
	prepared, err := c.prepare(ctx, env, c.gridFlags.apply, c.breakFlag.apply, func(s *settings.Study) {
		overrideList(&s.Skip, c.Skip)
	})
	if err != nil {
		return err
	}
	warnOfUnusedSettings(env, prepared.Settings, study.Everything()...)
	if skip := prepared.Settings.Skip; slices.Contains(skip, plan.Grid) {
		env.WarnOfUnusedFlags("the grid is skipped", "max-yields", "min-cap-shares", "type-sets", "windows")
		if slices.Contains(skip, plan.Placebo) {
			env.WarnOfUnusedFlags("the grid and the placebo are skipped", "models", "estimators", "constants", "ex-prices")
		}
	}
	output, err := job.Report{
		Study:       prepared,
		Folder:      c.Out,
		Bundle:      c.Bundle,
		IfChanged:   c.IfChanged,
		Strict:      c.Strict,
		Warn:        env.Warn,
		CheckOutput: env.CheckTable,
	}.Run(ctx)
	if err != nil {
		return err
	}
	env.Print(output)
	return nil
}

type runsCommand struct{}

func (*runsCommand) Help() string { return "Example:\n\n\testimate runs --format json" }

func (*runsCommand) Run(ctx context.Context, env *cli.Env) error {
	db, err := env.Store(ctx)
	if err != nil {
		return err
	}
	runs, err := job.Runs(ctx, db)
	if err == nil {
		env.Print(report.Runs(runs, env.Dataset))
	}
	return err
}

type reproduceCommand struct {
	Which string `path:"run" arg:"" name:"run" help:"A run's id, latest, or a bundle."`
	Out   string `path:"report" placeholder:"DIR" help:"Also write the report of the recomputed result to this folder."`
}

func (*reproduceCommand) Help() string {
	return "Examples:\n\n\testimate reproduce 3\n\testimate reproduce review.zip --out reports/theirs"
}

func (c *reproduceCommand) Run(ctx context.Context, env *cli.Env) error {
	recorded, err := run.Find(ctx, env.Store, c.Which)
	if err != nil {
		return err
	}
	outcome, err := job.Reproduction{RecordedRun: recorded, Folder: c.Out, Progress: env, Warn: env.Warn}.Run(ctx)
	if err != nil {
		return err
	}
	env.Print(report.Reproduced(outcome, recorded.Simulation))
	if !outcome.Same {
		return fmt.Errorf("%s was not reproduced", recorded.Name)
	}
	return nil
}

type diffCommand struct {
	From string `path:"run" arg:"" help:"A run's id, latest, a bundle, or a report's folder."`
	To   string `path:"run" arg:"" help:"The run to compare it with, in the same forms."`
}

func (*diffCommand) Help() string { return "Example:\n\n\testimate diff 3 latest" }

func (c *diffCommand) Run(ctx context.Context, env *cli.Env) (err error) {
	from, to, err := run.FindBoth(ctx, env.Store, c.From, c.To)
	if err != nil {
		return err
	}
	diff, err := bridge.Compare(from.Record, to.Record)
	if err == nil {
		env.Print(report.Diff(diff, from.Name, to.Name).Unconfirmed(slices.Concat(from.Unconfirmed, to.Unconfirmed)...))
	}
	return err
}
