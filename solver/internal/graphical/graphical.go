// Package graphical proves a closed walk optimal by branch and cut on the graphical
// model (Cornuéjols, Fonlupt and Naddef, 1985, here directed): a whole number of passes
// for each arc of a sparse digraph, balance at each node, and a row for each
// requirement. Every bound is recomputed from the duals in integers.
package graphical

import (
	"context"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/solver/internal/bestfirst"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
	"github.com/graphtsp/graphtsp/solver/internal/serving"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
)

// requirementsPerSlack sets the units by which a bound on rounded costs may fall short. Rounding loses several times as much.
const requirementsPerSlack = 32

// Options tune Solve.
type Options struct {
	// Settings.First is not used.
	instance.Settings
	// Proof asks for Result.Proof.
	Proof bool
	// merging marks the short search that merges walks for another.
	merging bool
}

// Result is a walk with its bound, and the work that it took.
type Result struct {
	// Arcs is the walk, in order. If it has none, it stands still at Start.
	Arcs  []int32
	Start int32
	// Cost is graph.NoCost if no walk was found, and so is Lower if there is none.
	Cost, Lower graph.Cost
	// Optimal means that Lower is Cost or, if the arcs had to be rounded down to
	// multiples of Unit, that it falls short by little more than the rounding took off.
	Optimal       bool
	Unit          graph.Cost
	Nodes, Pivots int64
	Proof         *prooffile.Walk
}

// Solve returns the best walk that it finds before ctx ends. The problem must have a requirement.
func Solve(ctx context.Context, p covering.Problem, opts Options) Result {
	opts.Threads = max(1, opts.Threads)
	g := walk.Reduce(p)
	res := Result{Cost: g.Offset, Lower: g.Offset, Optimal: true, Unit: 1}
	var passes walk.Passes
	tree := &proofNode{}
	if still := g.Standstill(); still >= 0 {
		res.Start = g.WholeNode[still]
	} else {
		passes, tree = res.search(ctx, g, opts)
	}
	if res.Cost < graph.NoCost {
		res.Arcs = g.Expand(passes)
	}
	if len(res.Arcs) > 0 {
		res.Start = p.Arcs[res.Arcs[0]].Tail
	}
	if opts.Proof && res.Cost < graph.NoCost {
		res.Proof = writeProof(p, g, tree, res)
	}
	return res
}

// search runs branch and cut on costs that are rounded down as far as its LP needs.
// If the walk turns out far cheaper than the first, it runs again with finer ones.
func (res *Result) search(ctx context.Context, g *walk.Reduced, opts Options) (passes walk.Passes, tree *proofNode) {
	exact := g.Costs()
	planner := serving.New(ctx, g.Graph, opts.Settings)
	passes = planner.First(ctx)
	step, estimate := instance.CommonStep(exact), ceilingOf(g.Graph)
	if passes != nil {
		estimate = passes.Price(exact)
	}
	for {
		res.Unit = instance.UnitFor(estimate, step)
		costs := make([]graph.Cost, len(exact))
		for a, cost := range exact {
			costs[a] = cost / res.Unit
		}
		s := &search{Options: opts, costUnit: res.Unit, planner: planner, best: incumbent{cost: estimate/res.Unit + 1}, tree: bestfirst.New[*node]()}
		s.best.update(costs, passes)
		if res.Unit > step {
			s.best.slack = graph.Cost(len(g.Required) / requirementsPerSlack)
		}
		s.model = newModel(g.Graph, costs, s.best)
		if opts.Proof {
			tree = &proofNode{layout: s.Layout}
		}
		searching, stop := context.WithCancel(ctx)
		s.standing = instance.NewStanding(opts.InUnits(res.Unit, g.Offset), stop)
		lower := s.run(searching, tree)
		stop()
		passes, res.Nodes, res.Pivots = s.best.passes, res.Nodes+s.nodes, res.Pivots+s.pivots
		res.Lower, res.Optimal = g.Offset+lower*res.Unit, lower == s.best.upper()
		if passes == nil {
			if res.Optimal {
				res.Lower = graph.NoCost
			}
			res.Cost, res.Optimal = graph.NoCost, false
			return nil, tree
		}
		estimate = passes.Price(exact)
		res.Cost = min(g.Offset+estimate, graph.NoCost)
		if !res.Optimal || res.Lower == res.Cost || instance.UnitFor(estimate, step) >= res.Unit {
			return passes, tree
		}
	}
}

// ceilingOf is at least the cost of the best walk, which takes no arc more often than there are requirements.
func ceilingOf(g *walk.Graph) graph.Cost {
	var total float64
	for _, a := range g.Arcs {
		total += float64(a.Cost) * float64(len(g.Required))
	}
	return graph.Cost(min(total*1.001, float64(graph.NoCost)))
}
