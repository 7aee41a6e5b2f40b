package main

import (
	"context"
	"errors"
	"os"
	"slices"

	"example.com/gamma/cmd/internal/cli"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
)

// studyFlags say which study to run, and on what.
type studyFlags struct {
	Study string `path:"study" placeholder:"FILE" help:"Study file, as \"estimate init\" writes. Flags override it."`
	Data  string `path:"data" placeholder:"PATH" help:"Use a bundle or a folder of files, and no database. A bundle's settings are the defaults."`
}

// flagGroup applies a group of flags to the study's settings.
type flagGroup = func(*settings.Study)

// columnFlags are those that only a file of one table takes.
var columnFlags = []string{"map", "unit", "franking-unit", "rate-unit", "sheet", "ignore", "currency"}

// dataSource reads the table of --events, or the bundle or folder of --data. From a folder it reads only the given
// kinds. It returns nil if the data is to come from the database.
func (f studyFlags) dataSource(
	ctx context.Context,
	env *cli.Env,
	events string,
	readingFlags cli.ColumnFlags,
	kinds []evidence.Kind,
) (*job.DataSource, error) {
	if err := readingFlags.Options().Validate(); err != nil {
		return nil, cli.Usage(err)
	}
	if events != "" && f.Data != "" {
		return nil, cli.Usage(errors.New("give --events or --data, not both"))
	}
	if events != "" {
		return job.ReadTable(events, os.Stdin, readingFlags.Options())
	}
	env.WarnOfUnusedFlags("it is for the table of --events", columnFlags...)
	return env.ReadData(ctx, f.Data, readingFlags.FormatFlags, kinds)
}

// prepare reads the study, and any event table or the market of a folder.
func (f sampleFlags) prepare(ctx context.Context, env *cli.Env, groups ...flagGroup) (job.Study, error) {
	return f.prepareOn(ctx, env, evidence.MarketKinds(), groups...)
}

// marketAndFutures returns the kinds needed to list a firm's dividends and futures trades.
func marketAndFutures() []evidence.Kind {
	return slices.Concat(evidence.MarketKinds(), evidence.FuturesKinds())
}

func (f sampleFlags) prepareOn(ctx context.Context, env *cli.Env, kinds []evidence.Kind, groups ...flagGroup) (job.Study, error) {
	dataSource, err := f.dataSource(ctx, env, f.Events, f.ColumnFlags, kinds)
	if err != nil {
		return job.Study{}, err
	}
	return env.Prepare(f.Study, dataSource, append(groups, f.apply)...)
}

func (f evidenceFlags) prepare(ctx context.Context, env *cli.Env, groups ...flagGroup) (job.Study, error) {
	groups = append(groups,
		f.fitFlags.apply,
		f.Tax.apply,
		f.ownershipFlags.apply,
		f.accountsFlags.apply,
		f.distributionFlag.apply,
	)
	prepared, err := f.prepareOn(ctx, env, evidence.Kinds(), groups...)
	if err != nil {
		return prepared, err
	}
	needs := lines.Needs(prepared.Settings)
	if len(needs) == 0 && prepared.DataSource.Events() == nil {
		const why = "every line of the study is quoted, so no data is read"
		env.WarnOfUnusedFlags(
			why,
			slices.Concat(sampleFlagNames, []string{"data", "tax-from", "tax-to", "tax-last-years"}, quarterFlagNames)...)
	}
	return prepared, nil
}

var quarterFlagNames = []string{"quarter", "ownership-from", "ownership-to", "ownership-last-quarters", "accounts-from", "accounts-to"}

// sampleFlagNames are the flags that bear only on the drop-off.
var sampleFlagNames = []string{
	"from", "to", "last-years", "max-yield", "min-cap-share", "security-types", "drop-announcements", "exclude",
	"model", "estimator", "cov", "constant", "market-adjust", "ex-price", "benchmark",
}

// warnOfUnusedSettings names each setting and flag that will have no effect on the sections.
func warnOfUnusedSettings(env *cli.Env, s settings.Study, sections ...plan.Section) {
	env.Warn(study.UnusedSettings(s, sections)...)
	if !study.UsesSeed(s, sections) {
		env.WarnOfUnusedFlags("nothing here is bootstrapped", "seed", "bootstrap")
	}
}
