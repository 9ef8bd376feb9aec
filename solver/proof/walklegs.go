package proof

import (
	"context"
	"errors"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/solver/internal/prooffile"
)

// asWalk returns the covering problem that a proof offers for a tour of stops, once it
// has seen that a path there is no dearer than each leg. Every tour is then a walk.
func asWalk(ctx context.Context, offered *prooffile.Legs, members [][]int32, group []int32, search Search) (covering.Problem, error) {
	p := covering.Problem{Nodes: len(group)}
	if offered == nil || len(members) < 2 || !within(offered.Once, len(members)) {
		return p, errors.New("it is not for a tour of these stops")
	}
	for _, visits := range members {
		p.Required = append(p.Required, covering.Requirement{Nodes: visits})
	}
	for _, stop := range offered.Once {
		p.Required[stop].Once = true
	}
	for _, a := range offered.Arcs {
		if min(a[0], a[1], a[2]) < 0 || max(a[0], a[1]) >= int64(p.Nodes) || a[2] >= int64(graph.NoCost) {
			return p, errors.New("it names a leg that does not exist")
		}
		p.Arcs = append(p.Arcs, covering.Arc{Tail: int32(a[0]), Head: int32(a[1]), Cost: graph.Cost(a[2])})
	}
	g, distance, covered := newDigraph(p), make([]graph.Cost, p.Nodes), true
	for from := int32(0); int(from) < p.Nodes && covered && ctx.Err() == nil; from++ {
		g.distancesFrom(from, distance)
		search(from, func(to int32, cost graph.Cost) bool {
			covered = covered && (distance[to] <= cost || group[to] == group[from])
			return covered
		})
	}
	if !covered {
		return p, errors.New("a leg is cheaper than it says; the proof or the graph has changed")
	}
	return p, ctx.Err()
}

// distancesFrom finds shortest paths that pass no node marked once, by Bellman and Ford's method with a queue.
func (g *digraph) distancesFrom(source int32, distance []graph.Cost) {
	for v := range distance {
		distance[v] = graph.NoCost
	}
	distance[source] = 0
	queued := make([]bool, len(distance))
	for queue := []int32{source}; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		queued[v] = false
		for _, i := range g.out[v] {
			a := g.arcs[i]
			if distance[v]+a.Cost >= distance[a.Head] {
				continue
			}
			distance[a.Head] = distance[v] + a.Cost
			if !queued[a.Head] && !g.once[a.Head] {
				queued[a.Head], queue = true, append(queue, a.Head)
			}
		}
	}
}
