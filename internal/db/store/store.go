// Package store holds all the SQL. Everything in the database is only ever added to.
package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"

	"example.com/gamma/sql/migrations"
)

// Store is one connection, for one dataset.
type Store struct {
	conn    *pgx.Conn
	dataset string
}

// Open connects, and brings the schema up to date. Its errors never hold the URL's password.
func Open(ctx context.Context, url, dataset string) (*Store, error) {
	config, err := pgx.ParseConfig(url)
	if err != nil {
		// The library's message quotes the URL, and cannot find the password in one that is malformed.
		return nil, errors.New("the database URL cannot be read; write it as postgres://user:password@host:5432/database, with any of @ : / ? # % in the password percent-encoded")
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = 15 * time.Second
	}
	config.RuntimeParams["client_encoding"] = "UTF8"
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return nil, connectionError(url, err)
	}
	s := &Store{conn, dataset}
	if err := s.migrate(ctx, config); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Close ends the connection.
func (s *Store) Close() {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	_ = s.conn.Close(ctx) // the server rolls back whatever is left
}

// The first halves of the advisory lock keys.
const (
	migrationLock = 0x67616d01
	datasetLock   = 0x67616d02
)

func (s *Store) migrate(ctx context.Context, config *pgx.ConnConfig) error {
	names, err := fs.Glob(migrations.Files, "*.sql")
	if err != nil {
		return err
	}
	if current, err := s.isCurrent(ctx, len(names)); current || err != nil {
		return err
	}
	if _, err := s.conn.Exec(ctx, `SELECT pg_advisory_lock($1, 0)`, migrationLock); err != nil {
		return err
	}
	if current, err := s.isCurrent(ctx, len(names)); err != nil {
		return err
	} else if !current {
		if err := s.applyMigrations(ctx, config); err != nil {
			return fmt.Errorf("setting up the database: %w", err)
		}
	}
	_, err = s.conn.Exec(ctx, `SELECT pg_advisory_unlock($1, 0)`, migrationLock)
	return err
}

// isCurrent only reads, so that a database from a newer version is refused untouched.
func (s *Store) isCurrent(ctx context.Context, latest int) (bool, error) {
	var version int
	err := s.conn.QueryRow(ctx, `SELECT coalesce(max(version_id), 0) FROM gamma.schema_version`).Scan(&version)
	const undefinedTable = "42P01"
	if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && refusal.Code == undefinedTable {
		return false, nil
	}
	if version > latest {
		return false, fmt.Errorf("the database has schema %d, from a newer version of Gamma, and this one knows only up to %d; upgrade Gamma. Nothing was changed", version, latest)
	}
	return version == latest, err
}

func (s *Store) applyMigrations(ctx context.Context, config *pgx.ConnConfig) error {
	var exists bool
	if err := s.conn.QueryRow(ctx, `SELECT EXISTS (SELECT FROM pg_namespace WHERE nspname = 'gamma')`).Scan(&exists); err != nil {
		return err
	}
	if !exists { // IF NOT EXISTS would need the right to create schemas even where an administrator has made this one
		if _, err := s.conn.Exec(ctx, `CREATE SCHEMA gamma`); err != nil {
			return err
		}
	}
	db := stdlib.OpenDB(*config)
	defer db.Close()
	provider, err := goose.NewProvider(goose.DialectPostgres, db, migrations.Files, goose.WithTableName("gamma.schema_version"))
	if err == nil {
		_, err = provider.Up(ctx)
	}
	return err
}

// Dataset returns the name of the dataset that s works in.
func (s *Store) Dataset() string { return s.dataset }
