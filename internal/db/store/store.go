// Package store holds all the SQL. The database is append-only: no row is ever updated or deleted.
package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
)

// Store is access to one dataset, through one connection, which it reopens when necessary.
// It is not safe for concurrent use.
type Store struct {
	config        *pgx.ConnConfig
	conn          *pgx.Conn // nil while it is closed
	inTransaction bool
	dataset       string
	schema        int // the last migration that the database has
}

// Open connects, and brings the schema up to date if its role may. Its errors never hold the URL's password.
func Open(ctx context.Context, url, dataset string) (*Store, error) {
	config, err := pgx.ParseConfig(url)
	if err != nil {
		// The library's message quotes the URL, and cannot find the password in one that is malformed.
		return nil, errors.New("the database URL cannot be read; write it as " +
			"postgres://user:password@host:5432/database, with any of @ : / ? # % in the " +
			"password percent-encoded")
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = 15 * time.Second
	}
	config.RuntimeParams["client_encoding"] = "UTF8"
	// A named prepared statement would outlive its transaction, which a pooler such as PgBouncer does not allow.
	config.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, connectionError(url, err)
	}
	s := &Store{config: config, conn: conn, dataset: dataset}
	if err := s.prepareSchema(ctx); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// The first halves of the advisory lock keys.
const (
	migrationLock = 0x67616d01
	datasetLock   = 0x67616d02
)

// Dataset returns the name of the dataset that s works in.
func (s *Store) Dataset() string { return s.dataset }
