// Package bestfirst runs the nodes of a search tree, lowest bound first. Nodes
// run in parallel and their results are taken in the order in which they
// started, so the search is the same in every run.
package bestfirst

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/parallel"
)

// Tree holds the open nodes, of type N, of one search.
type Tree[N any] struct {
	// waiting is sorted so that the last entry is next, and running by start.
	waiting, running []*entry[N]
	// unresolved is the least bound of the nodes that were neither closed nor split.
	unresolved graph.Cost
	jobs       chan job[N]
}

type entry[N any] struct {
	node     N
	lower    graph.Cost
	estimate float64
	done     chan struct{}
}

// job is a node, or else some other work.
type job[N any] struct {
	*entry[N]
	other func(context.Context)
}

// Search is what a Tree asks of its user. Only the workers run on other goroutines.
type Search[N any] struct {
	Threads int
	// Start prepares a node for a worker. It reports false if the node is needless by now.
	Start     func(node N) bool
	NewWorker func() func(ctx context.Context, node N)
	// Take is given each started node once its worker is done, or will not run.
	Take func(node N)
}

// New returns a tree with no open node.
func New[N any]() *Tree[N] { return &Tree[N]{unresolved: graph.NoCost} }

// Push adds an open node. Of nodes with equal bounds, that with the lowest estimate goes first.
func (t *Tree[N]) Push(node N, lower graph.Cost, estimate float64) {
	e := &entry[N]{node: node, lower: lower, estimate: estimate}
	at, _ := slices.BinarySearchFunc(t.waiting, e, func(a, b *entry[N]) int {
		return cmp.Or(cmp.Compare(b.lower, a.lower), cmp.Compare(b.estimate, a.estimate))
	})
	t.waiting = slices.Insert(t.waiting, at, e)
}

// Abandon records the bound of a node that was not split.
func (t *Tree[N]) Abandon(lower graph.Cost) { t.unresolved = min(t.unresolved, lower) }

// Lower is the least bound of all that is open or was abandoned.
func (t *Tree[N]) Lower() graph.Cost {
	lower := t.unresolved
	if len(t.waiting) > 0 {
		lower = min(lower, t.waiting[len(t.waiting)-1].lower)
	}
	for _, e := range t.running {
		lower = min(lower, e.lower)
	}
	return lower
}

// Beside gives one of the workers other work, during Run. The channel is closed when that is done, or will not run.
func (t *Tree[N]) Beside(work func(context.Context)) <-chan struct{} {
	e := &entry[N]{done: make(chan struct{})}
	t.jobs <- job[N]{e, work}
	return e.done
}

// Run works on the open nodes until there are none or ctx ends.
func (t *Tree[N]) Run(ctx context.Context, s Search[N]) {
	// More nodes than threads are under way, so that one slow node leaves no thread idle.
	ahead := 3*s.Threads - 2
	t.jobs = make(chan job[N], ahead)
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var workers parallel.Group
	for range s.Threads {
		workers.Go(func() {
			work := s.NewWorker()
			for j := range t.jobs {
				if ctx.Err() == nil && !workers.Guard(func() { j.run(ctx, work) }) {
					stop()
				}
				close(j.done)
			}
		})
	}
	for {
		for len(t.running) < ahead && len(t.waiting) > 0 && ctx.Err() == nil {
			t.startNext(s)
		}
		if len(t.running) == 0 {
			break
		}
		e := t.running[0]
		<-e.done
		t.running = slices.Delete(t.running, 0, 1)
		s.Take(e.node)
	}
	stop()
	close(t.jobs)
	workers.Wait()
}

func (j job[N]) run(ctx context.Context, work func(context.Context, N)) {
	if j.other != nil {
		j.other(ctx)
	} else {
		work(ctx, j.node)
	}
}

func (t *Tree[N]) startNext(s Search[N]) {
	last := len(t.waiting) - 1
	e := t.waiting[last]
	t.waiting = slices.Delete(t.waiting, last, last+1)
	if s.Start(e.node) {
		e.done = make(chan struct{})
		t.running = append(t.running, e)
		t.jobs <- job[N]{entry: e}
	}
}
