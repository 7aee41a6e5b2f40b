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

// kindsFor returns the kinds of data that the sections read.
func kindsFor(sections []study.Section) (kinds []evidence.Kind) {
	for _, section := range sections {
		switch section {
		case study.Sample:
			kinds = append(kinds, evidence.MarketKinds()...)
		case study.Checks:
			kinds = append(kinds, evidence.Kinds()...)
		case study.Tax, study.Ownership, study.Accounts:
			kinds = append(kinds, evidence.UtilisationKinds()...)
		}
	}
	return kinds
}

// batches returns what the sections will read. db is nil where they need no database.
func (s Study) batches(ctx context.Context, sections []study.Section) (db *store.Store, batches []evidence.Batch, err error) {
	if s.Table != nil {
		return nil, []evidence.Batch{s.Table.Batch}, nil
	}
	if slices.Contains(sections, study.Gamma) && len(s.Settings.Needs()) == 0 {
		return nil, nil, nil
	}
	if db, err = s.Open(ctx); err != nil {
		return nil, nil, err
	}
	if batches, err = db.Active(ctx, kindsFor(sections)); err != nil || len(batches) > 0 || len(s.Settings.Utilisation.Classes) > 0 {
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

func (s Study) run(ctx context.Context, db *store.Store, batches []evidence.Batch, sections []study.Section) (*study.Result, *evidence.Set, error) {
	set := &evidence.Set{Batches: batches}
	if db != nil {
		var err error
		if set, err = db.Read(ctx, batches); err != nil {
			return nil, nil, err
		}
	}
	data := study.Data{Inputs: set.Inputs()}
	if s.Table != nil {
		data.Events = s.Table.Events
	}
	result, err := study.Run(ctx, s.Settings, data, sections, s.Progress)
	return result, set, err
}

// Run computes one section, with the others that it rests on. It fails if that one cannot be had.
func (s Study) Run(ctx context.Context, wanted study.Section, with ...study.Section) (*study.Result, error) {
	sections := append(with, wanted)
	db, batches, err := s.batches(ctx, sections)
	if err != nil {
		return nil, err
	}
	result, _, err := s.run(ctx, db, batches, sections)
	if err != nil {
		return nil, err
	}
	return result, require(result, wanted)
}

func require(r *study.Result, section study.Section) error {
	u := r.Utilisation
	had := map[study.Section]bool{
		study.Sample: r.Sample != nil, study.Checks: r.Checks != nil, study.Fit: r.Dropoff != nil,
		study.Grid: r.Grid != nil, study.Influence: r.Influence != nil, study.Placebo: r.Placebo != nil, study.Gamma: r.Gamma != nil,
		study.Tax: u != study.Utilisation{} && (u.Ownership != nil || r.Settings.Utilisation.Quarter == 0),
	}
	switch {
	case had[section]:
		return nil
	case section == study.Tax:
		return errors.New(r.Why(study.Ownership, study.Tax, study.Accounts))
	}
	return errors.New(r.Why(section))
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
