package main

import (
	"context"
	"errors"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

var errMemory = errors.New("the search stopped at --max-memory")

// leastRoom and ampleRoom are amounts of garbage between collections. firstGoal is the heap at which the runtime would begin.
const leastRoom, ampleRoom, firstGoal = 32 << 20, 64 << 20, 4 << 20

// paceCollector lets the heap reach 32 MB before the collector starts, since most
// runs end before that. After each collection it sets the pace of the next.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	current := 100 * (leastRoom + spacerBytes) / firstGoal
	debug.SetGCPercent(current)
	preferHugePages() // only now, or its spacers would start a collection
	var afterCollection func(struct{})
	afterCollection = func(struct{}) {
		heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
		metrics.Read(heap)
		if percent := garbagePercent(heap[0].Value.Uint64(), heap[1].Value.Uint64()); percent != current {
			current = percent
			debug.SetGCPercent(percent)
		}
		runtime.AddCleanup(new(*byte), afterCollection, struct{}{})
	}
	runtime.AddCleanup(new(*byte), afterCollection, struct{}{})
}

// garbagePercent says how far the heap may grow past what is live. A collection's work follows the memory
// that holds pointers, and a large map has few, so its heap need not double as the runtime would let it.
func garbagePercent(live, withPointers uint64) int {
	room := max(min(live, max(withPointers+live/32, ampleRoom)), leastRoom)
	return int(100 * room / max(live, firstGoal))
}

// watchMemory ends a search that has a tour once live memory nears a limit, with
// the cause errMemory. The search must tell update of its progress. The solver's
// own check looks at the collector's goal, which the command holds below the limit.
func watchMemory(parent context.Context, limit int64, next func(cost, bound float64)) (ctx context.Context, update func(cost, bound float64), stop func()) {
	const interval, usableShare = 20 * time.Millisecond, 0.8 // the collector needs the rest
	ctx, cancel := context.WithCancelCause(parent)
	var hasTour atomic.Bool
	check := func() {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		if hasTour.Load() && float64(live[0].Value.Uint64()) > usableShare*float64(limit) {
			cancel(errMemory)
		}
	}
	go func() {
		for ctx.Err() == nil {
			time.Sleep(interval)
			check()
		}
	}()
	return ctx, func(cost, bound float64) {
		hasTour.Store(!math.IsInf(cost, 1))
		check()
		if next != nil {
			next(cost, bound)
		}
	}, func() { cancel(nil) }
}
