package localpg

import (
	"context"
	"errors"
)

// Cluster is not available on Windows.
type Cluster struct{ URL string }

// Join says that Windows needs a database URL.
func Join(context.Context, string) (*Cluster, error) {
	return nil, errors.New("on Windows, give a Postgres database with --db or DATABASE_URL")
}

// Leave does nothing.
func (*Cluster) Leave() error { return nil }
