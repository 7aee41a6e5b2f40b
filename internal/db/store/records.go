package store

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/internal/evidence/frame"
	"example.com/gamma/market"
)

// These let pgx read and write a frame's current row in place.
type (
	date   market.Date
	number float64 // NULL is NaN
)

func (d *date) DateValue() (pgtype.Date, error) {
	return pgtype.Date{Time: market.Date(*d).Time(), Valid: true}, nil
}

func (d *date) ScanDate(v pgtype.Date) error {
	*d = date(dateOf(v.Time))
	return nil
}

func (n *number) Float64Value() (pgtype.Float8, error) {
	return pgtype.Float8{Float64: float64(*n), Valid: !math.IsNaN(float64(*n))}, nil
}

func (n *number) ScanFloat64(v pgtype.Float8) error {
	*n = number(v.Float64)
	if !v.Valid {
		*n = number(math.NaN())
	}
	return nil
}

func fieldPointers(f frame.Frame) []any {
	values := make([]any, len(f.Columns))
	for i, c := range f.Columns {
		switch {
		case c.Text != nil:
			values[i] = c.Text
		case c.Whole != nil:
			values[i] = c.Whole
		case c.Flag != nil:
			values[i] = c.Flag
		case c.Date != nil:
			values[i] = (*date)(c.Date)
		default:
			values[i] = (*number)(c.Number)
		}
	}
	return values
}

// Copy adds records of one kind.
func (l *Load) Copy(ctx context.Context, kind evidence.Kind, records *evidence.Records) error {
	if kind == evidence.Prices {
		return l.copyPrices(ctx, records.Prices)
	}
	if l.schema < records.Schema(kind) {
		return errors.New("the database's schema is too old for this data; the owner of " +
			"its tables can upgrade it by running any command")
	}
	f := records.FrameAt(kind, l.schema)
	values := fieldPointers(f)
	return l.copyRows(ctx, kind.Definition().Table, f.Names(), f.Len(), func(row int) ([]any, error) {
		f.Seek(row)
		return values, nil
	})
}

type rowAt = func(i int) ([]any, error)

func (l *Load) copyRows(ctx context.Context, table string, columns []string, rows int, row rowAt) error {
	_, err := l.conn.CopyFrom(ctx, pgx.Identifier{"gamma", table}, columns, pgx.CopyFromSlice(rows, row))
	return err
}

// Read returns the records of the batches. A batch never changes, so this needs no snapshot.
func (s *Store) Read(ctx context.Context, batches []evidence.Batch) (*evidence.Set, error) {
	return s.read(ctx, batches, false)
}

// ReadInForce is like Read, but returns only the prices in force, in Set.Bars. That is faster and uses less memory.
func (s *Store) ReadInForce(ctx context.Context, batches []evidence.Batch) (*evidence.Set, error) {
	return s.read(ctx, batches, true)
}

func (s *Store) read(ctx context.Context, batches []evidence.Batch, onlyInForce bool) (*evidence.Set, error) {
	set := &evidence.Set{Batches: batches}
	for _, kind := range evidence.Kinds() {
		var ids []int
		expected := 0
		for _, b := range batches {
			if b.Kind == kind {
				ids = append(ids, b.ID)
				expected += b.Rows
			}
		}
		if ids == nil {
			continue
		}
		if err := s.ensureConnection(ctx); err != nil {
			return nil, err
		}
		var found int
		var err error
		switch {
		case kind == evidence.Prices && onlyInForce:
			set.Bars, found, err = s.readBars(ctx, ids, expected)
		case kind == evidence.Prices:
			set.Prices, err = s.readPrices(ctx, ids)
			found = len(set.Prices)
		default:
			f := set.FrameAt(kind, s.schema)
			f.Reserve(expected)
			err = s.readRows(ctx, kind.Definition().Table, ids, f)
			found = f.Len()
		}
		if err != nil {
			return nil, err
		}
		if found != expected {
			return nil, fmt.Errorf(
				"the database holds %d rows of %s, but its batches were loaded with %d; it has been changed outside Gamma",
				found, kind, expected,
			)
		}
	}
	return set, nil
}

// readRows adds the batches' rows of a table to the frame.
func (s *Store) readRows(ctx context.Context, table string, batches []int, f frame.Frame) error {
	query := "SELECT " + strings.Join(f.Names(), ", ") + " FROM gamma." + table + " WHERE batch = ANY($1)"
	rows, _ := s.conn.Query(ctx, query, batches)
	_, err := pgx.ForEachRow(rows, fieldPointers(f), func() error {
		f.Append()
		return nil
	})
	return err
}
