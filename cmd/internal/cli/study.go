package cli

import (
	"context"
	"os"
	"slices"
	"strings"

	"golang.org/x/term"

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

// ReadData reads the bundle or folder that --data names, if any. From a folder it reads only the given kinds.
func (e *Env) ReadData(ctx context.Context, path string, format FormatFlags, kinds []evidence.Kind) (*job.DataSource, error) {
	if path == "" {
		e.WarnOfUnusedFlags("no file is read", formatFlags...)
		return nil, nil
	}
	data, err := job.ReadData(ctx, path, format.Options(), kinds...)
	if err == nil && data.Settings != nil {
		e.WarnOfUnusedFlags("a bundle holds data that has already been read", formatFlags...)
	}
	return data, err
}

// Prepare reads a study file over any bundle's settings, and applies each group of flags.
func (e *Env) Prepare(file string, data *job.DataSource, groups ...func(*settings.Study)) (job.Study, error) {
	settings, err := data.Study(file)
	if err != nil {
		return job.Study{}, err
	}
	for _, apply := range groups {
		apply(&settings)
	}
	if data != nil {
		e.logReading(data)
	}
	if table := data.Events(); table != nil && data.Settings == nil {
		data.Set.Batches[0].Warn(settings.FiltersTableCannotLoosen(table)...)
	} else if table != nil && slices.ContainsFunc(filterFlags, e.Given) {
		e.Warn(settings.FiltersTableCannotLoosen(table)...)
	}
	settings.Complete(data.Events())
	if data != nil && data.Settings != nil {
		e.warnOfInherited(file, settings, data, groups)
	}
	return job.Study{
		Settings:   settings,
		DataSource: data,
		Open:       e.Store,
		Progress:   e,
	}, Usage(study.Validate(settings))
}

// logReading says how the data was read. A terminal gets one line for a folder, with its warnings grouped.
func (e *Env) logReading(data *job.DataSource) {
	for _, remark := range data.Remarks {
		e.Log.Info().Msg(remark)
	}
	warnings := data.Warnings
	if folder := data.Folder; folder != nil {
		e.Summary(folder.Summary)
		for _, detail := range folder.Details {
			e.Detail(detail)
		}
		if e.OnTerminal() && !e.Verbose {
			warnings = folder.GroupedWarnings
		}
	}
	e.Warn(warnings...)
}

// WantsOneLine reports whether a load's result goes to a person who has asked for no more than its summary.
func (e *Env) WantsOneLine() bool {
	return term.IsTerminal(int(os.Stdout.Fd())) && e.Format == "text" && e.Table == "" && !e.Verbose && !e.Full
}

// warnOfInherited lists the settings that came from the bundle, and would differ without it.
func (e *Env) warnOfInherited(file string, s settings.Study, data *job.DataSource, groups []func(*settings.Study)) {
	withoutBundle, err := job.ReadStudy(file)
	if err != nil { // the study file is valid only with the bundle, as when it uses the bundle's quoted figures
		withoutBundle, _ = job.ReadStudy("")
	}
	for _, apply := range groups {
		apply(&withoutBundle)
	}
	withoutBundle.Complete(data.Events())
	inherited := records.Inherited(s, withoutBundle)
	if inherited == nil {
		return
	}
	if e.OnTerminal() && !e.Verbose {
		inherited = summariseInherited(inherited)
	}
	listed := warning.Text("settings", strings.Join(inherited, "; "))
	e.Warn(warning.New(warning.Inherited, warning.Text("bundle", data.Bundle), listed))
}

// judgementTables are the tables of a study that change no estimate, by the start of their keys.
var judgementTables = []struct{ prefix, name string }{
	{prefix: "decision.", name: "the decision"},
	{prefix: "position[", name: "the parties' positions"},
	{prefix: "report.", name: "the report's details"},
}

// summariseInherited keeps each "key = value" that can change an estimate, and gives only the names of the other tables.
func summariseInherited(inherited []string) []string {
	listed := slices.Clone(inherited)
	var named []string
	for _, table := range judgementTables {
		isInTable := func(setting string) bool { return strings.HasPrefix(setting, table.prefix) }
		if slices.ContainsFunc(listed, isInTable) {
			listed = slices.DeleteFunc(listed, isInTable)
			named = append(named, table.name)
		}
	}
	if named == nil {
		return listed
	}
	return append(listed, strings.Join(named, "; ")+" (--verbose gives them in full)")
}
