package embed

import (
	"fmt"
	"iter"

	"github.com/graphtsp/graphtsp/graph"
)

// Rotation is a multigraph with a cyclic order of the darts that leave each
// node. Orders run counter-clockwise with y up, and a dart's face lies on its
// left. It is only read once built, so goroutines may share it.
type Rotation struct {
	edges      EdgeList
	first      []graph.Dart // by node
	next, prev []graph.Dart // by dart
}

// OrderError says why a node's list of darts is not an order of its darts.
type OrderError struct {
	Node    graph.Node
	Dart    graph.Dart
	Problem string
}

// Error names the node and the dart by their numbers.
func (e *OrderError) Error() string {
	return fmt.Sprintf("node %d: dart %d %s", e.Node, e.Dart, e.Problem)
}

// NewRotation builds a rotation from each node's darts, counter-clockwise. It
// does not keep the lists. Unless each dart is listed exactly once, at its tail,
// the error is an *OrderError. The result need not be planar: see Genus.
func NewRotation(g Graph, around func(graph.Node) []graph.Dart) (*Rotation, error) {
	r := emptyRotation(edgeListOf(g))
	for v := range graph.Node(r.NumNodes()) {
		for _, d := range around(v) {
			switch {
			case d < 0 || int(d) >= len(r.next):
				return nil, &OrderError{v, d, "does not exist"}
			case r.Tail(d) != v:
				return nil, &OrderError{v, d, "belongs to another node"}
			case r.next[d] != graph.NoDart:
				return nil, &OrderError{v, d, "is listed twice"}
			}
			r.push(d)
		}
	}
	for d, next := range r.next {
		if next == graph.NoDart {
			return nil, &OrderError{r.edges.Tails[d], graph.Dart(d), "is missing"}
		}
	}
	return r, nil
}

// emptyRotation has none of its darts placed yet.
func emptyRotation(edges EdgeList) *Rotation {
	return &Rotation{
		edges: edges,
		first: filled(edges.Nodes, graph.NoDart),
		next:  filled(len(edges.Tails), graph.NoDart),
		prev:  make([]graph.Dart, len(edges.Tails)),
	}
}

// push places d last at its tail.
func (r *Rotation) push(d graph.Dart) {
	if first := r.first[r.Tail(d)]; first != graph.NoDart {
		r.insertAfter(r.prev[first], d)
		return
	}
	r.first[r.Tail(d)], r.next[d], r.prev[d] = d, d, d
}

func (r *Rotation) insertAfter(at, d graph.Dart) {
	after := r.next[at]
	r.next[at], r.prev[d], r.next[d], r.prev[after] = d, at, after, d
}

// NumNodes returns the number of nodes.
func (r *Rotation) NumNodes() int { return r.edges.Nodes }

// NumEdges returns the number of edges.
func (r *Rotation) NumEdges() int { return r.edges.NumEdges() }

// Tail returns the node that d leaves.
func (r *Rotation) Tail(d graph.Dart) graph.Node { return r.edges.Tails[d] }

// Head returns the node that d enters.
func (r *Rotation) Head(d graph.Dart) graph.Node { return r.edges.Tails[d.Rev()] }

// First returns the dart with which v's order starts, or graph.NoDart if v has none.
func (r *Rotation) First(v graph.Node) graph.Dart { return r.first[v] }

// Next returns the dart counter-clockwise from d at its tail.
func (r *Rotation) Next(d graph.Dart) graph.Dart { return r.next[d] }

// Prev returns the dart clockwise from d at its tail.
func (r *Rotation) Prev(d graph.Dart) graph.Dart { return r.prev[d] }

// FaceNext returns the dart after d on its face. Bounded faces run counter-clockwise.
func (r *Rotation) FaceNext(d graph.Dart) graph.Dart { return r.prev[d.Rev()] }

// Around yields the darts that leave v, counter-clockwise.
func (r *Rotation) Around(v graph.Node) iter.Seq[graph.Dart] {
	return func(yield func(graph.Dart) bool) {
		first := r.first[v]
		if first == graph.NoDart {
			return
		}
		for d := first; yield(d) && r.next[d] != first; {
			d = r.next[d]
		}
	}
}

// Boundary yields the darts of start's face, from start.
func (r *Rotation) Boundary(start graph.Dart) iter.Seq[graph.Dart] {
	return func(yield func(graph.Dart) bool) {
		for d := start; yield(d) && r.FaceNext(d) != start; {
			d = r.FaceNext(d)
		}
	}
}
