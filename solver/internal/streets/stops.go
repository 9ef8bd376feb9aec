package streets

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/internal/minheap"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// Stops asks for a walk that comes to a visit of each group.
type Stops struct {
	Group []int32
	// Starts and Ends are the visits at which an open tour may do so, at no cost. A closed tour has none.
	Starts, Ends []instance.Visit
}

// VisitsAt lists the visits at each vertex.
func (g *Graph) VisitsAt() [][]instance.Visit {
	visits := make([][]instance.Visit, g.Vertices())
	for visit, v := range g.At {
		if v >= 0 {
			visits[v] = append(visits[v], instance.Visit(visit))
		}
	}
	return visits
}

// VisitsInRows counts the vertices with a visit that lie between two others, with no junction in between.
func (g *Graph) VisitsInRows() (count int) {
	visited := g.visited()
	for v, darts := range g.Out {
		if visited[v] && len(darts) == 2 && visited[g.Head(darts[0])] && visited[g.Head(darts[1])] {
			count++
		}
	}
	return count
}

// Euler uses up the passes of a walk, which are by dart, and lists the visits as it first comes to them (Hierholzer, 1873).
func (g *Graph) Euler(start int32, passes []int32) (visits []instance.Visit) {
	var backwards []int32
	tried := make([]int, g.Vertices())
	for stack := []int32{start}; len(stack) > 0; {
		switch v := stack[len(stack)-1]; {
		case tried[v] == len(g.Out[v]):
			backwards, stack = append(backwards, v), stack[:len(stack)-1]
		case passes[g.Out[v][tried[v]]] == 0:
			tried[v]++
		default:
			d := g.Out[v][tried[v]]
			passes[d]--
			stack = append(stack, g.Head(d))
		}
	}
	visitsAt := g.VisitsAt()
	for _, v := range slices.Backward(backwards) {
		visits, visitsAt[v] = append(visits, visitsAt[v]...), nil
	}
	return visits
}

// DirectLegs states the stops as a walk over the legs that pass no other visit. Its nodes are the visits.
func (g *Graph) DirectLegs(stops Stops) covering.Problem {
	p := covering.Problem{Nodes: len(g.At)}
	for _, visits := range instance.MembersOf(stops.Group) {
		p.Required = append(p.Required, covering.Requirement{Nodes: visits, Once: g.At[visits[0]] < 0})
	}
	dummy := int32(slices.Index(g.At, -1))
	for _, start := range stops.Starts {
		p.Arcs = append(p.Arcs, covering.Arc{Tail: dummy, Head: start})
	}
	for _, end := range stops.Ends {
		p.Arcs = append(p.Arcs, covering.Arc{Tail: end, Head: dummy})
	}
	s := directSearch{Graph: g, visitsAt: g.VisitsAt(), settledBy: slices.Repeat([]int32{-1}, g.Vertices())}
	for from, v := range g.At {
		if v >= 0 {
			p.Arcs = s.appendLegs(p.Arcs, int32(from))
		}
	}
	return p
}

type directSearch struct {
	*Graph
	visitsAt  [][]instance.Visit
	settledBy []instance.Visit
	// queue is keyed by twice the distance, plus 1 if the path is direct: of two equal paths, one through a visit wins.
	queue minheap.Heap[graph.Cost, int32]
}

// appendLegs searches until every path that is still open has passed a visit.
func (s *directSearch) appendLegs(legs []covering.Arc, from instance.Visit) []covering.Arc {
	s.queue = s.queue[:0]
	s.queue.Push(1, s.At[from])
	for open := graph.Cost(1); open > 0; {
		key, v := s.queue.Pop()
		distance, direct := key/2, key%2
		open -= direct
		if s.settledBy[v] == from {
			continue
		}
		s.settledBy[v] = from
		for _, to := range s.visitsAt[v] {
			if direct == 1 && to != from {
				legs = append(legs, covering.Arc{Tail: from, Head: to, Cost: distance})
			}
		}
		// A visit at no distance makes no leg needless, since that leg might be its own excuse.
		if len(s.visitsAt[v]) > 0 && distance > 0 {
			direct = 0
		}
		for _, d := range s.Out[v] {
			if further := distance + s.Cost[d]; further < graph.NoCost && s.settledBy[s.Head(d)] != from {
				s.queue.Push(2*further+direct, s.Head(d))
				open += direct
			}
		}
	}
	return legs
}
