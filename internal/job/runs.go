package job

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/input/source"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/run"
	"example.com/gamma/internal/run/bridge"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study/plan"
	"example.com/gamma/internal/study/settings"
)

func describe(stored store.Run, previous int, changes *bridge.Diff) report.Run {
	return report.Run{
		ID:          stored.ID,
		Dataset:     stored.Dataset,
		Study:       stored.Study,
		Version:     stored.Version,
		CreatedAt:   stored.CreatedAt.UTC(),
		Fingerprint: stored.Fingerprint,
		Reproduce:   fmt.Sprint("estimate reproduce ", stored.ID),
		Previous:    previous,
		Changes:     changes,
	}
}

// Runs lists the dataset's runs, newest first.
func Runs(ctx context.Context, db *store.Store) ([]report.ListedRun, error) {
	runs, err := db.Runs(ctx)
	listed := make([]report.ListedRun, len(runs))
	for i, stored := range runs {
		listed[i].Run = describe(stored, 0, nil)
		err = cmp.Or(err, json.Unmarshal([]byte(stored.Summary), &listed[i].Summary))
	}
	return listed, err
}

// FromData returns the run in a bundle, or the γ that the default study gives on a folder of data.
func FromData(ctx context.Context, path string) (run.Recorded, error) {
	info, err := os.Stat(path)
	if err != nil {
		return run.Recorded{}, err
	}
	if info.IsDir() {
		return runDefaultStudy(ctx, path)
	}
	return run.FromBundle(path)
}

func runDefaultStudy(ctx context.Context, dir string) (run.Recorded, error) {
	data, err := ReadData(ctx, dir, source.Options{})
	if err != nil {
		return run.Recorded{}, err
	}
	settings := settings.Default()
	settings.Complete(nil)
	result, err := Study{Settings: settings, DataSource: data}.Run(ctx, plan.Gamma)
	if err != nil {
		return run.Recorded{}, err
	}
	if err := result.Require(plan.Gamma); err != nil {
		return run.Recorded{}, err
	}
	record, err := Record(result)
	if err != nil {
		return run.Recorded{}, err
	}
	fresh, err := run.New("the default study of "+dir, record)
	fresh.Warnings = append(data.Warnings, report.Gamma(result).Warnings...)
	return fresh, err
}

// Bridge says why two runs disagree.
func Bridge(ctx context.Context, from, to run.Recorded, progress plan.Progress) (*bridge.Bridge, error) {
	side := func(recorded run.Recorded) (bridge.Side, error) {
		set, err := recorded.ReadInputs(ctx)
		return bridge.Side{Name: recorded.Name, Record: recorded.Record, Contents: recorded.Contents, Set: set}, err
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

// changesSince says how a new record differs from that of a run in the database.
func changesSince(previous store.Run, record records.Record) (bridge.Diff, error) {
	return bridge.Compare(run.RecordOf(previous), record)
}
