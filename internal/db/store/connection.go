package store

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
)

// ensureConnection replaces a connection that was closed, whether by [Store.Close] or by the server, as
// idle_session_timeout does. Within a transaction it does nothing, since a new connection would be outside it.
func (s *Store) ensureConnection(ctx context.Context) error {
	if s.inTransaction {
		return nil
	}
	if s.conn != nil && s.conn.Ping(ctx) == nil {
		return nil
	}
	s.Close()
	conn, err := pgx.ConnectConfig(ctx, s.config)
	if err != nil {
		return fmt.Errorf("reconnecting: %w", connectionError(s.config.ConnString(), err))
	}
	s.conn = conn
	return nil
}

// Close ends the connection. A store that is used afterwards connects again, so a command closes it before any
// long computation.
func (s *Store) Close() {
	if s.conn != nil {
		closeConnection(s.conn)
		s.conn = nil
	}
}

func closeConnection(conn *pgx.Conn) {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	_ = conn.Close(ctx) // the server rolls back whatever is left
}

// transact runs work in one transaction, which it commits unless work fails.
func (s *Store) transact(ctx context.Context, work func() error) error {
	if err := s.ensureConnection(ctx); err != nil {
		return err
	}
	s.inTransaction = true
	defer func() { s.inTransaction = false }()
	return pgx.BeginTxFunc(ctx, s.conn, pgx.TxOptions{IsoLevel: pgx.ReadCommitted}, func(pgx.Tx) error { return work() })
}

// queryAll returns every row of a query.
func queryAll[T any](ctx context.Context, s *Store, convert pgx.RowToFunc[T], query string, args ...any) ([]T, error) {
	if err := s.ensureConnection(ctx); err != nil {
		return nil, err
	}
	rows, _ := s.conn.Query(ctx, query, args...) // CollectRows returns the error
	return pgx.CollectRows(rows, convert)
}
