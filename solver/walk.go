package solver

import (
	"context"
	"runtime"

	"github.com/goccy/go-json"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/solver/internal/graphical"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
)

const (
	// With more direct legs than denseArcs for each visit, the leg model does better. Stops spread over a grid of streets have about 45.
	denseArcs = 100
	// Up to finisherStops it also does above sparseArcs, since the noose program then spares it the last cuts.
	// Few stops have few direct legs in any case, so of theirs at most one in sparseShare may be.
	finisherStops, sparseArcs, sparseShare = 130, 8, 12
	// With symmetric costs it does up to symmetricStops, unless the reductions remove this share of them.
	symmetricStops, leastReduction = 600, 0.125
)

// WalkProblem asks for the cheapest closed walk in a digraph that meets each of some requirements.
type WalkProblem = covering.Problem

// The parts of a WalkProblem.
type (
	WalkArc     = covering.Arc
	Requirement = covering.Requirement
)

// WalkResult is a closed walk with its bound. Its Order is nil.
type WalkResult struct {
	Result
	// Arcs lists the walk's passes in order, from and to the node Start. It is empty if that node meets all requirements.
	Arcs  []int32
	Start int32
}

// SolveWalk returns the best walk found before ctx ends, with its bound. It fails when no walk
// exists, or when ctx ends before there is one. Its engine is always BranchCut.
func SolveWalk(ctx context.Context, p WalkProblem, opts Options) (WalkResult, error) {
	if len(p.Required) == 0 {
		return WalkResult{}, fault.New(fault.ErrUsage, "the walk has nothing to visit")
	}
	if opts.Threads <= 0 {
		opts.Threads = runtime.GOMAXPROCS(0)
	}
	w := graphical.Solve(ctx, p, graphical.Options{Settings: opts.settings(1, nil), Proof: opts.Proof})
	switch {
	case w.Lower >= graph.NoCost:
		return WalkResult{}, fault.New(fault.ErrNoTour, "no closed walk meets all that is required")
	case w.Cost == graph.NoCost:
		return WalkResult{}, errTooLate
	}
	res := WalkResult{Arcs: w.Arcs, Start: w.Start, Result: Result{
		Cost: w.Cost, Lower: w.Lower, Optimal: w.Optimal, Resolution: 1, Engine: BranchCut, ClosedBy: closedBy(w), Nodes: w.Nodes, Pivots: w.Pivots,
	}}
	if w.Optimal && w.Lower < w.Cost {
		res.Resolution = w.Unit
	}
	var err error
	res.Proof, err = encodeWalkProof(w.Proof, res.Resolution)
	return res, err
}

func closedBy(w graphical.Result) string {
	switch {
	case !w.Optimal:
		return ""
	case w.Nodes > 1:
		return instance.ByBranching
	}
	return instance.ByBound
}

func encodeWalkProof(p *prooffile.Walk, resolution graph.Cost) ([]byte, error) {
	if p == nil {
		return nil, nil
	}
	p.Resolution = int64(resolution)
	data, err := json.Marshal(p)
	return append(data, '\n'), err
}

// walkProblem reports false where the leg model is the only one that serves, or the quicker one.
func (r *run) walkProblem(in *instance.Instance) (covering.Problem, bool) {
	mostArcs := denseArcs
	if r.groups <= finisherStops && !r.Proof {
		mostArcs = min(sparseArcs, r.groups/sparseShare)
	}
	p, suits := walk.FromLegs(in, mostArcs)
	if suits && r.groups <= symmetricStops && in.Symmetric() {
		suits = float64(walk.Reduce(p).Nodes) <= (1-leastReduction)*float64(p.Nodes)
	}
	return p, suits
}

// asWalk runs branch and cut on the graphical model, and fills in the result's resolution and
// proof. It reports false if the legs do not suit that model, which leaves them to the leg model.
func (r *run) asWalk(ctx context.Context, in *instance.Instance, res *Result) (f found, suits bool, err error) {
	p, suits := r.walkProblem(in)
	if !suits {
		return f, false, nil
	}
	w := graphical.Solve(ctx, p, graphical.Options{Settings: r.settings(1, nil), Proof: r.Proof})
	f.unit, f.Lower, f.Nodes, f.Pivots = 1, w.Lower, w.Nodes, w.Pivots
	if w.Cost == graph.NoCost {
		return f, true, nil
	}
	served := make([]bool, in.Groups())
	for _, a := range w.Arcs {
		if v := p.Arcs[a].Tail; !served[in.Group[v]] {
			served[in.Group[v]], f.Order = true, append(f.Order, v)
		}
	}
	f.Cost = in.Price(f.Order)
	if f.Cost > w.Cost {
		return found{}, false, nil
	}
	w.Optimal = w.Optimal || f.Cost == f.Lower
	if w.Optimal && f.Lower < f.Cost {
		res.Resolution, f.Cost = resolutionOf(in, f.Order, f.Lower, w.Unit), f.Lower
	}
	f.ClosedBy = closedBy(w)
	if w.Proof != nil {
		w.Proof.Legs = legsOf(p)
	}
	res.Proof, err = encodeWalkProof(w.Proof, res.Resolution)
	return f, true, err
}

// resolutionOf is the least unit, times a power of ten, to which a tour's legs must be
// rounded down to meet a bound. A leg of several arcs may have lost a unit on each.
func resolutionOf(in *instance.Instance, order []instance.Visit, lower, unit graph.Cost) graph.Cost {
	for ; ; unit *= 10 {
		var rounded graph.Cost
		for i, from := range order {
			rounded += in.Cost(from, order[(i+1)%len(order)]) / unit * unit
		}
		if rounded <= lower {
			return unit
		}
	}
}

func legsOf(p covering.Problem) *prooffile.Legs {
	legs := &prooffile.Legs{}
	for _, a := range p.Arcs {
		legs.Arcs = append(legs.Arcs, [3]int64{int64(a.Tail), int64(a.Head), int64(a.Cost)})
	}
	for stop, r := range p.Required {
		if r.Once {
			legs.Once = append(legs.Once, int32(stop))
		}
	}
	return legs
}
