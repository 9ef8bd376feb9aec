package graphical

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/bestfirst"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/serving"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
	"github.com/graphtsp/graphtsp/solver/internal/walkcuts"
)

const (
	// A node is cut until a round closes less than this share of its gap.
	nodeShare = 0.04
	// pooledCuts, for each requirement, are offered to every node.
	pooledCuts = 8
	// The genetic search runs again after so many nodes, then ever more seldom. Its walk
	// is taken so many nodes later, times its population.
	firstCrossover, crossoverDelay = 16, 8
)

// search is one run of branch and cut, on costs in one unit.
type search struct {
	Options
	*model
	costUnit graph.Cost
	planner  *serving.Planner
	standing *instance.Standing
	best     incumbent

	tree    *bestfirst.Tree[*node]
	pool    []*walkcuts.Cut
	history []candidate

	// bred has the walks of the genetic searches so far.
	bred          []walk.Passes
	nextCrossover int64
	offspring     *offspring
	nodes, pivots int64
}

// offspring is a genetic search under way.
type offspring struct {
	done         <-chan struct{}
	due          int64
	bred, merged walk.Passes
}

// node is a part of the search, and the work on it. The result depends on nothing but the fields above it.
type node struct {
	parent   *state
	decision decision
	lower    graph.Cost
	proof    *proofNode

	best       incumbent
	pool       []*walkcuts.Cut
	history    []candidate
	seed       uint64
	wantsGuide bool

	branch  branch
	state   *state
	guide   *serving.Guide
	binding []*walkcuts.Cut
	pivots  int64
}

// update keeps a walk, which may be nil, if it is the best so far.
func (s *search) update(passes walk.Passes) {
	s.best.update(s.costs, passes)
	if s.best.passes != nil {
		s.standing.Lower(s.best.cost)
	}
}

// run searches until the best walk is proved or ctx ends, and returns the bound.
func (s *search) run(ctx context.Context, proof *proofNode) graph.Cost {
	r := newRelaxation(s.model)
	r.proof = proof
	s.update(nil)
	s.solveRoot(ctx, r)
	root := &node{lower: r.lower, proof: proof, best: s.best, seed: s.Seed}
	if ctx.Err() == nil {
		s.conclude(ctx, r, root)
	}
	s.nodes, s.nextCrossover, root.pivots = 1, firstCrossover, r.lp.Pivots
	s.take(root)
	if root.state != nil {
		s.tree.Run(ctx, bestfirst.Search[*node]{Threads: s.Threads, Start: s.start, NewWorker: s.newWorker, Take: s.take})
	}
	if s.offspring != nil {
		s.adopt(s.offspring.bred, s.offspring.merged)
	}
	return min(s.tree.Lower(), s.best.upper())
}

func (s *search) start(n *node) bool {
	if n.lower >= s.best.upper() {
		return false
	}
	if s.merging && s.nodes >= mergeNodes {
		s.tree.Abandon(n.lower)
		return false
	}
	s.nodes++
	n.best, n.pool, n.history, n.seed = s.best, s.pool, s.history, s.Seed+uint64(s.nodes)
	n.wantsGuide = s.nodes >= s.nextCrossover && !s.merging
	if n.wantsGuide {
		s.nextCrossover = 3 * s.nodes
	}
	return true
}

func (s *search) newWorker() func(context.Context, *node) {
	r := newRelaxation(s.model)
	return func(ctx context.Context, n *node) {
		before, e := r.lp.Pivots, effort{rounds: s.nodeRounds, window: 1, share: nodeShare, local: true}
		r.proof, r.lower, r.upper, e.pool = n.proof, n.lower, n.best.upper(), n.pool
		r.seed(n.seed)
		r.load(n.parent, n.decision)
		solved := r.cut(ctx, e)
		n.lower = r.lower
		if solved {
			s.conclude(ctx, r, n)
		}
		n.pivots = r.lp.Pivots - before
	}
}

// conclude closes or splits a node whose relaxation is solved.
func (s *search) conclude(ctx context.Context, r *relaxation, n *node) {
	n.binding = r.binding()
	if r.closed() {
		return
	}
	n.best.update(s.costs, r.asWalk())
	guide := s.guide(r, n.seed)
	n.best.update(s.costs, guide.Rounded(ctx))
	r.upper = n.best.upper()
	if r.closed() {
		return
	}
	if n.wantsGuide {
		n.guide = guide
	}
	r.fixByReducedCost()
	n.branch = r.chooseBranch(ctx, n.history)
	if n.branch.parts != nil {
		n.state = r.save()
	}
}

// take adds a node's result to the search.
func (s *search) take(n *node) {
	s.update(n.best.passes)
	s.pivots += n.pivots
	if n.state == nil {
		s.tree.Abandon(n.lower)
	} else if n.proof != nil {
		n.proof.apart = n.branch.apart
	}
	for _, d := range n.branch.parts {
		part := &node{parent: n.state, decision: d, lower: n.lower}
		if n.proof != nil {
			part.proof = &proofNode{row: d.row}
			n.proof.parts = append(n.proof.parts, part.proof)
		}
		s.tree.Push(part, n.lower, d.estimate)
	}
	s.remember(n.binding)
	s.history = withProbes(s.history, n.branch.probed)
	s.tendOffspring(n.guide)
	s.standing.Raise(min(s.tree.Lower(), s.best.upper()))
}

// tendOffspring takes the walk of a genetic search that is due, and starts another from a guide that is not nil.
func (s *search) tendOffspring(guide *serving.Guide) {
	if o := s.offspring; o != nil && (s.nodes >= o.due || guide != nil) {
		<-o.done
		s.adopt(o.bred, o.merged)
		s.offspring = nil
	}
	population := s.population(s.tree.Lower())
	if guide != nil && population > firstPopulation {
		o, parents := &offspring{due: s.nodes + int64(crossoverDelay*population)}, s.parents()
		o.done = s.tree.Beside(func(ctx context.Context) { o.bred, o.merged = s.breed(ctx, guide, population, parents) })
		s.offspring = o
	}
}

// remember puts cuts at the front of a new pool, since running nodes read the old one.
func (s *search) remember(binding []*walkcuts.Cut) {
	size := pooledCuts * s.size
	pool, known := make([]*walkcuts.Cut, 0, size), make(map[uint64]bool, size)
	for _, c := range slices.Concat(binding, s.pool) {
		if len(pool) < size && !known[c.Key] {
			known[c.Key], pool = true, append(pool, c)
		}
	}
	s.pool = pool
}
