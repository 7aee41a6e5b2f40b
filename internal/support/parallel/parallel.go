// Package parallel spreads numbered jobs over every core.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// For runs job(0) to job(n − 1), and stops early if ctx ends. Jobs must write only to their own
// slots, so that results do not depend on the number of cores.
func For(ctx context.Context, n int, job func(i int)) error {
	return ForWorkers(ctx, n, func() func(int) { return job })
}

// ForWorkers is For where each worker first builds its own job function, with its own scratch space.
func ForWorkers(ctx context.Context, n int, newJob func() func(i int)) error {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) {
		workers.Go(func() {
			job := newJob()
			for i := next.Add(1) - 1; i < int64(n) && ctx.Err() == nil; i = next.Add(1) - 1 {
				job(int(i))
			}
		})
	}
	workers.Wait()
	return ctx.Err()
}

// Each is For, for work that is too short to be worth cancelling.
func Each(n int, job func(i int)) {
	_ = For(context.Background(), n, job) // it fails only when cancelled
}
