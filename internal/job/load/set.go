package load

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/input/outcome"
)

// Set loads a bundle's batches in one transaction, in their original order but under new numbers. It skips a batch
// whose rows the dataset already holds.
func Set(ctx context.Context, db *store.Store, set *evidence.Set) ([]outcome.File, error) {
	if set.Events != nil {
		return nil, errors.New("the bundle holds an event table, which is never loaded; " +
			"give it to estimate with --data")
	}
	if len(set.Batches) == 0 {
		return nil, errors.New("the bundle holds no data to load: its study only quotes figures")
	}
	set = set.WithAllRows()
	batches := slices.SortedFunc(slices.Values(set.Batches), func(a, b evidence.Batch) int {
		return cmp.Compare(a.ID, b.ID)
	})
	var files []outcome.File
	err := db.Load(ctx, func(tx *store.Load) error {
		active, err := tx.Active(ctx, evidence.Kinds())
		if err != nil {
			return err
		}
		existing := indexByContent(active)
		marketSource := marketSourceOf(active)
		records := set.ByBatch()
		for _, b := range batches {
			file, err := loadBatch(ctx, tx, b, cmp.Or(records[b.ID], &evidence.Records{}), existing, marketSource)
			if err != nil {
				return err
			}
			files = append(files, file)
		}
		return checkDataset(ctx, tx)
	})
	return files, err
}

func loadBatch(
	ctx context.Context,
	tx *store.Load,
	b evidence.Batch,
	records *evidence.Records,
	existing contentIndex,
	marketSource marketSource,
) (outcome.File, error) {
	if !slices.Contains(evidence.Kinds(), b.Kind) {
		return outcome.File{}, fmt.Errorf("there is no kind of data called %.60q", b.Kind)
	}
	for _, same := range existing[contentOf(b)] {
		// A bundle could state any hash for a file, so the rows themselves are compared.
		stored, err := tx.Read(ctx, []evidence.Batch{same})
		if err != nil {
			return outcome.File{}, err
		}
		if stored.Digest(b.Kind) == records.Digest(b.Kind) {
			return outcome.File{Batch: same, Status: outcome.Unchanged}, nil
		}
	}
	if err := marketSource.checkCompatible(b); err != nil {
		return outcome.File{}, err
	}
	id, err := tx.NextBatch(ctx)
	if err != nil {
		return outcome.File{}, err
	}
	renumbered := &evidence.Records{}
	renumbered.Copy(records, b.Kind, func(at evidence.Origin) (evidence.Origin, bool) {
		return evidence.Origin{Batch: id, Line: at.Line}, true
	})
	if err := tx.Copy(ctx, b.Kind, renumbered); err != nil {
		return outcome.File{}, err
	}
	b.ID = id
	b.Warnings = append([]string{}, b.Warnings...)
	// A bundle has only a count of rejected rows, so placeholders are stored. The limit guards against a false count.
	const maxPlaceholders = 100_000
	var rejected []evidence.Rejected
	for range min(max(b.Rejected, 0), maxPlaceholders) {
		rejected = append(rejected, evidence.Rejected{Reason: "left out before the bundle was made", Cells: []string{}})
	}
	return outcome.File{Batch: b, Status: outcome.Loaded}, tx.Add(ctx, b, rejected)
}
