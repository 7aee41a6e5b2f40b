package job

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"sync"

	"example.com/gamma/gamma"
	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/job/load"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run/bridge"
	"example.com/gamma/internal/run/bundle"
	"example.com/gamma/internal/run/dispute"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/study/valuation"
	"example.com/gamma/warning"
)

func recordOf(run store.Run) records.Record {
	return records.Record{Result: []byte(run.Result), Events: []byte(run.EventsCSV)}
}

func describe(run store.Run, previous int, changes *records.Diff) report.Run {
	return report.Run{
		ID:          run.ID,
		Dataset:     run.Dataset,
		Study:       run.Study,
		Version:     run.Version,
		CreatedAt:   run.CreatedAt.UTC(),
		Fingerprint: run.Fingerprint,
		Reproduce:   fmt.Sprint("estimate reproduce ", run.ID),
		Previous:    previous,
		Changes:     changes,
	}
}

// Runs lists the dataset's runs, newest first.
func Runs(ctx context.Context, db *store.Store) ([]report.ListedRun, error) {
	runs, err := db.Runs(ctx)
	listed := make([]report.ListedRun, len(runs))
	for i, run := range runs {
		listed[i].Run = describe(run, 0, nil)
		err = cmp.Or(err, json.Unmarshal([]byte(run.Summary), &listed[i].Summary))
	}
	return listed, err
}

// RecordedRun is an earlier run.
type RecordedRun struct {
	Name string // as "run 3", or a path
	records.Record
	records.Recorded
	Warnings []warning.Warning // of a study that has only just been run, and so has not shown them
	// Unconfirmed is set for a run whose record is a file, which anyone could have written.
	Unconfirmed []warning.Warning
	bundle      *bundle.Bundle // that it came from, if any
	inputs      func(context.Context) (*evidence.Set, error)
}

// Find returns the run that ref names: a number, "latest", a bundle or a report's folder.
func Find(ctx context.Context, open load.Opener, ref string) (RecordedRun, error) {
	if isRecorded(ref) {
		return parsed(fromDatabase(ctx, open, ref))
	}
	info, err := os.Stat(ref)
	if err != nil {
		return RecordedRun{}, fmt.Errorf("%s is neither a run's number nor a readable bundle: %w", ref, err)
	}
	if info.IsDir() {
		return parsed(fromFolder(ref))
	}
	return parsed(fromBundle(ref))
}

// parsed fills in a run from its record, if it was found.
func parsed(past RecordedRun, err error) (RecordedRun, error) {
	if err != nil {
		return past, err
	}
	past.Recorded, err = past.Parse()
	return past, err
}

// FindBoth finds two runs. It reads files side by side, since a bundle takes seconds.
func FindBoth(ctx context.Context, open load.Opener, fromRef, toRef string) (from, to RecordedRun, err error) {
	var fromErr, toErr error
	var reading sync.WaitGroup
	reading.Go(func() { from, fromErr = Find(ctx, open, fromRef) })
	if isRecorded(fromRef) && isRecorded(toRef) {
		reading.Wait() // they share a connection
	}
	to, toErr = Find(ctx, open, toRef)
	reading.Wait()
	return from, to, cmp.Or(fromErr, toErr)
}

// isRecorded reports whether ref names a run in the database.
func isRecorded(ref string) bool {
	_, err := strconv.Atoi(ref)
	return err == nil || ref == "latest"
}

func fromDatabase(ctx context.Context, open load.Opener, ref string) (RecordedRun, error) {
	db, err := open(ctx)
	if err != nil {
		return RecordedRun{}, err
	}
	id, err := strconv.Atoi(ref)
	isLatest := err != nil
	if isLatest {
		runs, err := db.Runs(ctx)
		if len(runs) == 0 {
			return RecordedRun{}, cmp.Or(
				err,
				fmt.Errorf("dataset %q has no runs; \"estimate report\" records one", db.Dataset()),
			)
		}
		id = runs[0].ID
	}
	run, err := db.Run(ctx, id)
	return RecordedRun{
		Name:   fmt.Sprint("run ", id),
		Record: recordOf(run),
		inputs: func(ctx context.Context) (*evidence.Set, error) {
			batches, err := db.BatchesOf(ctx, run)
			if err != nil {
				return nil, err
			}
			return db.ReadSettled(ctx, batches)
		},
	}, err
}

func fromFolder(dir string) (RecordedRun, error) {
	result, noResult := os.ReadFile(filepath.Join(dir, "results.json"))
	events, noEvents := os.ReadFile(filepath.Join(dir, "events.csv"))
	return RecordedRun{
		Name:        dir,
		Unconfirmed: []warning.Warning{warning.New(warning.FolderAsRecorded, warning.Text("folder", dir))},
		Record:      records.Record{Result: result, Events: events},
		inputs: func(context.Context) (*evidence.Set, error) {
			return nil, errors.New(
				"a report's folder does not hold its inputs; give the id in its run.json, or a bundle",
			)
		},
	}, cmp.Or(noResult, noEvents)
}

// FromData returns the run in a bundle, or the γ that the default study gives on a folder of data.
func FromData(ctx context.Context, path string) (RecordedRun, error) {
	info, err := os.Stat(path)
	if err != nil {
		return RecordedRun{}, err
	}
	if info.IsDir() {
		return parsed(estimated(ctx, path))
	}
	return parsed(fromBundle(path))
}

func estimated(ctx context.Context, dir string) (RecordedRun, error) {
	given, err := ReadData(ctx, dir, source.Options{})
	if err != nil {
		return RecordedRun{}, err
	}
	settings := settings.Default()
	settings.Complete(nil)
	result, err := Study{Settings: settings, DataSource: given}.Run(ctx, plan.Gamma)
	if err != nil {
		return RecordedRun{}, err
	}
	if err := result.Require(plan.Gamma); err != nil {
		return RecordedRun{}, err
	}
	record, err := Record(result)
	warnings := append(given.Warnings, report.Gamma(result).Warnings...)
	return RecordedRun{Name: "the default study of " + dir, Record: record, Warnings: warnings}, err
}

func fromBundle(path string) (RecordedRun, error) {
	b, err := bundle.Read(path)
	if err != nil {
		return RecordedRun{}, err
	}
	return RecordedRun{
		Name:        "bundle " + path,
		Record:      b.Record,
		Unconfirmed: []warning.Warning{warning.New(warning.BundleAsRecorded, warning.Text("bundle", path))},
		bundle:      b,
		inputs:      func(context.Context) (*evidence.Set, error) { return b.Set, nil },
	}, nil
}

// Bridge says why two runs disagree.
func Bridge(ctx context.Context, from, to RecordedRun, progress plan.Progress) (*bridge.Result, error) {
	side := func(p RecordedRun) (bridge.Side, error) {
		set, err := p.inputs(ctx)
		return bridge.Side{Name: p.Name, Recorded: p.Recorded, Set: set}, err
	}
	first, err := side(from)
	if err != nil {
		return nil, err
	}
	second, err := side(to)
	if err != nil {
		return nil, err
	}
	return bridge.Build(ctx, first, second, progress)
}

// Gammas returns the values of γ at which the run valued its models, and the evidence behind them.
// Where one is a judgement, it adds whose to the run's Name, which a valuation gives as the source of its γ.
func (p *RecordedRun) Gammas() ([]float64, valuation.Evidence, error) {
	var recorded study.Result
	err := json.Unmarshal(p.Result, &recorded)
	if err != nil || recorded.Gamma == nil || recorded.Gamma.Overall == nil {
		return nil, valuation.Evidence{}, cmp.Or(err, fmt.Errorf("%s has no γ range", p.Name))
	}
	if d := recorded.Gamma.Decision; d != nil && !d.FromLines {
		gammas, found, err := decided(p.Name, &recorded)
		p.Name += judged(&recorded)
		return gammas, found, err
	}
	inside, outside := recorded.Gammas()
	if outside != nil {
		return nil, valuation.Evidence{}, fmt.Errorf(
			"%s has a γ of %.3f, outside 0 to 1, which is not clipped; choose with --gamma",
			p.Name,
			outside[0],
		)
	}
	if w := recorded.Gamma.Weighted; w != nil {
		p.Name += fmt.Sprintf(", whose weighted γ of %.3f is the judgement of %s", w.Gamma, dispute.Author(p.Settings))
	}
	return inside, recorded.Evidence(), nil
}

// judged says whose each γ of a run with a decision is, in words that follow the run's name.
func judged(r *study.Result) string {
	words := fmt.Sprintf(", whose decision of %.3f is the judgement of %s", r.Gamma.Decision.Gamma, dispute.Author(r.Settings))
	for _, p := range r.Gamma.Positions {
		words += fmt.Sprintf("; %.3f is the position of %s", p.Gamma, p.Name)
	}
	return words
}

// decided returns the γ of a run's decision, and then those of the positions, each with its own F and θ.
func decided(name string, r *study.Result) ([]float64, valuation.Evidence, error) {
	found := r.Evidence()
	found.Points = nil
	var gammas []float64
	for _, d := range append([]gamma.Decision{*r.Gamma.Decision}, r.Gamma.Positions...) {
		point := valuation.DecisionPoint(d)
		if !(d.Gamma >= 0 && d.Gamma <= 1) {
			const outside = "in %s, “%s” has a γ of %.3f, outside 0 to 1, which is not clipped; choose with --gamma"
			return nil, found, fmt.Errorf(outside, name, point.Name, d.Gamma)
		}
		found.Points = append(found.Points, point)
		if !slices.Contains(gammas, d.Gamma) {
			gammas = append(gammas, d.Gamma)
		}
	}
	return gammas, found, nil
}
