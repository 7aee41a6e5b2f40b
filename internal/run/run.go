// Package run finds a recorded run: in the database, in a bundle, or in a report's folder.
//
// Beneath it, records is what is kept of a run, and bundle packs that with the run's inputs. verify sets a record
// beside its recomputation, and bridge says why two runs differ. Both find the differences with compare.
package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"sync"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/run/bundle"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/warning"
)

// Recorded is an earlier run.
type Recorded struct {
	Name string // as "run 3", or a path
	records.Record
	records.Contents
	// Warnings are those of a study that has only just been run, and so has not shown them.
	Warnings []warning.Warning
	// Unconfirmed is set for a run whose record is a file, which anyone could have written.
	Unconfirmed []warning.Warning
	// Bundle is the one that it came from, if any.
	Bundle *bundle.Bundle

	readInputs func(context.Context) (*evidence.Set, error) // nil where the record does not hold them
}

// Opener opens the database, if and when it is needed.
type Opener = func(context.Context) (*store.Store, error)

// New returns the run that a record holds, without its inputs.
func New(name string, record records.Record) (Recorded, error) {
	contents, err := record.Parse()
	return Recorded{Name: name, Record: record, Contents: contents}, err
}

// ReadInputs returns the data that the run read.
func (r Recorded) ReadInputs(ctx context.Context) (*evidence.Set, error) {
	if r.readInputs == nil {
		return nil, errors.New("a report's folder does not hold its inputs; give the id in its run.json, or a bundle")
	}
	return r.readInputs(ctx)
}

// Find returns the run that ref names: a number, "latest", a bundle or a report's folder.
func Find(ctx context.Context, open Opener, ref string) (Recorded, error) {
	if IsInDatabase(ref) {
		return fromDatabase(ctx, open, ref)
	}
	info, err := os.Stat(ref)
	if err != nil {
		return Recorded{}, fmt.Errorf("%s is neither a run's number nor a readable bundle: %w", ref, err)
	}
	if info.IsDir() {
		return fromFolder(ref)
	}
	return FromBundle(ref)
}

// FindBoth finds two runs. It reads files side by side, since a bundle takes seconds.
func FindBoth(ctx context.Context, open Opener, fromRef, toRef string) (from, to Recorded, err error) {
	var fromErr, toErr error
	var reading sync.WaitGroup
	reading.Go(func() { from, fromErr = Find(ctx, open, fromRef) })
	if IsInDatabase(fromRef) && IsInDatabase(toRef) {
		reading.Wait() // they share a connection
	}
	to, toErr = Find(ctx, open, toRef)
	reading.Wait()
	return from, to, cmp.Or(fromErr, toErr)
}

// IsInDatabase reports whether ref names a run in the database, and not a file.
func IsInDatabase(ref string) bool {
	_, err := strconv.Atoi(ref)
	return err == nil || ref == "latest"
}

// RecordOf returns the record of a run in the database.
func RecordOf(stored store.Run) records.Record {
	return records.Record{Result: []byte(stored.Result), Events: []byte(stored.EventsCSV)}
}

func fromDatabase(ctx context.Context, open Opener, ref string) (Recorded, error) {
	db, err := open(ctx)
	if err != nil {
		return Recorded{}, err
	}
	id, err := strconv.Atoi(ref)
	if err != nil {
		id, err = latestID(ctx, db)
	}
	if err != nil {
		return Recorded{}, err
	}
	stored, err := db.Run(ctx, id)
	if err != nil {
		return Recorded{}, err
	}
	r, err := New(fmt.Sprint("run ", id), RecordOf(stored))
	r.readInputs = func(ctx context.Context) (*evidence.Set, error) {
		batches, err := db.BatchesOf(ctx, stored)
		if err != nil {
			return nil, err
		}
		return db.ReadInForce(ctx, batches)
	}
	return r, err
}

func latestID(ctx context.Context, db *store.Store) (int, error) {
	runs, err := db.Runs(ctx)
	if err != nil {
		return 0, err
	}
	if len(runs) == 0 {
		return 0, fmt.Errorf(`dataset %q has no runs; "estimate report" records one`, db.Dataset())
	}
	return runs[0].ID, nil
}

func fromFolder(dir string) (Recorded, error) {
	result, resultErr := os.ReadFile(filepath.Join(dir, "results.json"))
	events, eventsErr := os.ReadFile(filepath.Join(dir, "events.csv"))
	if err := cmp.Or(resultErr, eventsErr); err != nil {
		return Recorded{}, err
	}
	r, err := New(dir, records.Record{Result: result, Events: events})
	r.Unconfirmed = []warning.Warning{warning.New(warning.FolderAsRecorded, warning.Text("folder", dir))}
	return r, err
}

// FromBundle returns the run in a bundle.
func FromBundle(path string) (Recorded, error) {
	b, err := bundle.Read(path)
	if err != nil {
		return Recorded{}, err
	}
	r, err := New("bundle "+path, b.Record)
	r.Unconfirmed = []warning.Warning{warning.New(warning.BundleAsRecorded, warning.Text("bundle", path))}
	r.Bundle = b
	r.readInputs = func(context.Context) (*evidence.Set, error) { return b.Set, nil }
	return r, err
}
