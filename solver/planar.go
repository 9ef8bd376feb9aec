package solver

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/solver/internal/branchcut"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/noose"
)

const (
	// boundedStates is what the noose program may spend on one node before that is split.
	boundedStates = 1 << 22
	// bytesPerState is about the most that a state of the bounded program takes, with its share of the tables' spare room.
	bytesPerState = 600
)

// Nooses chooses the mode of the Planar engine. The zero value is the bounded
// mode: bounds rule out most legs, and the program runs over one decomposition of the rest.
type Nooses struct {
	// All runs the algorithm as published, over a whole family of nooses and
	// with no bounds. The graph must be planar. The other fields need it.
	All bool
	// Length is the most vertices on a noose. 0 stands for the theorem's value.
	Length int
	// Guesses, if LimitGuesses is set, is the most pieces of the tour that are guessed for one noose.
	Guesses      int
	LimitGuesses bool
}

// PlanarWork tells what the Planar engine ran its program over.
type PlanarWork struct {
	// Decomposition is "nooses", "stop-graph" or "mixed" in the bounded mode, and "family" as published.
	Decomposition string
	// LegsKept is the most legs that bounds left to the program, in the bounded mode.
	LegsKept int
	// NooseLength and Sets describe the family.
	NooseLength int
	Sets        int64
}

// checkNooses refuses options that do not fit together, and lets Auto stand for Planar if they ask for it.
func (r *run) checkNooses() error {
	switch n := r.Nooses; {
	case n == Nooses{}:
	case n.Length < 0 || n.Guesses < 0:
		return fault.New(fault.ErrUsage, "Nooses.Length and Nooses.Guesses must not be negative")
	case !n.All:
		return fault.New(fault.ErrUsage, "Nooses.Length and Nooses.Guesses need Nooses.All")
	case r.Engine == "" || r.Engine == Auto:
		r.Engine = Planar
	case r.Engine != Planar:
		return fault.New(fault.ErrUsage, "Nooses.All, Nooses.Length and Nooses.Guesses belong to Search.Engine planar, not %s", r.Engine)
	}
	return nil
}

func (r *run) planar(ctx context.Context, in *instance.Instance) (found, error) {
	var d *Drawing
	if in.Drawing != nil {
		var err error
		if d, err = in.Drawing(); err != nil {
			return found{}, err
		}
	}
	if r.Nooses.All {
		return r.asPublished(ctx, in, d)
	}
	if d != nil && !d.Graph.Placed() {
		if why := obstructionIn(d); why != "" {
			return found{}, fault.New(fault.ErrInput,
				"the planar engine needs a planar graph or coordinates for every node, but %s; use Search.Engine branch-cut, or see the obstruction with Map.Embed", why)
		}
	}
	return r.rounded(ctx, in, func(in *instance.Instance, s instance.Settings) branchcut.Result {
		return r.bounded(ctx, in, d, s)
	}), nil
}

// bounded closes each node by the noose program, and branches only where that is too wide.
func (r *run) bounded(ctx context.Context, in *instance.Instance, d *Drawing, s instance.Settings) branchcut.Result {
	finish := noose.NewFinisher(in)
	if d != nil {
		finish = noose.NewDrawnFinisher(in, d)
	}
	var byNooses, byStops atomic.Bool
	var kept sync.Mutex
	watched := func(ctx context.Context, residual *instance.Residual, maxStates int64) instance.Finished {
		kept.Lock()
		r.planarWork.LegsKept = max(r.planarWork.LegsKept, len(residual.Arcs))
		kept.Unlock()
		f := finish(ctx, residual, maxStates)
		if f.Nooses {
			byNooses.Store(true)
		} else if f.States > 0 {
			byStops.Store(true)
		}
		return f
	}
	res := branchcut.Solve(ctx, in, branchcut.Options{
		Settings: s, Finisher: watched, FinisherStates: r.statesThatFit(boundedStates, r.Threads*bytesPerState),
	})
	switch {
	case byNooses.Load() && byStops.Load():
		r.planarWork.Decomposition = "mixed"
	case byNooses.Load():
		r.planarWork.Decomposition = "nooses"
	case byStops.Load():
		r.planarWork.Decomposition = "stop-graph"
	}
	return res
}

// statesThatFit lowers a budget of states to stay within MaxMemory. bytesEach counts all programs that run at once.
func (r *run) statesThatFit(states int64, bytesEach int) int64 {
	if r.MaxMemory == 0 {
		return states
	}
	return min(states, r.MaxMemory/int64(bytesEach))
}

// obstructionIn says why a drawing's graph is not planar. It is empty if it is.
func obstructionIn(d *Drawing) string {
	if d.Rotation != nil {
		return ""
	}
	_, o := embed.Planar(d.Graph)
	if o == nil {
		return ""
	}
	return fmt.Sprintf("%d of its edges form a subdivision of %s between the nodes %s", len(o.Edges), o.Kind, nodeNames(d.Graph, o.Nodes))
}

func nodeNames(g *graph.Graph, nodes []graph.Node) string {
	names := make([]string, len(nodes))
	for i, v := range nodes {
		names[i] = fmt.Sprintf("%q", g.ID(v))
	}
	return strings.Join(names, ", ")
}
