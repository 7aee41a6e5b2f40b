package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"example.com/gamma/internal/evidence"
)

// Run is the record of one report. Settings, Summary and Result are JSON documents.
type Run struct {
	ID          int
	Dataset     string
	Study       string
	Version     string
	Seed        string
	Batches     []int
	Fingerprint string
	CreatedAt   time.Time
	Summary     string

	// These are left empty in a list of runs.
	Settings, Result, EventsCSV string
}

const runColumns = `id, dataset, study, version, seed, batches, fingerprint, created_at, summary::text`

// Runs lists the dataset's runs, newest first.
func (s *Store) Runs(ctx context.Context) ([]Run, error) {
	const query = `SELECT ` + runColumns + `, '', '', '' FROM gamma.runs WHERE dataset = $1 ORDER BY id DESC`
	rows, _ := s.conn.Query(ctx, query, s.dataset)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Run])
}

// Run returns a run of any dataset.
func (s *Store) Run(ctx context.Context, id int) (Run, error) {
	const query = `SELECT ` + runColumns + `, settings::text, result::text, events_csv
		FROM gamma.runs WHERE id = $1::bigint`
	rows, _ := s.conn.Query(ctx, query, id)
	run, err := pgx.CollectOneRow(rows, pgx.RowToStructByPos[Run])
	if errors.Is(err, pgx.ErrNoRows) {
		err = fmt.Errorf("there is no run %d; \"estimate runs\" lists them", id)
	}
	return run, err
}

// BatchesOf returns the batches that a run used, whatever has become of them since.
func (s *Store) BatchesOf(ctx context.Context, run Run) ([]evidence.Batch, error) {
	batches, err := (&Store{conn: s.conn, dataset: run.Dataset, schema: s.schema}).Batches(ctx)
	return slices.DeleteFunc(batches, func(b evidence.Batch) bool { return !slices.Contains(run.Batches, b.ID) }), err
}

// PendingRun is a run that has its number and time, but is not yet on record.
type PendingRun struct {
	Run
	tx pgx.Tx
}

// BeginRun starts to record a run of the dataset. The caller must Close it.
func (s *Store) BeginRun(ctx context.Context, r Run) (*PendingRun, error) {
	tx, err := s.conn.Begin(ctx)
	if err != nil {
		return nil, err
	}
	r.Dataset = s.dataset
	pending := &PendingRun{Run: r, tx: tx}
	const insert = `
		INSERT INTO gamma.runs (dataset, study, version, seed, batches, fingerprint, settings, summary, result, events_csv)
		VALUES ($1, $2, $3, $4, coalesce($5::integer[], '{}'), $6, $7::text::json, $8::text::json, $9::text::json, $10)
		RETURNING id, created_at`
	row := tx.QueryRow(ctx, insert,
		r.Dataset, r.Study, r.Version, r.Seed, r.Batches, r.Fingerprint, r.Settings, r.Summary, r.Result, r.EventsCSV)
	if err := row.Scan(&pending.ID, &pending.CreatedAt); err != nil {
		pending.Close(ctx)
		return nil, err
	}
	return pending, nil
}

// Commit puts the run on record. Cancelling does not interrupt it, since the outcome would be unknown.
func (p *PendingRun) Commit(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Minute)
	defer cancel()
	return p.tx.Commit(ctx)
}

// Close discards the run, unless it is committed.
func (p *PendingRun) Close(ctx context.Context) {
	_ = p.tx.Rollback(ctx) // if it fails, the connection's end discards it
}
