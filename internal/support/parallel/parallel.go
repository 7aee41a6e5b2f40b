// Package parallel spreads numbered jobs over every core.
package parallel

import (
	"context"
	"iter"
	"runtime"
	"sync"
	"sync/atomic"
)

// For runs job(0) to job(n − 1), and stops early if ctx ends. Jobs must write only to their own
// slots, so that results do not depend on the number of cores.
func For(ctx context.Context, n int, job func(i int)) error {
	return ForWorkers(ctx, n, func(jobs iter.Seq[int]) {
		for i := range jobs {
			job(i)
		}
	})
}

// ForWorkers is For where each worker takes its jobs in turn, and so can keep its own scratch space.
func ForWorkers(ctx context.Context, n int, worker func(jobs iter.Seq[int])) error {
	var nextJob atomic.Int64
	jobs := func(yield func(int) bool) {
		for ctx.Err() == nil {
			i := int(nextJob.Add(1)) - 1
			if i >= n || !yield(i) {
				return
			}
		}
	}
	var workers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		workers.Go(func() { worker(jobs) })
	}
	worker(jobs)
	workers.Wait()
	return ctx.Err()
}

// Each is like For, but cannot be cancelled. It is for short work.
func Each(n int, job func(i int)) {
	_ = For(context.Background(), n, job) // it fails only when cancelled
}
