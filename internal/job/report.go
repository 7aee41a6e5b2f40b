package job

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"example.com/gamma/dropoff"
	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/job/bundle"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/support/atomicfs"
	"example.com/gamma/internal/support/version"
)

// Report is the main job.
type Report struct {
	Study
	Folder    string
	Bundle    string // a file to write, or ""
	IfChanged bool
	Strict    bool
}

func fingerprint(settings study.Settings, batches []evidence.Batch) (string, error) {
	hash := sha256.New()
	_, _ = fmt.Fprintln(hash, version.String()) // a hash takes every write
	for _, b := range batches {
		_, _ = fmt.Fprintf(hash, "%q\n", []string{string(b.Kind), b.SHA256, b.Sheet, b.Code, b.Options})
	}
	err := json.NewEncoder(hash).Encode(settings)
	return fmt.Sprintf("%x", hash.Sum(nil)), err
}

// Run publishes the report. The folder is claimed before any data is read, so that overlapping runs
// take turns and an older result never replaces a newer.
func (j Report) Run(ctx context.Context) (report.Output, error) {
	if j.Settings.Grid.Windows == nil {
		j.Settings.Grid.Windows = []dropoff.Window{study.AllWindows}
	}
	folder, err := atomicfs.Claim(ctx, j.Folder, runFile, ownFiles)
	if err != nil {
		return report.Output{}, err
	}
	defer folder.Release()
	db, batches, err := j.batches(ctx, j.Settings.Everything())
	if err != nil {
		return report.Output{}, err
	}
	run := report.Run{Study: j.Settings.Name, Version: version.String(), CreatedAt: time.Now().UTC()}
	run.Fingerprint, err = fingerprint(j.Settings, batches)
	if err != nil {
		return report.Output{}, err
	}
	previous, err := j.previous(ctx, db)
	if err != nil {
		return report.Output{}, err
	}
	if j.IfChanged && j.upToDate(run.Fingerprint, db, previous) {
		return report.Message(struct {
			Unchanged bool `json:"unchanged"`
			ID        int  `json:"id"`
		}{Unchanged: true, ID: previous.ID}, evidence.Simulation(batches), "The data and settings are unchanged since the last run, so nothing was done."), nil
	}
	if db != nil {
		if err := db.CheckRecording(ctx); err != nil {
			return report.Output{}, err
		}
	}
	set, err := j.read(ctx, db, batches, j.Bundle != "")
	if err != nil {
		return report.Output{}, err
	}
	result, err := study.Run(ctx, j.Settings, set, j.Settings.Everything(), j.Progress)
	if err == nil {
		err = result.RequireEstimate()
	}
	if err == nil && j.Strict {
		err = Strict(result)
	}
	var whole *document.Document
	if err == nil {
		whole, err = j.stage(ctx, db, folder, result, set, previous, &run)
	}
	if err == nil {
		err = folder.Publish()
	}
	if err != nil {
		return report.Output{}, err
	}
	return report.Done(result, whole, run, filepath.Clean(j.Folder)), nil
}

// previous returns the study's last run, with an ID of zero if there is none.
func (j Report) previous(ctx context.Context, db *store.Store) (store.Run, error) {
	if db == nil {
		return store.Run{}, nil
	}
	runs, err := db.Runs(ctx)
	if i := slices.IndexFunc(runs, func(r store.Run) bool { return r.Study == j.Settings.Name }); i >= 0 {
		return db.Run(ctx, runs[i].ID)
	}
	return store.Run{}, err
}

// upToDate is false also where the folder holds some other report, or a wanted bundle is absent.
func (j Report) upToDate(fingerprint string, db *store.Store, previous store.Run) bool {
	if _, err := os.Stat(j.Bundle); j.Bundle != "" && err != nil {
		return false
	}
	var published report.Run
	content, err := os.ReadFile(filepath.Join(j.Folder, runFile))
	if err == nil && (json.Unmarshal(content, &published) != nil || published.Fingerprint != fingerprint) {
		return false
	}
	if db == nil {
		return published.Fingerprint == fingerprint
	}
	return previous.Fingerprint == fingerprint
}

// stage records the run and writes its files, out of sight. If either fails, neither happens.
func (j Report) stage(
	ctx context.Context,
	db *store.Store,
	folder *atomicfs.Folder,
	result *study.Result,
	set *evidence.Set,
	previous store.Run,
	run *report.Run,
) (whole *document.Document, err error) {
	record, err := Record(result)
	if err != nil {
		return nil, err
	}
	write := func() error {
		whole = report.Whole(result, *run)
		files, err := reportFiles(ctx, result, record, whole, *run)
		if err != nil {
			return err
		}
		if err := folder.Stage(files); err != nil || j.Bundle == "" {
			return err
		}
		return writeBundle(j.Bundle, &bundle.Bundle{Record: record, Set: set}, result.Settings, whole)
	}
	if db == nil {
		run.Reproduce = "estimate reproduce BUNDLE"
		err = write()
		return whole, err
	}
	if previous.ID != 0 {
		changes, err := study.Compare(recordOf(previous), record)
		if err != nil {
			return nil, err
		}
		run.Previous = previous.ID
		run.Changes = &changes
	}
	settings, _ := json.Marshal(result.Settings) // both are parts of the record
	summary, _ := json.Marshal(result.Summary)
	stored := store.Run{
		Study:       run.Study,
		Version:     run.Version,
		Seed:        strconv.FormatUint(j.Settings.Seed, 10),
		Fingerprint: run.Fingerprint,
		Settings:    string(settings),
		Summary:     string(summary),
		Result:      string(record.Result),
		EventsCSV:   string(record.Events),
	}
	for _, b := range set.Batches {
		stored.Batches = append(stored.Batches, b.ID)
	}
	err = db.AddRun(ctx, stored, func(added store.Run) error {
		*run = describe(added, run.Previous, run.Changes)
		return write()
	})
	return whole, err
}
