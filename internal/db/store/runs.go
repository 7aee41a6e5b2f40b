package store

import (
	"cmp"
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
	return queryAll(ctx, s, pgx.RowToStructByPos[Run], query, s.dataset)
}

// Run returns a run of any dataset.
func (s *Store) Run(ctx context.Context, id int) (Run, error) {
	const query = `SELECT ` + runColumns + `, settings::text, result::text, events_csv
		FROM gamma.runs WHERE id = $1::bigint`
	runs, err := queryAll(ctx, s, pgx.RowToStructByPos[Run], query, id)
	if err != nil {
		return Run{}, err
	}
	if len(runs) == 0 {
		return Run{}, fmt.Errorf("there is no run %d; \"estimate runs\" lists the runs", id)
	}
	return runs[0], nil
}

// BatchesOf returns the batches that a run used, even those that have since been retracted.
func (s *Store) BatchesOf(ctx context.Context, run Run) ([]evidence.Batch, error) {
	isUsed := map[int]bool{}
	for _, id := range run.Batches {
		isUsed[id] = true
	}
	batches, err := s.batchesIn(ctx, run.Dataset)
	return slices.DeleteFunc(batches, func(b evidence.Batch) bool { return !isUsed[b.ID] }), err
}

// errReserved rolls back the transaction of ReserveRun.
var errReserved = errors.New("the run's number is reserved")

// ReserveRun gives a run of the dataset its number and time, which its report shows, without recording it.
// No transaction stays open while the report is written.
//
// It inserts an empty run and rolls that back. A sequence never gives a number twice, and unlike nextval this
// needs no right but INSERT.
func (s *Store) ReserveRun(ctx context.Context, r Run) (Run, error) {
	const insert = `
		INSERT INTO gamma.runs (dataset, study, version, seed, batches, fingerprint, settings, summary, result, events_csv)
		VALUES ('', '', '', '', '{}', '', '{}', '{}', '{}', '')
		RETURNING id, created_at`
	err := s.transact(ctx, func() error {
		return cmp.Or(s.conn.QueryRow(ctx, insert).Scan(&r.ID, &r.CreatedAt), errReserved)
	})
	if !errors.Is(err, errReserved) {
		return Run{}, err
	}
	r.Dataset = s.dataset
	return r, nil
}

// RecordRun records a run that [Store.ReserveRun] returned, in one statement. Cancelling does not interrupt it,
// since the outcome would be unknown.
func (s *Store) RecordRun(ctx context.Context, r Run) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Minute)
	defer cancel()
	if err := s.ensureConnection(ctx); err != nil {
		return err
	}
	const insert = `
		INSERT INTO gamma.runs (
			id, created_at, dataset, study, version, seed, batches, fingerprint, settings, summary, result, events_csv)
		OVERRIDING SYSTEM VALUE
		VALUES ($1, $2, $3, $4, $5, $6, coalesce($7::integer[], '{}'), $8, $9::text::json, $10::text::json, $11::text::json, $12)`
	_, err := s.conn.Exec(ctx, insert,
		r.ID, r.CreatedAt, r.Dataset, r.Study, r.Version, r.Seed, r.Batches, r.Fingerprint,
		r.Settings, r.Summary, r.Result, r.EventsCSV)
	return err
}
