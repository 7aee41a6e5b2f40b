package job

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"time"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/output/document"
	"example.com/gamma/internal/output/report"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/run/bundle"
	"example.com/gamma/internal/run/records"
	"example.com/gamma/internal/study"
	"example.com/gamma/internal/study/settings"
	"example.com/gamma/internal/support/atomicfs"
	"example.com/gamma/warning"
)

// Report is the job of running a whole study, and publishing and recording its report.
type Report struct {
	Study
	Folder    string
	Bundle    string // a file to write, or ""
	IfChanged bool
	Strict    bool
	Warn      func(...warning.Warning)
	// CheckOutput, if it is set, can refuse the command's output before any file is written or the run is recorded.
	CheckOutput func(report.Output) error
}

// fingerprint hashes everything that decides a result: the program's version, each input file with its options, and the
// settings.
func fingerprint(settings settings.Study, batches []evidence.Batch) (string, error) {
	hash := sha256.New()
	_, _ = fmt.Fprintln(hash, release.Version()) // writing to a hash cannot fail
	for _, b := range batches {
		_, _ = fmt.Fprintf(hash, "%q\n", []string{string(b.Kind), b.SHA256, b.Sheet, b.Code, b.Options})
	}
	err := json.NewEncoder(hash).Encode(settings)
	return fmt.Sprintf("%x", hash.Sum(nil)), err
}

// Run publishes the report. It locks the folder before reading any data, so that overlapping runs take turns and an
// older result never replaces a newer one.
func (j Report) Run(ctx context.Context) (report.Output, error) {
	j.Settings.Grid.CompleteForReport()
	folder, err := atomicfs.Claim(ctx, j.Folder, reportFolder)
	if err != nil {
		return report.Output{}, err
	}
	defer folder.Release()
	j.warnOfRecovery(folder.Found)
	db, batches, err := j.batches(ctx, study.Everything())
	if err != nil {
		return report.Output{}, err
	}
	run := report.Run{Study: j.Settings.Name, Version: release.Version(), CreatedAt: time.Now().UTC()}
	run.Fingerprint, err = fingerprint(j.Settings, batches)
	if err != nil {
		return report.Output{}, err
	}
	if j.IfChanged && folder.Found != atomicfs.Discarded {
		id, isCurrent, err := j.upToDate(ctx, db, run.Fingerprint)
		if err != nil {
			return report.Output{}, err
		}
		if isCurrent {
			return unchanged(id, batches), nil
		}
	}
	if j.IfChanged { // only now is it known that the outputs will be replaced
		outputs := []Path{{Role: WritesReport, Name: j.Folder}, {Role: WritesFile, Name: j.Bundle}}
		if err := CheckClosed(outputs, j.Warn); err != nil {
			return report.Output{}, err
		}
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
	result, err := study.Run(ctx, j.Settings, set, study.Everything(), j.Progress)
	if err == nil {
		err = result.RequireEstimate()
	}
	if err == nil && j.Strict {
		err = Strict(result)
	}
	if err != nil {
		return report.Output{}, err
	}
	return j.publish(ctx, db, folder, result, set, run)
}

func unchanged(id int, batches []evidence.Batch) report.Output {
	value := struct {
		Unchanged bool `json:"unchanged"`
		ID        int  `json:"id"`
	}{Unchanged: true, ID: id}
	const message = "The data and settings are unchanged since the last run, so nothing was done."
	return report.Message(value, evidence.Simulation(batches), message)
}

// previous returns the study's last run, with an ID of zero if there is none.
func (j Report) previous(ctx context.Context, db *store.Store) (store.Run, error) {
	runs, err := db.Runs(ctx)
	if i := slices.IndexFunc(runs, func(r store.Run) bool { return r.Study == j.Settings.Name }); i >= 0 {
		return db.Run(ctx, runs[i].ID)
	}
	return store.Run{}, err
}

// publish writes the folder and the bundle to temporary places. Only when that has succeeded does it record the run and
// move them into place.
func (j Report) publish(
	ctx context.Context,
	db *store.Store,
	folder *atomicfs.Folder,
	result *study.Result,
	set *evidence.Set,
	run report.Run,
) (report.Output, error) {
	record, err := Record(result)
	if err != nil {
		return report.Output{}, err
	}
	run.Reproduce = cmp.Or(run.Reproduce, "estimate reproduce BUNDLE")
	var reserved store.Run
	if db != nil {
		reserved, run, err = j.reserveRun(ctx, db, result, record, set.Batches, run)
		if err != nil {
			return report.Output{}, err
		}
	}
	whole := report.Whole(result, run)
	whole.Locate(dataFiles)
	output := report.Done(result, whole, run, filepath.Clean(j.Folder))
	if j.CheckOutput != nil {
		if err := j.CheckOutput(output); err != nil {
			return report.Output{}, err
		}
	}
	origin := bundle.Origin{CreatedAt: run.CreatedAt, Processor: runtime.GOARCH}
	manifestJSON, err := j.stage(ctx, folder, result, &bundle.Bundle{Record: record, Set: set, Origin: origin}, whole, run)
	if err != nil {
		return report.Output{}, err
	}
	err = folder.Publish(manifestJSON, func() error {
		if ctx.Err() != nil || db == nil {
			return ctx.Err()
		}
		if err := db.RecordRun(ctx, reserved); err != nil {
			return fmt.Errorf("the database did not confirm run %d, so its files were discarded: %w; "+
				"if it was recorded, %w", run.ID, err, atomicfs.ErrUnfinished)
		}
		return nil
	})
	if err != nil {
		return report.Output{}, err
	}
	j.noteLicence(set)
	return output, nil
}

// stage writes the folder and any bundle to temporary places, and returns the content of the runFile.
func (j Report) stage(
	ctx context.Context,
	folder *atomicfs.Folder,
	result *study.Result,
	b *bundle.Bundle,
	whole *document.Document,
	run report.Run,
) ([]byte, error) {
	files, err := reportFiles(ctx, result, b.Record, whole, report.Brief(result, run))
	if err != nil {
		return nil, err
	}
	m := manifest{Run: run, PassesStrict: Strict(result) == nil}
	for _, f := range files {
		m.Files = append(m.Files, f.Name)
	}
	draft, err := m.encodeWithSeal()
	if err != nil {
		return nil, err
	}
	m.SHA256, err = folder.Stage(draft, files)
	if err == nil && j.Bundle != "" {
		m.BundleSHA256, err = folder.StageCompanion(bundleFile(filepath.Clean(j.Bundle), b, result))
	}
	if err != nil {
		return nil, err
	}
	return m.encodeWithSeal()
}

// reserveRun gives the run its number, and finds what has changed since the study's previous run.
// It leaves no connection open while the report is written.
func (j Report) reserveRun(
	ctx context.Context,
	db *store.Store,
	result *study.Result,
	record records.Record,
	batches []evidence.Batch,
	run report.Run,
) (store.Run, report.Run, error) {
	defer db.Close()
	previous, err := j.previous(ctx, db)
	if err != nil {
		return store.Run{}, run, err
	}
	if previous.ID != 0 {
		changes, err := changesSince(previous, record)
		if err != nil {
			return store.Run{}, run, err
		}
		run.Changes = &changes
	}
	settings, _ := json.Marshal(result.Settings) // neither can fail, since Record has encoded both
	summary, _ := json.Marshal(result.Summary)
	var batchIDs []int
	for _, b := range batches {
		batchIDs = append(batchIDs, b.ID)
	}
	reserved, err := db.ReserveRun(ctx, store.Run{
		Study:       run.Study,
		Version:     run.Version,
		Seed:        strconv.FormatUint(j.Settings.Seed, 10),
		Batches:     batchIDs,
		Fingerprint: run.Fingerprint,
		Settings:    string(settings),
		Summary:     string(summary),
		Result:      string(record.Result),
		EventsCSV:   string(record.Events),
	})
	if err != nil {
		return store.Run{}, run, err
	}
	return reserved, describe(reserved, previous.ID, run.Changes), nil
}
