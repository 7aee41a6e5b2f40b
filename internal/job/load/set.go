package load

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/gamma/internal/db/store"
	"example.com/gamma/internal/evidence"
)

// Set loads another's batches whole, in one transaction, under new numbers in their own order. One
// that the dataset already holds, row for row, is left alone.
func Set(ctx context.Context, db *store.Store, set *evidence.Set) ([]Outcome, error) {
	if set.Events != nil {
		return nil, errors.New("the bundle holds an event table, which is never loaded; " +
			"give it to estimate with --data")
	}
	if len(set.Batches) == 0 {
		return nil, errors.New("the bundle holds no data to load: its study only quotes figures")
	}
	set = set.Traced()
	batches := slices.SortedFunc(slices.Values(set.Batches), func(a, b evidence.Batch) int {
		return cmp.Compare(a.ID, b.ID)
	})
	return together(ctx, db, len(batches), func(tx *transaction, i int) (Outcome, error) {
		return tx.loadBatch(ctx, set, batches[i])
	})
}

func (tx *transaction) loadBatch(ctx context.Context, set *evidence.Set, b evidence.Batch) (Outcome, error) {
	if !slices.Contains(evidence.Kinds(), b.Kind) {
		return Outcome{}, fmt.Errorf("there is no kind of data called %.60q", b.Kind)
	}
	under := func(id int) *evidence.Records {
		records := &evidence.Records{}
		records.Copy(&set.Records, b.Kind, func(at evidence.Origin) (evidence.Origin, bool) {
			return evidence.Origin{Batch: id, Line: at.Line}, at.Batch == b.ID
		})
		return records
	}
	for _, held := range tx.before {
		if held.Kind != b.Kind || held.SHA256 != b.SHA256 || held.Rows != b.Rows {
			continue
		}
		// A file's hash is only the sender's word, so the rows themselves are compared.
		stored, err := tx.Read(ctx, []evidence.Batch{held})
		if err != nil {
			return Outcome{}, err
		}
		if stored.Digest(b.Kind) == under(held.ID).Digest(b.Kind) {
			return Outcome{Batch: held, Status: "unchanged"}, nil
		}
	}
	if err := checkMixing(tx.before, b); err != nil {
		return Outcome{}, err
	}
	id, err := tx.NextBatch(ctx)
	if err != nil {
		return Outcome{}, err
	}
	if err := tx.Copy(ctx, b.Kind, under(id)); err != nil {
		return Outcome{}, err
	}
	b.ID = id
	b.Warnings = append([]string{}, b.Warnings...)
	var rejected []evidence.Rejected // a bundle counts them, but does not hold them
	for range min(max(b.Rejected, 0), 100_000) {
		rejected = append(rejected, evidence.Rejected{Reason: "left out before the bundle was made", Cells: []string{}})
	}
	return Outcome{Batch: b, Status: "loaded"}, tx.Add(ctx, b, rejected)
}
