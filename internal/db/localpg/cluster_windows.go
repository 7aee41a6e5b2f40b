package localpg

import "context"

// Cluster is not available on Windows.
type Cluster struct{ URL string }

// Join says that Windows needs a database URL.
func Join(context.Context, string) (*Cluster, error) { return nil, errWindows }

// Leave does nothing.
func (*Cluster) Leave() error { return nil }
