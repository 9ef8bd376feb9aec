package streets

import (
	"iter"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/minheap"
)

// Dijkstra finds shortest paths, for one goroutine.
type Dijkstra struct {
	// Distance is final for the vertices that the last search has yielded, and
	// graph.NoCost for those that it has not come near. By is the last dart of the path.
	Distance []graph.Cost
	By       []graph.Dart

	graph   *Graph
	reached []int32
	queue   minheap.Heap[graph.Cost, int32]
}

// NewDijkstra returns a search that may be used again and again.
func (g *Graph) NewDijkstra() *Dijkstra {
	return &Dijkstra{graph: g, Distance: slices.Repeat([]graph.Cost{graph.NoCost}, g.Vertices()), By: make([]graph.Dart, g.Vertices())}
}

// From yields the vertices by rising distance from a source, which comes first.
func (s *Dijkstra) From(source int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for _, v := range s.reached {
			s.Distance[v] = graph.NoCost
		}
		s.reached, s.queue = s.reached[:0], s.queue[:0]
		s.offer(source, 0, graph.NoDart)
		for len(s.queue) > 0 {
			distance, v := s.queue.Pop()
			if distance > s.Distance[v] {
				continue
			}
			if !yield(v) {
				return
			}
			for _, d := range s.graph.Out[v] {
				s.offer(s.graph.Head(d), distance+s.graph.Cost[d], d)
			}
		}
	}
}

func (s *Dijkstra) offer(v int32, distance graph.Cost, by graph.Dart) {
	if distance >= s.Distance[v] {
		return
	}
	if s.Distance[v] == graph.NoCost {
		s.reached = append(s.reached, v)
	}
	s.Distance[v], s.By[v] = distance, by
	s.queue.Push(distance, v)
}

// Reach searches from a source until the paths to all targets are final.
func (s *Dijkstra) Reach(source int32, targets []int32) {
	for v := range s.From(source) {
		for len(targets) > 0 && s.Distance[targets[0]] <= s.Distance[v] {
			targets = targets[1:]
		}
		if len(targets) == 0 {
			return
		}
	}
}
