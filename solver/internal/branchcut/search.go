package branchcut

import (
	"cmp"
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/parallel"
	"github.com/graphtsp/graphtsp/solver/internal/cuts"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/relax"
	"github.com/graphtsp/graphtsp/solver/internal/rootnode"
)

const (
	// The genetic search runs again after so many nodes, then ever more seldom down to once in so many.
	firstCrossover, nodesPerCrossover = 6, 48
	// pooledCuts, for each group, are offered to every node.
	pooledCuts    = 5
	historyLength = 1000
)

type search struct {
	Options
	problem *rootnode.Problem
	best    rootnode.Incumbent

	// waiting is sorted so that the last node is next, and running by start.
	waiting []*node
	running []*task
	// unresolved is the least bound of the nodes that were neither closed nor split.
	unresolved graph.Cost
	rootLower  graph.Cost
	pool       []*cuts.Cut
	history    relax.History

	nextCrossover int64

	closedBy              string
	nodes, pivots, states int64
	width                 int
}

// explore searches the tree below a root whose relaxation is solved.
func (s *search) explore(ctx context.Context, root *node, r *relax.Relaxation) {
	s.rootLower = r.Lower
	first := &task{node: root, best: s.best, seed: s.Seed}
	s.conclude(ctx, r, first)
	s.unresolved, s.pivots, s.nextCrossover = graph.NoCost, r.Pivots(), firstCrossover
	s.take(first)

	// More tasks than threads are under way, so that one slow node leaves no thread idle.
	ahead := 3*s.Threads - 2
	tasks := make(chan *task, ahead)
	ctx, stop := context.WithCancel(ctx)
	var workers parallel.Group
	for range s.Threads {
		workers.Go(func() {
			r := relax.New(s.problem.Model)
			for t := range tasks {
				if ctx.Err() == nil && !workers.Guard(func() { s.run(ctx, r, t) }) {
					stop()
				}
				close(t.done)
			}
		})
	}
	for s.startTasks(ctx, tasks, ahead); len(s.running) > 0; s.startTasks(ctx, tasks, ahead) {
		t := s.running[0]
		<-t.done
		s.running = s.running[1:]
		s.take(t)
		if lower := s.lower(); s.OutOfMemory() || s.best.Order != nil && lower < s.best.Cost && s.Enough(s.best.Cost, lower) {
			stop()
		}
	}
	stop()
	close(tasks)
	workers.Wait()
}

func (s *search) startTasks(ctx context.Context, tasks chan<- *task, ahead int) {
	for len(s.running) < ahead && len(s.waiting) > 0 && ctx.Err() == nil {
		last := len(s.waiting) - 1
		n := s.waiting[last]
		if s.waiting[last], s.waiting = nil, s.waiting[:last]; n.lower >= s.best.Cost {
			continue
		}
		s.nodes++
		t := &task{node: n, best: s.best, pool: s.pool, history: s.history, seed: s.Seed + uint64(s.nodes), reached: n.lower, done: make(chan struct{})}
		t.crossover = s.nodes >= s.nextCrossover
		if t.crossover {
			s.nextCrossover = s.nodes + min(s.nodes, nodesPerCrossover)
		}
		s.running = append(s.running, t)
		tasks <- t
	}
}

// take adds a task's result to the search.
func (s *search) take(t *task) {
	if t.best.Cost < s.best.Cost {
		s.best = t.best
	}
	s.pivots += t.pivots
	if s.count(t.finished); t.halves != nil {
		s.closedBy = instance.ByBranching
	} else if t.reached < s.best.Cost {
		s.unresolved = min(s.unresolved, t.reached)
	}
	for _, half := range t.halves {
		at, _ := slices.BinarySearchFunc(s.waiting, half, func(a, b *node) int {
			return cmp.Or(cmp.Compare(b.lower, a.lower), cmp.Compare(b.estimate, a.estimate))
		})
		s.waiting = slices.Insert(s.waiting, at, half)
	}
	s.remember(t.binding)
	s.history = s.history.With(t.probed, historyLength)
	if s.best.Order != nil {
		s.Report(s.best.Cost, s.lower())
	}
}

// remember puts cuts at the front of a new pool, since running tasks read the old one.
func (s *search) remember(binding []*cuts.Cut) {
	size := pooledCuts * len(s.problem.Model.Members)
	pool, known := make([]*cuts.Cut, 0, size), make(map[uint64]bool, size)
	for _, c := range slices.Concat(binding, s.pool) {
		if len(pool) < size && !known[c.Key] {
			known[c.Key], pool = true, append(pool, c)
		}
	}
	s.pool = pool
}

// lower is the least bound of all that is still open.
func (s *search) lower() graph.Cost {
	lower := min(s.unresolved, s.best.Cost)
	if len(s.waiting) > 0 {
		lower = min(lower, s.waiting[len(s.waiting)-1].lower)
	}
	for _, t := range s.running {
		lower = min(lower, t.lower)
	}
	return lower
}
