package embed

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// isolator collects a non-planar subgraph made of a bounded number of paths.
type isolator struct {
	*embedder
	keep []bool // by edge
	// cycle is the outer face of the blocked block from its root, and place each vertex's position on it, or -1.
	cycle []vertex
	place []int32
	// via is the dart by which the search of a bridge reached a vertex.
	via []graph.Dart
}

// isolate runs after a failure. On the cycle, a pertinent vertex w lies between
// two vertices x and y that must stay outside, and w cannot be reached inside.
func (e *embedder) isolate() []bool {
	s := &isolator{embedder: e, keep: make([]bool, e.edges.NumEdges())}
	s.traceCycle()
	s.keepTreePath(s.cycle[0], noVertex)
	x, y := s.scan(0, 1, e.reachesAbove), s.scan(len(s.cycle), -1, e.reachesAbove)
	w := s.scan(x, 1, e.pertinent)
	for _, i := range []int{x, y, w, s.scan(w, 1, e.reachesAbove), s.scan(w, -1, e.reachesAbove)} {
		if e.reachesAbove(s.cycle[i]) {
			s.keepWayAbove(s.cycle[i])
		}
	}
	s.keepWayToCurrent(s.cycle[w])
	s.keepHighestBridge(int32(w))
	return s.keep
}

func (s *isolator) traceCycle() {
	s.place = filled(int(s.n), int32(-1))
	v, d := s.parent[s.blocked-s.n], s.end[2*s.blocked]
	for s.place[v] < 0 {
		s.place[v], s.cycle = int32(len(s.cycle)), append(s.cycle, v)
		s.keep[d.Edge()] = true
		v = s.head(d)
		if s.end[2*v] == d.Rev() {
			d = s.end[2*v+1]
		} else {
			d = s.end[2*v]
		}
	}
}

// scan returns the first position after from, in steps of step, whose vertex is wanted.
func (s *isolator) scan(from, step int, wanted func(vertex) bool) int {
	i := from + step
	for !wanted(s.cycle[i]) {
		i += step
	}
	return i
}

func (s *isolator) keepTreePath(from, ancestor vertex) {
	for v := from; v != ancestor && s.parent[v] != noVertex; v = s.parent[v] {
		s.keep[s.down[v].Edge()] = true
	}
}

func (s *isolator) keepWayAbove(v vertex) {
	if s.least[v] < s.current {
		s.keep[s.leastDart[v].Edge()] = true
	} else {
		s.keepWayAboveThrough(s.firstChild[v])
	}
}

// keepWayAboveThrough relies on a subtree's vertices being numbered on from its root.
func (s *isolator) keepWayAboveThrough(child vertex) {
	v := child
	for s.least[v] != s.low[child] {
		v++
	}
	s.keep[s.leastDart[v].Edge()] = true
	s.keepTreePath(v, s.parent[child])
}

// keepWayToCurrent prefers a child that also reaches above: that alone is an obstruction (minor B).
func (s *isolator) keepWayToCurrent(w vertex) {
	v := w
	if s.firstPertinent[w] != noVertex {
		child := s.lastPertinent[w]
		for v = child; s.pending[v] == graph.NoDart; {
			v++
		}
		if s.low[child] < s.current {
			s.keepWayAboveThrough(child)
		}
	}
	s.keep[s.pending[v].Edge()] = true
	s.keepTreePath(v, w)
}

// A bridge is a connected part of the block inside its cycle, or a chord. It is
// kept as three darts onto the cycle: the first after the root, the last, and one to the root.
type bridge struct{ first, last, root graph.Dart }

// keepHighestBridge keeps the paths of the bridge nearest the root among those that cut w off from it.
func (s *isolator) keepHighestBridge(w int32) {
	s.via = filled(int(s.n), graph.NoDart)
	at := func(d graph.Dart) int32 { return s.place[s.head(d)] }
	var cutting []bridge
	for _, v := range s.cycle[1:w] {
		for d := s.end[2*v]; d != graph.NoDart; d = s.toward[d][1] {
			if b := s.explore(d); b.last != graph.NoDart && at(b.last) > w {
				cutting = append(cutting, b)
			}
		}
	}
	if len(cutting) == 0 {
		return
	}
	highest := slices.MinFunc(cutting, func(a, b bridge) int {
		return cmp.Or(cmp.Compare(at(a.first), at(b.first)), cmp.Compare(at(b.last), at(a.last)), cmp.Compare(b.root, a.root))
	})
	for _, d := range []graph.Dart{highest.last, highest.root} {
		for ; d != graph.NoDart; d = s.via[s.head(d.Rev())] {
			s.keep[d.Edge()] = true
		}
	}
}

// explore searches the bridge that start enters, unless that was done before.
func (s *isolator) explore(start graph.Dart) bridge {
	b := bridge{start.Rev(), graph.NoDart, graph.NoDart}
	for queue := []graph.Dart{start}; len(queue) > 0; queue = queue[1:] {
		d := queue[0]
		switch v := s.head(d); {
		case s.place[v] == 0:
			b.root = d
		case s.place[v] > 0:
			if b.last == graph.NoDart || s.place[v] > s.place[s.head(b.last)] {
				b.last = d
			}
		case s.via[v] == graph.NoDart:
			s.via[v] = d
			for next := s.end[2*v]; next != graph.NoDart; next = s.toward[next][1] {
				queue = append(queue, next)
			}
		}
	}
	return b
}
