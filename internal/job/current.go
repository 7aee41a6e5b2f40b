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

// upToDate reports whether a new run would change nothing, and returns the id of the published run. If the data and
// settings are unchanged but the published files are not as they were written, it warns of the cause.
func (j Report) upToDate(ctx context.Context, db *store.Store, fingerprint string) (id int, isCurrent bool, err error) {
	published, intact := readManifest(atomicfs.Resolve(j.Folder))
	lastFingerprint := published.Fingerprint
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
		lastFingerprint = runs[0].Fingerprint
		isRecorded = slices.ContainsFunc(runs, func(r store.Run) bool {
			return r.ID == published.ID && r.CreatedAt.Equal(published.CreatedAt)
		})
	}
	wouldFailStrict := j.Strict && intact && !published.PassesStrict
	if lastFingerprint != fingerprint || wouldFailStrict {
		return 0, false, nil
	}
	var cause string
	switch {
	case !intact:
		cause = filepath.Join(j.Folder, runFile) + " is missing or altered"
	case published.Fingerprint != fingerprint || !isRecorded:
		cause = j.Folder + " holds the report of another run"
	default:
		cause = j.alteredFile(published)
	}
	if cause != "" {
		j.Warn(warning.New(warning.StaleReport, warning.Text("cause", cause)))
	}
	return published.ID, cause == "", nil
}

// alteredFile describes the first output file that differs from what the published run wrote. It returns "" if there is
// none.
func (j Report) alteredFile(published manifest) string {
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

// warnOfRecovery says whether an earlier run, which was killed, has been discarded or completed.
func (j Report) warnOfRecovery(found atomicfs.Recovery) {
	folder := warning.Text("folder", j.Folder)
	switch found {
	case atomicfs.Discarded:
		j.Warn(warning.New(warning.RunDiscarded, folder))
	case atomicfs.Finished:
		j.Warn(warning.New(warning.RunFinished, folder))
	}
}
