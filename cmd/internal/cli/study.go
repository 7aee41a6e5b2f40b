package cli

import (
	"context"
	"slices"
	"strings"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/warning"
)

var (
	formatFlags = []string{"date-order", "decimal", "skip-bad-rows"}
	filterFlags = []string{"max-yield", "min-cap-share", "security-types", "max-yields", "min-cap-shares", "type-sets"}
)

// ReadData reads what --data names, if anything: of a folder, only those kinds.
func (e *Env) ReadData(ctx context.Context, path string, format FormatFlags, kinds []evidence.Kind) (*job.DataSource, error) {
	if path == "" {
		e.WarnOfUnusedFlags("no file is read", formatFlags...)
		return nil, nil
	}
	given, err := job.ReadData(ctx, path, format.Options(), kinds...)
	if err == nil && given.Settings != nil {
		e.WarnOfUnusedFlags("a bundle's files have been read already", formatFlags...)
	}
	return given, err
}

// Prepare reads a study file over any bundle's settings, and applies each group of flags.
func (e *Env) Prepare(file string, given *job.DataSource, groups ...func(*settings.Study)) (job.Study, error) {
	settings, err := given.Study(file)
	if err != nil {
		return job.Study{}, err
	}
	for _, apply := range groups {
		apply(&settings)
	}
	if given != nil {
		for _, remark := range given.Remarks {
			e.Log.Info().Msg(remark)
		}
		e.Warn(given.Warnings...)
	}
	if table := given.Events(); table != nil && given.Settings == nil {
		given.Set.Batches[0].Warn(settings.FiltersTableCannotLoosen(table)...)
	} else if table != nil && slices.ContainsFunc(filterFlags, e.Given) {
		e.Warn(settings.FiltersTableCannotLoosen(table)...)
	}
	settings.Complete(given.Events())
	if given != nil && given.Settings != nil {
		e.warnOfInherited(file, settings, given, groups)
	}
	return job.Study{
		Settings:   settings,
		DataSource: given,
		Open:       e.Store,
		Progress:   e,
	}, Usage(study.Validate(settings))
}

// warnOfInherited names the settings that would be otherwise, were there no bundle beneath the study.
func (e *Env) warnOfInherited(file string, s settings.Study, given *job.DataSource, groups []func(*settings.Study)) {
	alone, err := job.ReadStudy(file)
	if err != nil { // the study stands only on the bundle, as when its lines use the bundle's quoted figures
		alone, _ = job.ReadStudy("")
	}
	for _, apply := range groups {
		apply(&alone)
	}
	alone.Complete(given.Events())
	if inherited := records.Inherited(s, alone); inherited != nil {
		listed := warning.Text("settings", strings.Join(inherited, "; "))
		e.Warn(warning.New(warning.Inherited, warning.Text("bundle", given.Bundle), listed))
	}
}
