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
	rows, _ := s.conn.Query(
		ctx,
		`SELECT `+runColumns+`, '', '', '' FROM gamma.runs WHERE dataset = $1 ORDER BY id DESC`,
		s.dataset,
	)
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Run])
}

// Run returns a run of any dataset.
func (s *Store) Run(ctx context.Context, id int) (Run, error) {
	rows, _ := s.conn.Query(
		ctx,
		`SELECT `+runColumns+`, settings::text, result::text, events_csv FROM gamma.runs WHERE id = $1::bigint`,
		id,
	)
	run, err := pgx.CollectOneRow(rows, pgx.RowToStructByPos[Run])
	if errors.Is(err, pgx.ErrNoRows) {
		err = fmt.Errorf("there is no run %d; \"estimate runs\" lists them", id)
	}
	return run, err
}

// BatchesOf returns the batches that a run used, whatever has become of them since.
func (s *Store) BatchesOf(ctx context.Context, run Run) ([]evidence.Batch, error) {
	batches, err := (&Store{conn: s.conn, dataset: run.Dataset}).Batches(ctx)
	return slices.DeleteFunc(batches, func(b evidence.Batch) bool { return !slices.Contains(run.Batches, b.ID) }), err
}

// AddRun records a run of the dataset, and passes it with its number and time to prepare. The
// record is kept only if prepare succeeds.
func (s *Store) AddRun(ctx context.Context, r Run, prepare func(Run) error) error {
	return pgx.BeginFunc(ctx, s.conn, func(tx pgx.Tx) error {
		r.Dataset = s.dataset
		const insert = `
			INSERT INTO gamma.runs (dataset, study, version, seed, batches, fingerprint, settings, summary, result, events_csv)
			VALUES ($1, $2, $3, $4, coalesce($5::integer[], '{}'), $6, $7::text::json, $8::text::json, $9::text::json, $10)
			RETURNING id, created_at`
		row := tx.QueryRow(ctx, insert,
			r.Dataset, r.Study, r.Version, r.Seed, r.Batches, r.Fingerprint, r.Settings, r.Summary, r.Result, r.EventsCSV)
		err := row.Scan(&r.ID, &r.CreatedAt)
		if err != nil {
			return err
		}
		return prepare(r)
	})
}
