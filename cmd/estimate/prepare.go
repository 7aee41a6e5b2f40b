package main

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"

	"example.com/gamma/cmd/internal/cli"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/records"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/warning"
)

// studyFlags say which study to run, and on what.
type studyFlags struct {
	Study string `path:"study" placeholder:"FILE" help:"Study file, as \"estimate init\" writes. Flags override it."`
	Data  string `path:"data" placeholder:"PATH" help:"Use a bundle or a folder of files, and no database. A bundle's settings are the defaults."`
}

// adjust is some flags, applied to the study.
type adjust = func(*settings.Study)

// The flags that only a file of one table takes, and those that a folder takes too.
var (
	columnFlags = []string{"map", "unit", "franking-unit", "rate-unit", "sheet", "ignore", "currency"}
	formatFlags = []string{"date-order", "decimal", "skip-bad-rows"}
)

// given reads any evidence that is named in place of the database: of a folder, only those kinds.
func (f studyFlags) given(
	ctx context.Context,
	env *cli.Env,
	events string,
	reading cli.ColumnFlags,
	kinds []evidence.Kind,
) (*job.Given, error) {
	if err := reading.Options().Validate(); err != nil {
		return nil, cli.Usage(err)
	}
	if events != "" && f.Data != "" {
		return nil, cli.Usage(errors.New("give --events or --data, not both"))
	}
	if events != "" {
		return job.ReadTable(events, os.Stdin, reading.Options())
	}
	env.WarnOfUnusedFlags("it is for the table of --events", columnFlags...)
	if f.Data == "" {
		env.WarnOfUnusedFlags("no file is read", formatFlags...)
		return nil, nil
	}
	given, err := job.ReadData(ctx, f.Data, reading.FormatFlags.Options(), kinds...)
	if err == nil && given.Settings != nil {
		env.WarnOfUnusedFlags("a bundle's files have been read already", formatFlags...)
	}
	return given, err
}

// prepare reads the study, and applies each group of flags.
func (f studyFlags) prepare(env *cli.Env, given *job.Given, groups ...adjust) (job.Study, error) {
	settings, err := given.Study(f.Study)
	if err != nil {
		return job.Study{}, err
	}
	for _, apply := range groups {
		apply(&settings)
	}
	if given != nil {
		for _, remark := range given.Remarks {
			env.Log.Info().Msg(remark)
		}
		env.Warn(given.Warnings...)
	}
	if table := given.Events(); table != nil && given.Settings == nil {
		given.Set.Batches[0].Warn(settings.FiltersTableCannotLoosen(table)...)
	} else if table != nil && slices.ContainsFunc(filterFlags, env.Given) {
		env.Warn(settings.FiltersTableCannotLoosen(table)...)
	}
	settings.Complete(given.Events())
	if given != nil && given.Settings != nil {
		f.warnOfInherited(env, settings, given, groups)
	}
	return job.Study{
		Settings: settings,
		Given:    given,
		Open:     env.Store,
		Progress: env,
	}, cli.Usage(study.Validate(settings))
}

// warnOfInherited names the settings that would be otherwise, were there no bundle beneath the study.
func (f studyFlags) warnOfInherited(env *cli.Env, settings settings.Study, given *job.Given, groups []adjust) {
	alone, err := job.ReadStudy(f.Study)
	if err != nil { // the study stands only on the bundle, as when its lines use the bundle's quoted figures
		alone, _ = job.ReadStudy("")
	}
	for _, apply := range groups {
		apply(&alone)
	}
	alone.Complete(given.Events())
	if inherited := records.Inherited(settings, alone); inherited != nil {
		listed := warning.Text("settings", strings.Join(inherited, "; "))
		env.Warn(warning.New(warning.Inherited, warning.Text("bundle", f.Data), listed))
	}
}

var filterFlags = []string{"max-yield", "min-cap-share", "security-types", "max-yields", "min-cap-shares", "type-sets"}

// prepare also reads any event table, or the market of a folder.
func (f sampleFlags) prepare(ctx context.Context, env *cli.Env, groups ...adjust) (job.Study, error) {
	return f.prepareOn(ctx, env, evidence.MarketKinds(), groups...)
}

// marketAndFutures are the kinds behind a firm's trades.
func marketAndFutures() []evidence.Kind {
	return slices.Concat(evidence.MarketKinds(), evidence.FuturesKinds())
}

func (f sampleFlags) prepareOn(ctx context.Context, env *cli.Env, kinds []evidence.Kind, groups ...adjust) (job.Study, error) {
	given, err := f.given(ctx, env, f.Events, f.ColumnFlags, kinds)
	if err != nil {
		return job.Study{}, err
	}
	return f.studyFlags.prepare(env, given, append(groups, f.apply)...)
}

func (f evidenceFlags) prepare(ctx context.Context, env *cli.Env, groups ...adjust) (job.Study, error) {
	prepared, err := f.prepareOn(
		ctx,
		env,
		evidence.Kinds(),
		append(groups, f.fitFlags.apply, f.Tax.apply, f.quarterFlag.apply, f.distributionFlag.apply)...)
	if err != nil {
		return prepared, err
	}
	needs := lines.Needs(prepared.Settings)
	if len(needs) == 0 && prepared.Given.Events() == nil {
		const why = "every line of the study is quoted, so no data is read"
		env.WarnOfUnusedFlags(
			why,
			slices.Concat(sampleFlagNames, []string{"data", "tax-from", "tax-to", "tax-last-years"}, quarterFlagNames)...)
	}
	return prepared, nil
}

var quarterFlagNames = []string{"quarter", "ownership-from", "ownership-to"}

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
