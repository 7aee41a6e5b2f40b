package job

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/support/atomicfs"
	"example.com/gamma/warning"
)

// upToDate reports whether a run would leave all as it is, and if so gives the id of the one that stands.
// Where the data and settings are not the reason for a run, it says what is.
func (j Report) upToDate(ctx context.Context, db *store.Store, fingerprint string) (id int, current bool, err error) {
	published, intact := readManifest(atomicfs.Resolve(j.Folder))
	last := published.Fingerprint
	isRecorded := published.ID == 0
	if db != nil {
		runs, err := db.Runs(ctx)
		if err != nil {
			return 0, false, err
		}
		runs = slices.DeleteFunc(runs, func(r store.Run) bool { return r.Study != j.Settings.Name })
		if len(runs) == 0 {
			return 0, false, nil
		}
		last = runs[0].Fingerprint
		isRecorded = slices.ContainsFunc(runs, func(r store.Run) bool {
			return r.ID == published.ID && r.CreatedAt.Equal(published.CreatedAt)
		})
	}
	if last != fingerprint || j.Strict && intact && !published.PassesStrict {
		return 0, false, nil
	}
	var fault string
	switch {
	case !intact:
		fault = filepath.Join(j.Folder, runFile) + " is missing or altered"
	case published.Fingerprint != fingerprint || !isRecorded:
		fault = j.Folder + " holds the report of another run"
	default:
		fault = j.damage(published)
	}
	if fault != "" {
		j.Warn(warning.New(warning.StaleReport, warning.Text("cause", fault)))
	}
	return published.ID, fault == "", nil
}

// damage names a wanted file that is not as the published run wrote it, or is "".
func (j Report) damage(published manifest) string {
	for _, name := range published.Files {
		if path := filepath.Join(j.Folder, name); atomicfs.Sum(path) != published.SHA256[name] {
			return path + " is missing or altered"
		}
	}
	if j.Bundle == "" {
		return ""
	}
	if published.BundleSHA256 == "" || atomicfs.Sum(filepath.Clean(j.Bundle)) != published.BundleSHA256 {
		return fmt.Sprintf("%s is missing, or is not the bundle of the report in %s", j.Bundle, j.Folder)
	}
	return ""
}

// warnOfRecovery says what became of a run that was killed.
func (j Report) warnOfRecovery(found atomicfs.Recovery) {
	folder := warning.Text("folder", j.Folder)
	switch found {
	case atomicfs.Discarded:
		j.Warn(warning.New(warning.RunDiscarded, folder))
	case atomicfs.Finished:
		j.Warn(warning.New(warning.RunFinished, folder))
	}
}
