// Package parallel spreads work over goroutines.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Group waits for goroutines, and passes a panic in one on to the goroutine
// that waits, where the caller can report it.
type Group struct {
	running sync.WaitGroup
	panic   atomic.Pointer[string]
}

// Go runs a function in a goroutine of the group.
func (g *Group) Go(work func()) { g.running.Go(func() { g.Guard(work) }) }

// Guard runs a function and reports false if it panicked.
func (g *Group) Guard(work func()) (ok bool) {
	defer func() {
		if cause := recover(); cause != nil {
			text := fmt.Sprintf("%v\n\n%s", cause, debug.Stack())
			g.panic.CompareAndSwap(nil, &text)
		}
	}()
	work()
	return true
}

// Wait returns when all goroutines have, or repeats the first panic.
func (g *Group) Wait() {
	g.running.Wait()
	if g.panic.Load() != nil {
		panic(*g.panic.Load())
	}
}

// Each runs jobs 0 to n−1 on so many goroutines, or with 0 on all processors.
// Every goroutine has a worker of its own. It reports false if ctx ended before all were done.
func Each(ctx context.Context, threads, n int, newWorker func() func(job int)) bool {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	var next, done atomic.Int64
	var group Group
	work := func() {
		worker := newWorker()
		for job := int(next.Add(1) - 1); job < n && ctx.Err() == nil; job = int(next.Add(1) - 1) {
			worker(job)
			done.Add(1)
		}
	}
	for range min(threads, n) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	return int(done.Load()) == n
}
