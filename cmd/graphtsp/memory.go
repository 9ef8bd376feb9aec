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

// delayFirstCollection lets the heap reach 32 MB before the collector starts, since
// most runs end before that. Later collections keep the usual pace.
func delayFirstCollection() {
	if os.Getenv("GOGC") != "" {
		return
	}
	const percent = 800 // of the runtime's first goal, 4 MB
	usual := debug.SetGCPercent(percent)
	runtime.AddCleanup(new(*byte), func(usual int) { debug.SetGCPercent(usual) }, usual)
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
		if metrics.Read(live); hasTour.Load() && float64(live[0].Value.Uint64()) > usableShare*float64(limit) {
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
		if check(); next != nil {
			next(cost, bound)
		}
	}, func() { cancel(nil) }
}
