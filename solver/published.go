package solver

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/planar"
	"github.com/graphtsp/graphtsp/solver/internal/branchcut"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/noose"
)

const (
	// publishedStates is what the algorithm as published may spend: enough for 17 stops on one-way streets.
	publishedStates = 1 << 25
	// bytesPerPublishedState is what bytesPerState is for the bounded program.
	bytesPerPublishedState = 200
	// completeGroups is the size above which a complete family is past that budget even if costs are symmetric.
	completeGroups = 20
	// pathsPerVertex is Claim 5.21: a noose cuts the tour into at most so many paths for each of its vertices.
	pathsPerVertex = 4

	dropNooses = "leave out Nooses.All, and the planar engine will use bounds"
)

var errPublishedTooLate = fault.New(fault.ErrLimit, "the algorithm as published has no tour until it ends, and was stopped before; raise Context.Deadline, or %s", dropNooses)

// asPublished runs the noose program over the paper's family of sets.
func (r *run) asPublished(ctx context.Context, in *instance.Instance, d *Drawing) (found, error) {
	family, complete, err := r.nooseFamily(ctx, in, d)
	if err != nil {
		return found{}, err
	}
	budget := r.statesThatFit(publishedStates, bytesPerPublishedState)
	f := noose.OverFamily(ctx, in, family, budget)
	r.planarWork.Sets = f.Sets
	out := instance.Outcome{Order: f.Order, Cost: graph.NoCost, Width: f.Width, States: f.States}
	switch {
	case !f.Closed && ctx.Err() != nil:
		return found{}, errPublishedTooLate
	case !f.Closed:
		return found{}, fault.New(fault.ErrLimit, "for these %d stops the algorithm as published needs more than its memory and work allow (%d states); %s", r.groups, budget, dropNooses)
	case f.Order != nil:
		out.Cost = in.Price(f.Order)
	case !complete:
		return found{}, fault.New(fault.ErrLimit, "no tour can be put together from nooses of length %d; raise Nooses.Length or Nooses.Guesses", r.planarWork.NooseLength)
	}
	if complete {
		out.Lower, out.ClosedBy = out.Cost, instance.ByDynamicProgram
	} else if out.Lower = cheapestLegs(in); out.Lower == out.Cost {
		out.ClosedBy = instance.ByBound
	}
	return found{Result: branchcut.Result{Outcome: out}, unit: 1}, nil
}

// nooseFamily also reports whether the family rules out no tour.
func (r *run) nooseFamily(ctx context.Context, in *instance.Instance, d *Drawing) (f noose.Family, complete bool, err error) {
	if d == nil {
		return f, false, fault.New(fault.ErrUsage, "the algorithm as published needs the graph that the stops lie on; %s", dropNooses)
	}
	if why := obstructionIn(d); why != "" {
		return f, false, fault.New(fault.ErrInput, "the algorithm as published needs a planar graph, but %s; use Search.Engine branch-cut, or see the obstruction with Map.Embed", why)
	}
	tooMany := fault.New(fault.ErrUsage, "the algorithm as published gets to about 16 stops, and there are %d; %s", r.groups, dropNooses)
	if r.groups > noose.MaxFamilyGroups {
		return f, false, tooMany
	}
	limits := planar.Limits{Length: r.Nooses.Length, Guesses: -1, Enumerate: r.Nooses.Enumerate}
	if r.Nooses.LimitGuesses {
		limits.Guesses = r.Nooses.Guesses
	}
	if r.groups > completeGroups && limits.Length == 0 {
		return f, false, tooMany
	}
	listed, err := nooseFamily(ctx, in, limits)
	switch {
	case ctx.Err() != nil:
		return f, false, fault.New(fault.ErrLimit, "the run was stopped after %d guesses of the tour's pieces, before it had any tour; allow fewer with Nooses.Guesses 0 or 1", listed.Tries)
	case err != nil:
		return f, false, err
	case listed.Complete && r.groups > completeGroups:
		return f, false, tooMany
	}
	f = noose.Family{Sets: listed.Sets, MaxPaths: pathsPerVertex * min(listed.NooseLength, r.groups)}
	r.planarWork = PlanarWork{Decomposition: "family", NooseLength: listed.NooseLength, FamilySets: int64(len(f.Sets))}
	if listed.Sets == nil {
		f.Sets, r.planarWork.FamilySets = noose.OneAtATime(r.groups), 1<<r.groups
	}
	return f, listed.Complete && f.MaxPaths >= r.groups/2, nil
}

// cheapestLegs is a bound that needs no LP: a tour leaves each group once.
func cheapestLegs(in *instance.Instance) (total graph.Cost) {
	for _, members := range in.Members {
		least := graph.NoCost
		for _, v := range members {
			least = min(least, slices.Min(in.Row(v)))
		}
		total += least
	}
	return total
}
