// Package parallel spreads numbered jobs over goroutines.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"
)

// Each runs jobs 0 to n−1 on so many goroutines, each with a worker of its own.
// It reports false if ctx ended before all were done.
func Each(ctx context.Context, threads, n int, newWorker func() func(job int)) bool {
	var next, done atomic.Int64
	var wg sync.WaitGroup
	work := func() {
		worker := newWorker()
		for job := int(next.Add(1) - 1); job < n && ctx.Err() == nil; job = int(next.Add(1) - 1) {
			worker(job)
			done.Add(1)
		}
	}
	for range min(threads, n) - 1 {
		wg.Go(work)
	}
	work()
	wg.Wait()
	return int(done.Load()) == n
}
