package solver

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/streetprogram"
	"github.com/graphtsp/graphtsp/solver/internal/streets"
)

const (
	// streetGroups is the size from which Auto looks at the width of the streets. Below it branch and cut is as fast on any map.
	streetGroups = 300
	// stopsInARow, between two others on one street, trouble branch and cut about as much as one stop elsewhere.
	stopsInARow = 4
	// streetWork is the most pairs of states for the program over the streets, which take some 20 s.
	streetWork = 1 << 28
	// leastPlanarWork is what it may spend however few the stops, if the caller asks for the Planar engine.
	leastPlanarWork = 1 << 25
	// workPerLeg is about how many of them take as long as branch and cut on a narrow map, for each pair of stops.
	workPerLeg = 200
	// streetStates is the most states that it keeps, and bytesPerStreetState what each takes with its share of the spare room.
	streetStates, bytesPerStreetState = 1 << 23, 150
)

// reducedStreets returns nil if the problem has no streets.
func (p Problem) reducedStreets() *streets.Graph {
	if p.Streets == nil {
		return nil
	}
	s := p.Streets()
	if s == nil {
		return nil
	}
	return streets.New(s)
}

// stopsOn reads from the legs of the dummy stop, if there is one, where an open tour may start and end.
func (r *run) stopsOn(g *streets.Graph) streets.Stops {
	p := streets.Stops{Group: r.Group}
	dummy := int32(slices.Index(g.At, -1))
	if dummy < 0 {
		return p
	}
	search := r.NewSearch()
	search(dummy, func(to int32, _ graph.Cost) bool {
		p.Starts = append(p.Starts, to)
		return true
	})
	for from := range int32(len(r.Group)) {
		// The leg to the dummy is free, so it comes before any that costs something.
		search(from, func(to int32, cost graph.Cost) bool {
			if to == dummy {
				p.Ends = append(p.Ends, from)
			}
			return cost == 0
		})
	}
	return p
}

// streetBudget is what the program over the streets may spend before another engine would have done better.
func (r *run) streetBudget(g *streets.Graph) streetprogram.Budget {
	inRows := min(g.VisitsInRows(), r.groups)
	size := int64(r.groups - inRows + inRows/stopsInARow)
	work := workPerLeg * size * size
	switch {
	case !r.matrixFits(matrixVisits):
		work = streetWork
	case !r.auto:
		work = max(work, leastPlanarWork)
	case size < streetGroups:
		work = 0
	}
	return streetprogram.Budget{Work: min(work, streetWork), States: r.statesThatFit(streetStates, bytesPerStreetState)}
}

// overStreets runs the program over nooses of the whole map. It has no Order
// where the map is too wide, and then leaves at least half of the time.
func (r *run) overStreets(ctx context.Context) instance.Outcome {
	g := r.streets()
	if g == nil || r.streetBudget(g).Work == 0 {
		return instance.Outcome{}
	}
	ctx, stop := withShare(ctx, 0.5)
	defer stop()
	walk := streetprogram.Solve(ctx, g, r.stopsOn(g), r.streetBudget(g))
	// The streets know nothing of legs that are missing, so only the legs themselves can confirm the tour.
	if !instance.IsTour(walk.Order, r.Group, r.groups) || price(r.NewSearch(), walk.Order) != walk.Cost {
		return instance.Outcome{}
	}
	r.planarWork.Decomposition = decompositionOf(walk)
	return instance.Outcome{Order: walk.Order, Cost: walk.Cost, Lower: walk.Cost, ClosedBy: instance.ByDynamicProgram, Width: walk.Width, States: walk.States}
}

// finishOverStreets is a Finisher that runs the program on the streets of the legs that
// the bounds leave. The costs of in are the legs' own, divided by step.
func (r *run) finishOverStreets(ctx context.Context, in *instance.Instance, step graph.Cost, residual *instance.Residual) (f instance.Finished, decomposition string) {
	g := r.streets()
	if g == nil {
		return f, ""
	}
	search, kept := g.NewDijkstra(), make([]bool, g.Edges())
	for _, leg := range residual.Arcs {
		from, to := g.At[leg.From], g.At[leg.To]
		if from < 0 || to < 0 {
			continue
		}
		search.Reach(from, []int32{to})
		// The best tour on the streets need not be the best by legs that were rounded.
		if search.Distance[to] != leg.Cost*step || ctx.Err() != nil {
			return f, ""
		}
		for ; to != from; to = g.Tail[search.By[to]] {
			kept[search.By[to].Edge()] = true
		}
	}
	walk := streetprogram.Solve(ctx, g.Within(kept), r.stopsOn(g), r.streetBudget(g))
	if !instance.IsTour(walk.Order, r.Group, r.groups) || in.Price(walk.Order) > walk.Cost/step {
		return f, ""
	}
	f = instance.Finished{Closed: true, Width: walk.Width, States: walk.States}
	if in.Price(walk.Order) < residual.Upper {
		f.Order = walk.Order
	}
	return f, decompositionOf(walk)
}

func decompositionOf(walk streetprogram.Result) string {
	if walk.Planar {
		return "sphere-cut"
	}
	return "streets"
}
