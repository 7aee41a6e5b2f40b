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

// comparison is the result of comparing a stored batch with its file as now read. The same bytes can be read
// differently after a change of release, file name, exchange rates or skip_bad_rows.
type comparison int

const (
	notCompared comparison = iota
	rowsDiffer             // or the file is now refused
	descriptionsDiffer
	identical
)

// buildID distinguishes this executable from any other, even one of the same version.
var buildID = sync.OnceValue(func() string {
	program, _ := os.Executable() // after an error, Stat fails too
	info, err := os.Stat(program)
	if err != nil {
		return time.Now().String() // so no earlier confirmation is trusted
	}
	return fmt.Sprint(release.Version(), " ", info.Size(), " ", info.ModTime().UnixNano())
})

// readingKey hashes everything that affects how a file is read, except the content and options that its batch records.
func (k *kindLoad) readingKey(job hashedJob) string {
	currencies := slices.Sorted(slices.Values(k.convertible))
	name := filepath.Base(job.File.Name)
	described := fmt.Appendf(nil, "%q %q %q %t %q", buildID(), job.path, name, job.Options.SkipBadRows, currencies)
	return fmt.Sprintf("%.16x", sha256.Sum256(described))
}

// compareReadings compares each job's file with its candidate batch, if it has one. It does not parse a file that an
// earlier load confirmed under the same reading key.
func (k *kindLoad) compareReadings(ctx context.Context, candidates []evidence.Batch) ([]comparison, error) {
	comparisons, err := k.confirmedComparisons(ctx, candidates)
	if err != nil {
		return nil, err
	}
	var unconfirmed, ids []int
	for i, b := range candidates {
		if b.ID != 0 && comparisons[i] == notCompared {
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
		comparisons[i] = rowsDiffer
		if err == nil && parsed[b.ID] == stored[b.ID] {
			comparisons[i] = compareDescriptions(file.Batch, b)
		}
	})
	convertible := slices.Concat(k.convertible, slices.Concat(currencies...))
	slices.Sort(convertible)
	k.convertible = slices.Compact(convertible)
	return comparisons, err
}

func compareDescriptions(parsed, stored evidence.Batch) comparison {
	switch {
	case parsed.Rejected != stored.Rejected || parsed.Simulation != stored.Simulation:
		return rowsDiffer
	case parsed.Rows != stored.Rows || parsed.Code != stored.Code || !slices.Equal(parsed.Warnings, stored.Warnings):
		return descriptionsDiffer
	}
	return identical
}

// usesConfirmations is false for exchange rates, which a load must parse to learn their currencies.
func (k *kindLoad) usesConfirmations() bool { return k.kind != evidence.ExchangeRates }

// confirmedComparisons marks the candidates that an earlier load found to be identical to their files.
func (k *kindLoad) confirmedComparisons(ctx context.Context, candidates []evidence.Batch) ([]comparison, error) {
	comparisons := make([]comparison, len(candidates))
	if !k.usesConfirmations() {
		return comparisons, nil
	}
	wanted := make([]store.Confirmation, len(candidates))
	for i, b := range candidates {
		wanted[i] = store.Confirmation{Batch: b.ID, Reading: k.readingKey(k.jobs[i])}
	}
	found, err := k.db.Confirmed(ctx, wanted)
	for _, c := range found {
		k.confirmed[c] = true
	}
	for i, c := range wanted {
		if k.confirmed[c] {
			comparisons[i] = identical
		}
	}
	return comparisons, err
}

// confirmReadings records which batches are now known to be identical to their files.
func (k *kindLoad) confirmReadings(ctx context.Context) error {
	if k.tx == nil || !k.usesConfirmations() {
		return nil
	}
	var confirmations []store.Confirmation
	for i, file := range k.files {
		c := store.Confirmation{Batch: file.ID, Reading: k.readingKey(k.jobs[i])}
		if k.comparisons[i] == identical && !k.confirmed[c] {
			confirmations = append(confirmations, c)
		}
	}
	return k.tx.Confirm(ctx, confirmations)
}

// warnOfOldReadings warns of unchanged files whose stored rows differ from the rows that reading them now gives.
func (k *kindLoad) warnOfOldReadings() {
	var stale []outcome.File
	for i, file := range k.files {
		if k.comparisons[i] == rowsDiffer {
			file.Name = k.jobs[i].batch.Name
			stale = append(stale, file)
		}
	}
	if stale == nil {
		return
	}
	otherFiles := ""
	if len(stale) > 1 {
		otherFiles = fmt.Sprintf(", as it does for %d more of the files of %s", len(stale)-1, k.kind)
	}
	remedy := `"ingest dir --sync" reads the folder afresh`
	if k.folder == nil {
		remedy = fmt.Sprintf(`to read the file afresh, run "ingest retract %d" and load it again`, stale[0].ID)
	}
	k.result.Warnings = append(k.result.Warnings, warning.New(warning.OldReading,
		warning.Text("file", stale[0].Name),
		warning.Count("batch", stale[0].ID),
		warning.Text("others", otherFiles),
		warning.Text("remedy", remedy),
	))
}
