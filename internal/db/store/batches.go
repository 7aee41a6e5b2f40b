package store

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/jackc/pgx/v5"

	"example.com/gamma/internal/evidence"
)

const schemaWithWarningDetails = 4

// Batches returns every batch of the dataset, retracted ones too, oldest first.
func (s *Store) Batches(ctx context.Context) ([]evidence.Batch, error) {
	return s.batchesIn(ctx, s.dataset)
}

func (s *Store) batchesIn(ctx context.Context, dataset string) ([]evidence.Batch, error) {
	details := "warning_details"
	if s.schema < schemaWithWarningDetails {
		details = "NULL::json AS warning_details"
	}
	return queryAll(ctx, s, pgx.RowToStructByName[evidence.Batch], `
		SELECT b.id, kind, name, sha256, sheet, code, options, simulation, row_count AS rows, warnings, loaded_at,
		       retracted_at, coalesce(r.reason, '') AS retraction, `+details+`,
		       (SELECT count(*) FROM gamma.rejected_rows WHERE batch = b.id) AS rejected
		FROM gamma.batches b LEFT JOIN gamma.retractions r ON r.batch = b.id
		WHERE dataset = $1 ORDER BY b.id`, dataset)
}

// Active returns the batches of those kinds that have not been retracted.
func (s *Store) Active(ctx context.Context, kinds []evidence.Kind) ([]evidence.Batch, error) {
	batches, err := s.Batches(ctx)
	return slices.DeleteFunc(batches, func(b evidence.Batch) bool {
		return b.RetractedAt != nil || !slices.Contains(kinds, b.Kind)
	}), err
}

// Batch returns one batch of the dataset.
func (s *Store) Batch(ctx context.Context, id int) (evidence.Batch, error) {
	batches, err := s.Batches(ctx)
	if err != nil {
		return evidence.Batch{}, err
	}
	i := slices.IndexFunc(batches, func(b evidence.Batch) bool { return b.ID == id })
	if i < 0 {
		return evidence.Batch{}, s.noSuchBatch(id)
	}
	return batches[i], nil
}

func (s *Store) noSuchBatch(id int) error {
	return fmt.Errorf("dataset %q has no batch %d; \"ingest batches\" lists its batches", s.dataset, id)
}

// Datasets returns the name of every dataset that has a batch.
func (s *Store) Datasets(ctx context.Context) ([]string, error) {
	return queryAll(ctx, s, pgx.RowTo[string], `SELECT DISTINCT dataset FROM gamma.batches ORDER BY 1`)
}

// Rejected returns the rows that were left out of a batch.
func (s *Store) Rejected(ctx context.Context, batch int) ([]evidence.Rejected, error) {
	const query = `SELECT line, reason, cells FROM gamma.rejected_rows WHERE batch = $1 ORDER BY line`
	return queryAll(ctx, s, pgx.RowToStructByPos[evidence.Rejected], query, batch)
}

// Load is a transaction that changes the dataset.
type Load struct{ *Store }

// Load runs change in one transaction. Loads of a dataset take turns, so its batch numbers are in
// the order of their commits.
func (s *Store) Load(ctx context.Context, change func(*Load) error) error {
	if err := s.CheckLoading(ctx); err != nil {
		return err
	}
	return s.transact(ctx, func() error {
		// A load must be one transaction, and the server sees it as idle whenever a file is being parsed.
		if _, err := s.conn.Exec(ctx, `SET LOCAL idle_in_transaction_session_timeout = 0`); err != nil {
			return err
		}
		_, err := s.conn.Exec(ctx, `SELECT pg_advisory_xact_lock($1, hashtext($2))`, datasetLock, s.dataset)
		if err != nil {
			return err
		}
		return change(&Load{Store: s})
	})
}

// NextBatch reserves a batch number, so that records can be copied before [Load.Add] records the batch itself.
func (l *Load) NextBatch(ctx context.Context) (id int, err error) {
	err = l.conn.QueryRow(ctx, `SELECT nextval(pg_get_serial_sequence('gamma.batches', 'id'))`).Scan(&id)
	return id, err
}

// Add records a batch whose rows have been copied.
func (l *Load) Add(ctx context.Context, b evidence.Batch, rejected []evidence.Rejected) error {
	row := map[string]any{
		"id":         b.ID,
		"dataset":    l.dataset,
		"kind":       b.Kind,
		"name":       b.Name,
		"sha256":     b.SHA256,
		"sheet":      b.Sheet,
		"code":       b.Code,
		"options":    b.Options,
		"simulation": b.Simulation,
		"row_count":  b.Rows,
		"warnings":   b.Warnings,
	}
	if l.schema >= schemaWithWarningDetails {
		row["warning_details"] = b.WarningDetails
	}
	err := l.copyRow(ctx, "batches", row)
	if err != nil || len(rejected) == 0 {
		return err
	}
	columns := []string{"batch", "line", "reason", "cells"}
	return l.copyRows(ctx, "rejected_rows", columns, len(rejected), func(i int) ([]any, error) {
		return []any{b.ID, rejected[i].Line, rejected[i].Reason, rejected[i].Cells}, nil
	})
}

// copyRow adds one row to a table. The row's keys are the names of columns.
func (l *Load) copyRow(ctx context.Context, table string, row map[string]any) error {
	columns := slices.Sorted(maps.Keys(row))
	var values []any
	for _, name := range columns {
		values = append(values, row[name])
	}
	return l.copyRows(ctx, table, columns, 1, func(int) ([]any, error) { return values, nil })
}

// Retract withdraws a batch from later runs. Its rows stay, for the runs that used them.
func (l *Load) Retract(ctx context.Context, id int, reason string) error {
	var exists bool
	const find = `SELECT EXISTS (SELECT FROM gamma.batches WHERE id = $1::bigint AND dataset = $2)`
	if err := l.conn.QueryRow(ctx, find, id, l.dataset).Scan(&exists); err != nil {
		return err
	}
	if !exists {
		return l.noSuchBatch(id)
	}
	const insert = `INSERT INTO gamma.retractions (batch, reason) VALUES ($1, $2) ON CONFLICT DO NOTHING`
	_, err := l.conn.Exec(ctx, insert, id, reason)
	return err
}

// IndexCodes returns the names of the indices in the dataset's active batches.
func (l *Load) IndexCodes(ctx context.Context) ([]string, error) {
	rows, _ := l.conn.Query(ctx, `
		SELECT DISTINCT i.code FROM gamma.index_levels i JOIN gamma.batches b ON b.id = i.batch
		WHERE b.dataset = $1 AND i.code <> '' AND b.id NOT IN (SELECT batch FROM gamma.retractions) ORDER BY 1`, l.dataset)
	return pgx.CollectRows(rows, pgx.RowTo[string])
}

// Currencies returns the currencies that have exchange rates in the dataset's active batches.
func (s *Store) Currencies(ctx context.Context) ([]string, error) {
	if s.schema < evidence.ExchangeRates.Definition().Migration {
		return nil, nil
	}
	return queryAll(ctx, s, pgx.RowTo[string], `
		SELECT DISTINCT r.currency FROM gamma.exchange_rates r JOIN gamma.batches b ON b.id = r.batch
		WHERE b.dataset = $1 AND b.id NOT IN (SELECT batch FROM gamma.retractions) ORDER BY 1`, s.dataset)
}
