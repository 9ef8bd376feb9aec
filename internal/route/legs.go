package route

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// legs finds the costs between visits.
type legs struct {
	*digraph
	departure []vertex // by visit
	visitAt   []int32  // by vertex: the visit that arrives there, or noVisit
	targets   int
	// direct means that a leg is a single arc.
	direct bool
}

// newLegs takes the states in which each visit is left and reached. An arrival
// may be noVertex, and no two are the same.
func newLegs(s *states, departures, arrivals []vertex) *legs {
	l := &legs{digraph: s.digraph, departure: departures, direct: s.layout.network.graph.Direct}
	if !l.direct {
		arrivals = l.shrink(arrivals)
	}
	l.visitAt = slices.Repeat([]int32{noVisit}, l.size())
	for visit, v := range arrivals {
		if v != noVertex {
			l.visitAt[v] = int32(visit)
			l.targets++
		}
	}
	return l
}

// shrink contracts the digraph around the visits, and returns the arrivals renumbered.
func (l *legs) shrink(arrivals []vertex) []vertex {
	ends := slices.Concat(l.departure, arrivals)
	keep := make([]bool, l.size())
	for _, v := range ends {
		if v != noVertex {
			keep[v] = true
		}
	}
	var renumbered []vertex
	l.digraph, renumbered = contract(l.digraph, keep, len(l.departure))
	for i, v := range ends {
		if v != noVertex {
			ends[i] = renumbered[v]
		}
	}
	l.departure = ends[:len(l.departure)]
	return ends[len(l.departure):]
}

// search is one goroutine's use of legs.
type search struct {
	*legs
	group    []int32
	frontier *frontier
}

func (l *legs) newSearch(group []int32) *search { return &search{l, group, newFrontier(l.size())} }

// run yields the visits outside from's group, nearest first.
func (s *search) run(from int32, yield func(to int32, cost graph.Cost) bool) {
	f, source := s.frontier, s.departure[from]
	f.restart(source)
	for left := s.targets; left > 0; {
		at, ok := f.settle(graph.NoCost)
		if !ok {
			return
		}
		if to := s.visitAt[at.vertex]; to != noVisit {
			if left--; s.group[to] != s.group[from] && !yield(to, at.distance) {
				return
			}
		}
		if s.direct && at.vertex != source {
			continue
		}
		for _, a := range s.out(at.vertex) {
			f.offer(a.head, at.distance+a.cost)
		}
	}
}
