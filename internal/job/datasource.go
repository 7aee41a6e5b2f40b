package job

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/input/tomlfile"
	"example.com/gamma/internal/job/load"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run/bundle"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/warning"
)

// DataSource is data that is read from files, in place of the database.
type DataSource struct {
	Set      *evidence.Set
	Bundle   string          // the bundle's path, if the source is a bundle
	Settings *settings.Study // as a bundle recorded them
	Remarks  []string
	Warnings []warning.Warning
	Folder   *FolderReading // set if the source is a folder
}

// FolderReading says how a data folder was read, in brief and in detail.
type FolderReading struct {
	Summary string // one line
	Details []string
	// GroupedWarnings are the source's Warnings, with each given once for all the files that have it.
	GroupedWarnings []warning.Warning
}

// ReadTable reads the file that --events names.
func ReadTable(path string, stdin io.Reader, options source.Options) (*DataSource, error) {
	var opened table.Files
	defer opened.Close()
	files, err := opened.Expand([]string{path}, stdin)
	if err != nil {
		return nil, err
	}
	if len(files) > 1 {
		return nil, fmt.Errorf("%s holds %d files; --events takes one table", path, len(files))
	}
	file := files[0]
	events, read, err := source.ReadEvents(file, options)
	if err != nil {
		return nil, err
	}
	sum, err := file.SHA256()
	batch := evidence.Batch{
		Kind:       evidence.EventTable,
		Name:       file.Name,
		SHA256:     sum,
		Sheet:      options.Sheet,
		Options:    options.String(),
		Rows:       read.Rows,
		Rejected:   len(read.Rejected),
		Simulation: read.Simulation,
		Warnings:   []string{},
	}
	batch.Warn(read.WarningDetails...)
	for _, bad := range read.Rejected {
		batch.Warn(warning.New(warning.BadRowSkipped, warning.Line(bad.Line), warning.Text("cause", bad.Reason)))
	}
	set := &evidence.Set{Batches: []evidence.Batch{batch}, Events: events}
	return &DataSource{Set: set, Remarks: []string{file.Name + ": " + read.Brief()}}, err
}

// ReadData reads what --data names: a bundle, or a folder laid out as for "ingest dir".
// If any kinds are given, only those kinds are read from a folder.
func ReadData(ctx context.Context, path string, options source.Options, only ...evidence.Kind) (*DataSource, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.IsDir() {
		return readBundle(path)
	}
	if _, err := os.Stat(filepath.Join(path, runFile)); err == nil {
		return nil, fmt.Errorf("%s is a report's folder, which does not hold its inputs; "+
			"give a bundle, or give \"estimate\" its events.csv with --events", path)
	}
	return readFolder(ctx, path, options, only)
}

func readFolder(ctx context.Context, dir string, options source.Options, only []evidence.Kind) (*DataSource, error) {
	files, err := load.OpenFolder(dir, options, "read")
	if err != nil {
		return nil, err
	}
	defer files.Close()
	if len(only) > 0 {
		if err := files.Only(only); err != nil {
			return nil, err
		}
	}
	set, read, err := load.InMemory(ctx, files)
	if err != nil {
		return nil, err
	}
	described := report.Loaded(read.Files, dir)
	folderWarnings := slices.Concat(read.Warnings, files.Warnings)
	summary := report.LoadSummary(read.Files, dir)
	if len(read.Files) == 0 {
		summary = dir + " has no file of the kinds that this command reads."
	}
	return &DataSource{
		Set:      set,
		Warnings: slices.Concat(described.Warnings, folderWarnings),
		Folder: &FolderReading{
			Summary:         summary,
			Details:         slices.Concat(described.Remarks, files.Remarks),
			GroupedWarnings: slices.Concat(report.GroupedWarnings(read.Files), folderWarnings),
		},
	}, nil
}

func readBundle(path string) (*DataSource, error) {
	b, err := bundle.Read(path)
	if err != nil {
		return nil, err
	}
	recorded, err := b.Parse()
	if err != nil {
		return nil, err
	}
	if err := study.Validate(recorded.Settings); err != nil {
		return nil, fmt.Errorf("%s has impossible settings: %w", path, err)
	}
	data := &DataSource{Set: b.Set, Bundle: path, Settings: &recorded.Settings}
	if !recorded.Settings.IsCurrent() {
		data.Remarks = []string{
			path + ` is from an earlier release, and is run here by the current method; "estimate reproduce" runs it as recorded`,
		}
	}
	return data, nil
}

// Study reads a study file. Settings that the file omits come from the bundle, if the source is one, and otherwise from
// the defaults. A file with inherit = false ignores the bundle's settings.
func (d *DataSource) Study(file string) (settings.Study, error) {
	if d == nil || d.Settings == nil {
		return ReadStudy(file)
	}
	var fromFile settings.Study
	if file != "" {
		if err := tomlfile.Read(file, &fromFile); err != nil {
			return settings.Study{}, err
		}
	}
	if fromFile.Inherit != nil && !*fromFile.Inherit {
		return ReadStudy(file)
	}
	chosen := d.Settings.Chosen(d.Set.Events)
	chosen.MakeRoomFor(fromFile)
	if hasDefaultModels(*d.Settings) {
		chosen.Valuation = settings.Default().Valuation
	}
	return readStudyOver(chosen, file)
}

// hasDefaultModels reports whether a recorded run valued just the examples that were then the default.
func hasDefaultModels(recorded settings.Study) bool {
	var examples []valuation.Model
	for _, name := range settings.DefaultModels(recorded.Method) {
		model, _ := ReadModel(name) // it is built in
		examples = append(examples, model)
	}
	defaultModels, _ := json.Marshal(examples)
	recordedModels, _ := json.Marshal(recorded.Valuation.Models)
	return bytes.Equal(defaultModels, recordedModels)
}

// Events returns the ready-made event table, or nil.
func (d *DataSource) Events() []dropoff.Event {
	if d == nil {
		return nil
	}
	return d.Set.Events
}
