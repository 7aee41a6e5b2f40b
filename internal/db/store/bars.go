package store

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/jackc/pgx/v5"

	"example.com/gamma/internal/evidence"
	"example.com/gamma/market"
)

// readBars returns each code's bars in force, in order of date, and the total number of bars read. Postgres serves a
// connection with one process, and that is the slowest part of a short study. So a second connection, if one is
// available, reads the later half.
func (s *Store) readBars(ctx context.Context, batches []int, expected int) (map[string][]market.Bar, int, error) {
	middle, err := s.middleBlock(ctx, batches, expected)
	if err != nil {
		return nil, 0, err
	}
	earlier := blockRange{batches: batches, from: beforeEveryBlock, until: middle}
	later := blockRange{batches: batches, from: middle, until: afterEveryBlock}
	waitForLater := s.readConcurrently(ctx, later)
	first, err := readByFirm(ctx, s.conn, earlier)
	second := waitForLater()
	if err != nil {
		return nil, 0, err
	}
	if second == nil || first.Len()+second.Len() != expected { //| | the second connection failed, or reached a replica that lags
		if err := s.ensureConnection(ctx); err != nil {
			return nil, 0, err
		}
		second, err = readByFirm(ctx, s.conn, later)
	}
	if err != nil {
		return nil, 0, err
	}
	rows := first.Len() + second.Len()
	return evidence.BarsInForce(first, second), rows, nil
}

// middleBlock finds where to divide the blocks between the two connections. The choice affects only speed.
func (s *Store) middleBlock(ctx context.Context, batches []int, expected int) (middle blockKey, err error) {
	err = s.conn.QueryRow(
		ctx,
		`SELECT batch, coalesce(lines[1], 0) FROM gamma.price_blocks WHERE batch = ANY($1) ORDER BY 1, 2 OFFSET $2 LIMIT 1`,
		batches,
		expected/barsPerBlock/2,
	).Scan(&middle.batch, &middle.line)
	if errors.Is(err, pgx.ErrNoRows) {
		return afterEveryBlock, nil
	}
	return middle, err
}

// readConcurrently starts reading blocks through a second connection. wait returns them, or nil if that connection
// failed or has not yet answered, as when a pooler has no spare server.
func (s *Store) readConcurrently(ctx context.Context, blocks blockRange) (wait func() *evidence.PriceList) {
	ctx, cancel := context.WithCancel(ctx)
	config := s.config
	var hasAnswered atomic.Bool
	result := make(chan *evidence.PriceList, 1)
	go func() {
		defer close(result)
		conn, err := pgx.ConnectConfig(ctx, config)
		if err != nil {
			return
		}
		defer closeConnection(conn)
		err = conn.Ping(ctx)
		if err != nil {
			return
		}
		hasAnswered.Store(true)
		bars, err := readByFirm(ctx, conn, blocks)
		if err == nil {
			result <- bars
		}
	}()
	return func() *evidence.PriceList {
		defer cancel()
		if !hasAnswered.Load() {
			cancel()
		}
		return <-result
	}
}

func readByFirm(ctx context.Context, conn *pgx.Conn, blocks blockRange) (*evidence.PriceList, error) {
	bars := &evidence.PriceList{}
	err := eachBar(ctx, conn, blocks, false, func(at evidence.Origin, code []byte, bar market.Bar) {
		bars.AddBar(at, string(code), bar)
	})
	return bars, err
}
