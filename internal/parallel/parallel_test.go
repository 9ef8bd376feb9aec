package parallel

import (
	"context"
	"strings"
	"sync/atomic"
	"testing"
)

func TestEachDoesEveryJobOnce(t *testing.T) {
	var sum atomic.Int64
	add := func() func(int) { return func(job int) { sum.Add(int64(job) + 1) } }
	if !Each(t.Context(), 3, 100, add) || sum.Load() != 5050 {
		t.Fatalf("the jobs add up to %d", sum.Load())
	}
	ctx, cancel := context.WithCancel(t.Context())
	if cancel(); Each(ctx, 3, 100, add) {
		t.Fatal("it claims to be done after its context ended")
	}
}

func TestAPanicReachesTheWaiter(t *testing.T) {
	defer func() {
		if text, _ := recover().(string); !strings.Contains(text, "broken") {
			t.Fatalf("recovered %q", text)
		}
	}()
	var g Group
	g.Go(func() { panic("broken") })
	g.Wait()
}
