package store

import (
	"context"

	"github.com/jackc/pgx/v5"
)

const schemaWithConfirmedReadings = 6

// Confirmation records that a batch's rows are exactly those that reading its file gives. Reading is a hash of the
// program and the settings that the file was read with.
type Confirmation struct {
	Batch   int
	Reading string
}

// Confirmed returns those of the candidates that have been recorded.
func (s *Store) Confirmed(ctx context.Context, candidates []Confirmation) ([]Confirmation, error) {
	if s.schema < schemaWithConfirmedReadings || len(candidates) == 0 {
		return nil, nil
	}
	batches, readings := columnsOfConfirmations(candidates)
	return queryAll(ctx, s, pgx.RowToStructByPos[Confirmation], `
		SELECT batch, reading FROM gamma.confirmed_readings
		JOIN unnest($1::integer[], $2::text[]) AS candidates (batch, reading) USING (batch, reading)`, batches, readings)
}

// Confirm records the confirmations, unless the schema is too old to hold them.
func (l *Load) Confirm(ctx context.Context, confirmations []Confirmation) error {
	if l.schema < schemaWithConfirmedReadings || len(confirmations) == 0 {
		return nil
	}
	batches, readings := columnsOfConfirmations(confirmations)
	_, err := l.conn.Exec(ctx, `
		INSERT INTO gamma.confirmed_readings (batch, reading)
		SELECT * FROM unnest($1::integer[], $2::text[]) ON CONFLICT DO NOTHING`, batches, readings)
	return err
}

func columnsOfConfirmations(confirmations []Confirmation) (batches []int, readings []string) {
	for _, c := range confirmations {
		batches = append(batches, c.Batch)
		readings = append(readings, c.Reading)
	}
	return batches, readings
}
