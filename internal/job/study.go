// Package job does the work that spans the database, a study and the disk: running a study on a
// dataset, publishing its report, and reproducing it.
package job

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/input/table"
	"example.com/gamma/internal/study"
)

// Opener opens the database, if and when it is needed.
type Opener func(context.Context) (*store.Store, error)

// Study is a study ready to run on a dataset, or on an event table.
type Study struct {
	Settings study.Settings // complete
	Table    *Table         // if set, no database is used
	Open     Opener
	Progress study.Progress
}

// Table is a ready-made event table.
type Table struct {
	Events  []dropoff.Event
	Batch   evidence.Batch // describes its file
	Reading string         // which column became which field
}

// ReadTable reads the file that --events names.
func ReadTable(path string, stdin io.Reader, options source.Options) (*Table, error) {
	files, err := table.Expand([]string{path}, stdin)
	if err != nil {
		return nil, err
	}
	defer files.Close()
	if len(files.List) > 1 {
		return nil, fmt.Errorf("%s holds %d files; --events takes one table", path, len(files.List))
	}
	file := files.List[0]
	events, read, err := source.ReadEvents(file, options)
	if err != nil {
		return nil, err
	}
	for _, bad := range read.Rejected {
		read.Warnings = append(read.Warnings, fmt.Sprintf("line %d was skipped: %s", bad.Line, bad.Reason))
	}
	sum, err := file.SHA256()
	return &Table{events, evidence.Batch{Kind: evidence.EventTable, Name: file.Name, SHA256: sum, Sheet: options.Sheet, Options: options.String(),
		Rows: read.Rows, Rejected: len(read.Rejected), Simulation: read.Simulation, Warnings: read.Warnings}, read.Brief()}, err
}

// batches returns what the sections will read. db is nil where they need no database.
func (s Study) batches(ctx context.Context, sections []study.Section) (db *store.Store, batches []evidence.Batch, err error) {
	if s.Table != nil {
		return nil, []evidence.Batch{s.Table.Batch}, nil
	}
	kinds := s.Settings.Reads(sections)
	if kinds == nil {
		return nil, nil, nil
	}
	if db, err = s.Open(ctx); err != nil {
		return nil, nil, err
	}
	if batches, err = db.Active(ctx, kinds); err != nil || len(batches) > 0 || len(s.Settings.Utilisation.Classes) > 0 {
		return db, batches, err
	}
	datasets, err := db.Datasets(ctx)
	if err != nil || slices.Contains(datasets, db.Dataset()) {
		return db, nil, err
	}
	message := fmt.Sprintf("dataset %q is empty; load it with \"ingest dir DIR\"", db.Dataset())
	if len(datasets) > 0 {
		message += ", or choose with --dataset from: " + strings.Join(datasets, ", ")
	}
	return nil, nil, errors.New(message)
}

func (s Study) read(ctx context.Context, db *store.Store, batches []evidence.Batch) (*evidence.Set, error) {
	if db != nil {
		return db.Read(ctx, batches)
	}
	set := &evidence.Set{Batches: batches}
	if s.Table != nil {
		set.Events = s.Table.Events
	}
	return set, nil
}

// Run computes some sections, with the others that they rest on.
func (s Study) Run(ctx context.Context, sections ...study.Section) (*study.Result, error) {
	db, batches, err := s.batches(ctx, sections)
	if err != nil {
		return nil, err
	}
	set, err := s.read(ctx, db, batches)
	if err != nil {
		return nil, err
	}
	return study.Run(ctx, s.Settings, set, sections, s.Progress)
}

// Strict fails if the data checks have a finding that the study does not accept.
func Strict(r *study.Result) error {
	open := r.OpenFindings()
	if len(open) == 0 {
		return nil
	}
	return fmt.Errorf("--strict: data warnings: %d, the first being %s: %s. \"ingest check\" lists them; mend them, or accept them under [checks] in the study file",
		len(open), open[0].Label(), open[0].Message)
}
