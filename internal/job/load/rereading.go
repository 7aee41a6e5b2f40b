package load

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/outcome"
	"example.com/gamma/internal/release"
	"example.com/gamma/internal/support/parallel"
	"example.com/gamma/warning"
)

// agreement is how far a batch holds what reading its file now gives. Equal bytes are not enough: another release,
// file name, set of exchange rates or skip_bad_rows may read them differently.
type agreement int

const (
	notCompared agreement = iota
	otherRows             // or the file is now refused
	otherWarnings
	identical
)

// thisBuild tells this program from any other, even one of the same version.
var thisBuild = sync.OnceValue(func() string {
	program, _ := os.Executable() // without it, Stat fails
	info, err := os.Stat(program)
	if err != nil {
		return time.Now().String() // so no earlier confirmation is trusted
	}
	return fmt.Sprint(release.Version(), " ", info.Size(), " ", info.ModTime().UnixNano())
})

// readingOf identifies all that decides how a file is read, other than the content and options that its batch records.
func (k *kindLoad) readingOf(job hashedJob) string {
	currencies := slices.Sorted(slices.Values(k.convertible))
	name := filepath.Base(job.File.Name)
	described := fmt.Appendf(nil, "%q %q %q %t %q", thisBuild(), job.path, name, job.Options.SkipBadRows, currencies)
	return fmt.Sprintf("%.16x", sha256.Sum256(described))
}

// compareReadings compares each job's file with its candidate batch, if it has one. It parses only the files for which
// no earlier load has confirmed that reading.
func (k *kindLoad) compareReadings(ctx context.Context, candidates []evidence.Batch) ([]agreement, error) {
	agreements, err := k.confirmedAgreements(ctx, candidates)
	if err != nil {
		return nil, err
	}
	var unconfirmed, ids []int
	for i, b := range candidates {
		if b.ID != 0 && agreements[i] == notCompared {
			unconfirmed = append(unconfirmed, i)
			ids = append(ids, b.ID)
		}
	}
	stored := evidence.Checksums{}
	err = k.db.Scan(ctx, k.kind, ids)(func(records *evidence.Records) { stored.Add(k.kind, records) })
	if err != nil {
		return nil, err
	}
	currencies := make([][]string, len(unconfirmed))
	err = parallel.For(ctx, len(unconfirmed), func(n int) {
		i := unconfirmed[n]
		b := candidates[i]
		parsed := evidence.Checksums{}
		file, err := k.jobs[i].read(b.ID, k.convertible, func(records *evidence.Records) error {
			parsed.Add(k.kind, records)
			currencies[n] = withCurrencies(currencies[n], records.ExchangeRates)
			return ctx.Err()
		})
		agreements[i] = otherRows
		if err == nil && parsed[b.ID] == stored[b.ID] {
			agreements[i] = compareDescriptions(file.Batch, b)
		}
	})
	k.convertible = slices.Compact(slices.Sorted(slices.Values(slices.Concat(append(currencies, k.convertible)...))))
	return agreements, err
}

func compareDescriptions(parsed, stored evidence.Batch) agreement {
	switch {
	case parsed.Rejected != stored.Rejected || parsed.Simulation != stored.Simulation:
		return otherRows
	case parsed.Rows != stored.Rows || parsed.Code != stored.Code || !slices.Equal(parsed.Warnings, stored.Warnings):
		return otherWarnings
	}
	return identical
}

// usesConfirmations is false for exchange rates, which a load must parse to learn their currencies.
func (k *kindLoad) usesConfirmations() bool { return k.kind != evidence.ExchangeRates }

// confirmedAgreements marks the candidates that an earlier load found to be identical to their files.
func (k *kindLoad) confirmedAgreements(ctx context.Context, candidates []evidence.Batch) ([]agreement, error) {
	agreements := make([]agreement, len(candidates))
	if !k.usesConfirmations() {
		return agreements, nil
	}
	wanted := make([]store.Confirmation, len(candidates))
	for i, b := range candidates {
		wanted[i] = store.Confirmation{Batch: b.ID, Reading: k.readingOf(k.jobs[i])}
	}
	found, err := k.db.Confirmed(ctx, wanted)
	for _, c := range found {
		k.confirmed[c] = true
	}
	for i, c := range wanted {
		if k.confirmed[c] {
			agreements[i] = identical
		}
	}
	return agreements, err
}

// confirmReadings records which batches are now known to be identical to their files.
func (k *kindLoad) confirmReadings(ctx context.Context) error {
	if k.tx == nil || !k.usesConfirmations() {
		return nil
	}
	var confirmations []store.Confirmation
	for i, file := range k.files {
		c := store.Confirmation{Batch: file.ID, Reading: k.readingOf(k.jobs[i])}
		if k.agreements[i] == identical && !k.confirmed[c] {
			confirmations = append(confirmations, c)
		}
	}
	return k.tx.Confirm(ctx, confirmations)
}

// warnOfOldReadings names the unchanged files whose rows, as they stay in force, are not those that they now give.
func (k *kindLoad) warnOfOldReadings() {
	var stale []outcome.File
	for i, file := range k.files {
		if k.agreements[i] == otherRows {
			file.Name = k.jobs[i].batch.Name
			stale = append(stale, file)
		}
	}
	if stale == nil {
		return
	}
	others := ""
	if len(stale) > 1 {
		others = fmt.Sprintf(", as it does for %d more of the files of %s", len(stale)-1, k.kind)
	}
	remedy := `"ingest dir --sync" reads the folder afresh`
	if k.folder == nil {
		remedy = fmt.Sprintf(`to read the file afresh, run "ingest retract %d" and load it again`, stale[0].ID)
	}
	k.result.Warnings = append(k.result.Warnings, warning.New(warning.OldReading,
		warning.Text("file", stale[0].Name),
		warning.Count("batch", stale[0].ID),
		warning.Text("others", others),
		warning.Text("remedy", remedy),
	))
}
