package graphical

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/serving"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
)

const (
	// mergeTasks is the size from which the genetic search misses the best walk often enough for merging to pay.
	mergeTasks = 250
	// So many walks are merged, in a search of at most so many nodes.
	mergedWalks, mergeNodes = 6, 30
)

// breed returns the walk of a genetic search, and the best walk that its arcs and those of some parents allow.
// Where there is no such search, it patches the incumbent. Either may be nil. Any goroutine may call it.
func (s *search) breed(ctx context.Context, guide *serving.Guide, population float64, parents []walk.Passes) (bred, merged walk.Passes) {
	bred = guide.Evolve(ctx, population, func(cost graph.Cost) { s.standing.Lower(cost / s.costUnit) })
	if bred == nil && s.Streets && !s.merging {
		size := largePatch
		if population <= firstPopulation {
			size = smallPatch
		}
		return s.patched(ctx, parents[len(parents)-1], size, guide.Seed()), nil
	}
	if bred == nil || population <= firstPopulation || s.merging || s.planner.Tasks() < mergeTasks || ctx.Err() != nil {
		return bred, nil
	}
	return bred, s.merge(ctx, append(slices.Clip(parents), bred))
}

// population is the multiple of the usual one that a genetic search is worth. The tree grows with the gap, measured in average legs.
func (s *search) population(lower graph.Cost) float64 {
	const perLeg, most = 1.2, 3
	return min(most, perLeg*float64(s.size)*float64(s.best.cost-lower)/float64(s.best.cost+1))
}

// parents lists the incumbent and the latest walks that were bred.
func (s *search) parents() []walk.Passes {
	return append(slices.Clone(s.bred[max(0, len(s.bred)+2-mergedWalks):]), s.best.passes)
}

// adopt takes the results of breed.
func (s *search) adopt(bred, merged walk.Passes) {
	s.bred = append(s.bred, bred)
	s.update(bred)
	s.update(merged)
}

// merge solves the problem on the arcs of some walks alone (after Cook and Seymour, 2003). Good
// walks agree nearly everywhere, so the reductions leave little, and each has its faults elsewhere.
func (s *search) merge(ctx context.Context, walks []walk.Passes) walk.Passes {
	union := covering.Problem{Nodes: s.Nodes}
	var whole []int32
	placeOf := make([]int32, len(s.Arcs))
	for a, arc := range s.Arcs {
		placeOf[a] = -1
		if slices.ContainsFunc(walks, func(w walk.Passes) bool { return w != nil && (w[a] > 0 || s.Reverse != nil && w[s.Reverse[a]] > 0) }) {
			arc.Cost = s.costs[a]
			placeOf[a], whole, union.Arcs = int32(len(whole)), append(whole, int32(a)), append(union.Arcs, arc)
		}
	}
	for _, r := range s.Required {
		r.Arcs = slices.DeleteFunc(walk.Renumbered(r.Arcs, placeOf), func(a int32) bool { return a < 0 })
		union.Required = append(union.Required, r)
	}
	res := Solve(ctx, union, Options{Settings: instance.Settings{Seed: s.Seed}, merging: true})
	return s.Count(walk.Renumbered(res.Arcs, whole))
}
