package main

import (
	"context"
	"slices"

	"example.com/gamma/cmd/internal/cli"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/market"
	"example.com/gamma/regress"
)

type eventCommand struct {
	Code   string      `path:"no" arg:"" help:"An ASX code."`
	ExDate market.Date `arg:"" optional:"" name:"date" help:"The ex-dividend date. Without one, all the firm's dividends are listed."`
	sampleFlags
	fitFlags
}

func (*eventCommand) Help() string {
	return "Examples:\n\n\testimate event CBA\n\testimate event CBA 2012-08-20 --data theirs.zip"
}

func (c *eventCommand) Run(ctx context.Context, env *cli.Env) error {
	code, err := evidence.ParseCode(c.Code)
	if err != nil {
		return cli.Usage(err)
	}
	prepared, err := c.prepareOn(ctx, env, marketAndFutures(), c.fitFlags.apply)
	if err != nil {
		return err
	}
	env.WarnOfUnusedFlags("an event's effect is measured on point estimates", "cov", "bootstrap", "seed")
	env.Warn(study.UnusedSettings(prepared.Settings, []plan.Section{plan.Influence})...)
	output, err := prepared.Event(ctx, code, c.ExDate)
	if err == nil {
		env.Print(output)
	}
	return err
}

type windowsCommand struct {
	sampleFlags
	fitFlags
	Horizons  []int `placeholder:"DAYS" help:"Also measure the drop to these trading days after the ex-date (default 1,2,3,4,5,10)."`
	NoPlacebo bool  `help:"Skip each window's placebo test, which takes most of the time."`
	pageFlag
}

func (*windowsCommand) Help() string {
	return "Example:\n\n\testimate windows --estimator ols --cov cr2 --out windows.html"
}

func (c *windowsCommand) Run(ctx context.Context, env *cli.Env) error {
	prepared, err := c.prepare(ctx, env, c.fitFlags.apply, func(s *settings.Study) {
		overrideList(&s.Windows.Horizons, c.Horizons)
		if c.NoPlacebo {
			s.Skip = append(s.Skip, plan.Placebo)
		}
	})
	if err != nil {
		return err
	}
	env.WarnOfUnusedFlags("each window sets its own", "ex-price", "benchmark", "market-adjust", "horizon")
	publish, err := c.publisher()
	if err != nil {
		return err
	}
	warnOfUnusedSettings(env, prepared.Settings, plan.Windows)
	result, err := prepared.Run(ctx, plan.Windows)
	if err == nil {
		err = result.Require(plan.Windows)
	}
	if err != nil {
		return err
	}
	return publish(env, report.Windows(result))
}

// pageFlag is for a command whose result has a chart or formulas.
type pageFlag struct {
	Out string `path:"out" placeholder:"FILE" help:"Also write the result, with any chart, to an .html, .docx or .xlsx file."`
}

// publisher checks the flag before any work is done, and returns a function that prints the output and writes any file.
func (f pageFlag) publisher() (func(*cli.Env, report.Output) error, error) {
	write, err := job.Publisher(f.Out)
	if f.Out != "" && err != nil {
		return nil, cli.Usage(err)
	}
	return func(env *cli.Env, output report.Output) error {
		env.Print(output)
		if f.Out == "" {
			return nil
		}
		return write(output.ForReaders())
	}, nil
}

type futuresCommand struct {
	studyFlags
	cli.FormatFlags
	From          *market.Date            `placeholder:"YYYY-MM-DD" help:"Earliest trade date to include."`
	To            *market.Date            `placeholder:"YYYY-MM-DD" help:"Latest trade date to include."`
	Exclude       []exclusionFlag         `sep:"none" placeholder:"WHAT=REASON" help:"Exclude the trades of firms, a period or both, or those that price one dividend: NCM,TEL=reason; 2011-08-01..2011-08-31=reason; BHP@2012-09-03=reason. May be repeated."`
	SecurityTypes []string                `placeholder:"TYPE" help:"Include only trades on these types of security, such as ordinary (default all)."`
	Estimator     *regress.Estimator      `placeholder:"NAME" help:"Regression method: ols, huber, mm (default) or lad."`
	Cov           *regress.CovarianceKind `placeholder:"KIND" help:"How standard errors are computed, as for dropoff. They are clustered by contract and by firm."`
	Bootstrap     *int                    `placeholder:"N" help:"Bootstrap replicates (default 1000)."`
	Seed          *uint64                 `placeholder:"N" help:"Random seed of the bootstrap (default 1)."`
	FixedA        []float64               `name:"fixed-a" placeholder:"A" help:"Also estimate θ with a, the value of cash, fixed at these values (default 1)."`
	exportFlag
}

func (*futuresCommand) Help() string {
	return "Example:\n\n\testimate futures --estimator ols --out trades.csv"
}

func (c *futuresCommand) Run(ctx context.Context, env *cli.Env) error {
	dataSource, err := c.dataSource(ctx, env, "", cli.ColumnFlags{FormatFlags: c.FormatFlags}, marketAndFutures())
	if err != nil {
		return err
	}
	prepared, err := env.Prepare(c.Study, dataSource, func(s *settings.Study) {
		override(&s.Futures.From, c.From)
		override(&s.Futures.To, c.To)
		overrideList(&s.Futures.SecurityTypes, c.SecurityTypes)
		override(&s.Futures.Estimator, c.Estimator)
		override(&s.Futures.Cov, c.Cov)
		override(&s.Fit.Bootstrap, c.Bootstrap)
		override(&s.Seed, c.Seed)
		overrideList(&s.Fit.FixedA, c.FixedA)
		for _, x := range c.Exclude {
			s.Futures.Exclusions = append(s.Futures.Exclusions, x.Exclusion)
		}
	})
	if err != nil {
		return err
	}
	return stage{section: plan.Futures, render: report.Futures, export: c.Out}.run(ctx, env, prepared)
}

type bridgeCommand struct {
	From string `path:"run" arg:"" help:"The run to start from: a run's id, latest, or a bundle."`
	To   string `path:"run" arg:"" help:"The run to end at, named in the same way."`
	pageFlag
}

func (*bridgeCommand) Help() string {
	return "Example:\n\n\testimate bridge theirs.zip latest --out bridge.html"
}

func (c *bridgeCommand) Run(ctx context.Context, env *cli.Env) error {
	publish, err := c.publisher()
	if err != nil {
		return err
	}
	from, to, err := run.FindBoth(ctx, env.Store, c.From, c.To)
	if err != nil {
		return err
	}
	result, err := job.Bridge(ctx, from, to, env)
	if err != nil {
		return err
	}
	return publish(env, report.Bridge(result).Unconfirmed(slices.Concat(from.Unconfirmed, to.Unconfirmed)...))
}
