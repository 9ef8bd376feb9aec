package branchcut

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/bestfirst"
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

	tree      *bestfirst.Tree[*task]
	standing  *instance.Standing
	rootLower graph.Cost
	pool      []*cuts.Cut
	history   relax.History

	nextCrossover int64

	closedBy              string
	nodes, pivots, states int64
	width                 int
}

// explore searches the tree below a root whose relaxation is solved.
func (s *search) explore(ctx context.Context, root *node, r *relax.Relaxation) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s.rootLower, s.standing = r.Lower, instance.NewStanding(s.Settings, stop)
	first := &task{node: root, best: s.best, seed: s.Seed}
	s.conclude(ctx, r, first)
	s.pivots, s.nextCrossover = r.Pivots(), firstCrossover
	s.take(first)
	s.tree.Run(ctx, bestfirst.Search[*task]{
		Threads: s.Threads, Start: s.start, Take: s.take,
		NewWorker: func() func(context.Context, *task) {
			r := relax.New(s.problem.Model)
			return func(ctx context.Context, t *task) { s.run(ctx, r, t) }
		},
	})
}

func (s *search) start(t *task) bool {
	if t.lower >= s.best.Cost {
		return false
	}
	s.nodes++
	t.best, t.pool, t.history, t.seed, t.reached = s.best, s.pool, s.history, s.Seed+uint64(s.nodes), t.lower
	t.crossover = s.nodes >= s.nextCrossover
	if t.crossover {
		s.nextCrossover = s.nodes + min(s.nodes, nodesPerCrossover)
	}
	return true
}

// take adds a task's result to the search.
func (s *search) take(t *task) {
	if t.best.Cost < s.best.Cost {
		s.best = t.best
	}
	s.pivots += t.pivots
	s.count(t.finished)
	if t.halves != nil {
		s.closedBy = instance.ByBranching
	} else {
		s.tree.Abandon(t.reached)
	}
	for _, half := range t.halves {
		s.tree.Push(&task{node: half}, half.lower, half.estimate)
	}
	s.remember(t.binding)
	s.history = s.history.With(t.probed, historyLength)
	if s.best.Order != nil {
		s.standing.Lower(s.best.Cost)
	}
	s.standing.Raise(min(s.tree.Lower(), s.best.Cost))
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
