package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
)

// privileges describes the database, and what the current role may do in it. The fields are in the order of the query's
// columns.
type privileges struct {
	Role, Database   string // quoted as SQL needs them
	Encoding         string
	ReadOnly         bool
	HasSchema        bool
	CanUseSchema     bool
	CanCreate        bool // tables in the schema, or the schema itself if it does not exist
	OwnsTables       bool
	CanNumberBatches bool
	Unreadable       []string // tables
	Unwritable       []string // tables
}

func (s *Store) privileges(ctx context.Context) (privileges, error) {
	if err := s.ensureConnection(ctx); err != nil {
		return privileges{}, err
	}
	rows, _ := s.conn.Query(ctx, `
		WITH own AS (SELECT oid FROM pg_namespace WHERE nspname = 'gamma'),
		     objects AS (SELECT oid, relname::text, relkind, relowner FROM pg_class WHERE relnamespace = (SELECT oid FROM own)),
		     tables AS (SELECT * FROM objects WHERE relkind = 'r')
		SELECT quote_ident(current_user), quote_ident(current_database()), current_setting('server_encoding'),
		       current_setting('transaction_read_only')::boolean,
		       EXISTS (SELECT FROM own),
		       coalesce((SELECT has_schema_privilege(oid, 'USAGE') FROM own), true),
		       coalesce((SELECT has_schema_privilege(oid, 'CREATE') FROM own), has_database_privilege(current_database(), 'CREATE')),
		       NOT EXISTS (SELECT FROM tables WHERE NOT pg_has_role(relowner, 'USAGE')),
		       coalesce((SELECT has_sequence_privilege(oid, 'USAGE, UPDATE') FROM objects WHERE relname = 'batches_id_seq'), true),
		       ARRAY(SELECT relname FROM tables WHERE NOT has_table_privilege(oid, 'SELECT') ORDER BY 1),
		       ARRAY(SELECT relname FROM tables WHERE NOT has_table_privilege(oid, 'INSERT') ORDER BY 1)`)
	return pgx.CollectOneRow(rows, pgx.RowToStructByPos[privileges])
}

func (r privileges) deniedError(action string, grants ...string) error {
	return fmt.Errorf("the role %s may not %s; an administrator can allow it with: GRANT %s TO %s",
		r.Role, action, strings.Join(grants, " TO "+r.Role+"; GRANT "), r.Role)
}

func (r privileges) checkReading() error {
	if !r.CanUseSchema || len(r.Unreadable) > 0 {
		return r.deniedError("read Gamma's tables", "USAGE ON SCHEMA gamma", "SELECT ON ALL TABLES IN SCHEMA gamma")
	}
	return nil
}

func (r privileges) checkWriting() error {
	if r.Encoding != "UTF8" && r.Encoding != "SQL_ASCII" { // the latter stores any bytes
		return fmt.Errorf("the database %s has the encoding %s, which cannot hold text such as θ; "+
			"make another with: CREATE DATABASE name ENCODING 'UTF8' TEMPLATE template0", r.Database, r.Encoding)
	}
	if r.ReadOnly {
		return fmt.Errorf("the connection is read-only, and this command records something; use the primary server, "+
			"or have an administrator run: ALTER ROLE %s SET default_transaction_read_only = off", r.Role)
	}
	return nil
}

func (r privileges) checkUpgrading() error {
	if err := r.checkWriting(); err != nil {
		return err
	}
	switch {
	case !r.CanCreate && !r.HasSchema:
		return r.deniedError("set up the database", "CREATE ON DATABASE "+r.Database)
	case !r.CanCreate:
		return r.deniedError("set up the database", "USAGE, CREATE ON SCHEMA gamma")
	case !r.OwnsTables:
		return errors.New("only the owner of Gamma's tables can upgrade them")
	}
	return nil
}

// CheckLoading fails, saying what to grant, unless files can be loaded and retracted.
func (s *Store) CheckLoading(ctx context.Context) error {
	r, err := s.privileges(ctx)
	if err := cmp.Or(err, r.checkWriting()); err != nil {
		return err
	}
	needed := func(table string) bool { return table != "runs" && table != "schema_version" }
	if slices.ContainsFunc(r.Unwritable, needed) || !r.CanNumberBatches {
		return r.deniedError("load data", "INSERT ON ALL TABLES IN SCHEMA gamma", "USAGE ON ALL SEQUENCES IN SCHEMA gamma")
	}
	return nil
}

// CheckRecording fails, saying what to grant, unless a run can be recorded.
func (s *Store) CheckRecording(ctx context.Context) error {
	r, err := s.privileges(ctx)
	if err := cmp.Or(err, r.checkWriting()); err != nil {
		return err
	}
	if slices.Contains(r.Unwritable, "runs") {
		return r.deniedError("record a run", "INSERT ON gamma.runs")
	}
	return nil
}
