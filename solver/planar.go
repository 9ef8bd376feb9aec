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
	// rootCalls is how often branch and cut calls its Finisher before it branches.
	rootCalls = 2
)

// Nooses chooses the mode of the Planar engine. The zero value is the bounded
// mode: the program runs over one decomposition of the streets, or of what bounds leave of them or of the legs.
type Nooses struct {
	// All runs the algorithm as published, over a whole family of nooses and
	// with no bounds. The graph must be planar. The other fields need it.
	All bool
	// Enumerate runs the paper's structural stages and lists the family even where it is known to hold every set.
	Enumerate bool
	// Length is the most vertices on a noose. 0 stands for the theorem's value.
	Length int
	// Guesses, if LimitGuesses is set, is the most pieces of the tour that are guessed for one noose.
	Guesses      int
	LimitGuesses bool
}

// PlanarWork tells what the Planar engine ran its program over.
type PlanarWork struct {
	// Decomposition is "sphere-cut" over planar streets and "streets" over others. Over
	// legs it is "nooses" or "stop-graph", for several runs "mixed", and "family" as published.
	Decomposition string
	// LegsKept is the most legs that bounds left to the program, in the bounded mode.
	LegsKept int
	// FamilySets is the size of the family for NooseLength, and Sets counts those that the program made states for.
	NooseLength      int
	Sets, FamilySets int64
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

var errTooWide = fault.New(fault.ErrUsage, "the map is too wide for the planar engine, and the legs between its stops do not fit its memory; use Search.Engine heuristic")

// checkDrawable refuses a graph on which there are no nooses to be found.
func (r *run) checkDrawable() error {
	if r.Drawing == nil || r.groups < 2 {
		return nil
	}
	d, err := r.Drawing()
	if err != nil || d.Graph.Placed() {
		return err
	}
	if why := obstructionIn(d); why != "" {
		return fault.New(fault.ErrInput,
			"the planar engine needs a planar graph or coordinates for every node, but %s; use Search.Engine branch-cut, or see the obstruction with Map.Embed", why)
	}
	return nil
}

func (r *run) planar(ctx context.Context, in *instance.Instance) (found, error) {
	var d *Drawing
	if in.Drawing != nil {
		var err error
		d, err = in.Drawing()
		if err != nil {
			return found{}, err
		}
	}
	if r.Nooses.All {
		return r.asPublished(ctx, in, d)
	}
	step := instance.CommonStep(in.Costs)
	return r.rounded(ctx, in, func(in *instance.Instance, s instance.Settings) branchcut.Result {
		return r.bounded(ctx, in, step, d, s)
	}), nil
}

// bounded closes each node by a program over nooses, and branches only where those are too wide.
func (r *run) bounded(ctx context.Context, in *instance.Instance, step graph.Cost, d *Drawing, s instance.Settings) branchcut.Result {
	overLegs := noose.NewFinisher(in)
	if d != nil {
		overLegs = noose.NewDrawnFinisher(in, d)
	}
	var calls atomic.Int64
	var recording sync.Mutex
	finish := func(ctx context.Context, residual *instance.Residual, maxStates int64) instance.Finished {
		f, decomposition := overLegs(ctx, residual, maxStates), "stop-graph"
		if f.Nooses {
			decomposition = "nooses"
		}
		// A branch takes few streets away, so they are tried at the root only.
		if calls.Add(1) <= rootCalls && !f.Closed {
			if closed, name := r.finishOverStreets(ctx, in, step, residual); closed.Closed {
				f, decomposition = closed, name
			}
		}
		recording.Lock()
		defer recording.Unlock()
		r.planarWork.record(len(residual.Arcs), f, decomposition)
		return f
	}
	return branchcut.Solve(ctx, in, branchcut.Options{
		Settings: s, Finisher: finish, FinisherStates: r.statesThatFit(boundedStates, r.Threads*bytesPerState),
	})
}

func (w *PlanarWork) record(legs int, f instance.Finished, decomposition string) {
	w.LegsKept = max(w.LegsKept, legs)
	switch {
	case f.States == 0 && !f.Nooses:
	case w.Decomposition == "":
		w.Decomposition = decomposition
	case w.Decomposition != decomposition:
		w.Decomposition = "mixed"
	}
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
