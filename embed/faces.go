package embed

import (
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/disjoint"
)

// Faces numbers the closed walks that bound a rotation's faces. Each component
// has an outer walk of its own, and a node without edges has none.
type Faces struct {
	// Of gives the face on the left of each dart.
	Of []int32
	// Start gives one dart of each face.
	Start []graph.Dart
}

// Faces traces the faces.
func (r *Rotation) Faces() Faces {
	f := Faces{Of: filled(len(r.next), int32(-1))}
	for start := range graph.Dart(len(r.next)) {
		if f.Of[start] >= 0 {
			continue
		}
		for d := range r.Boundary(start) {
			f.Of[d] = int32(len(f.Start))
		}
		f.Start = append(f.Start, start)
	}
	return f
}

// Dual returns the dual of each component. Its nodes are numbered as by Faces,
// and its dart d crosses r's dart d from left to right.
func (r *Rotation) Dual() *Rotation {
	faces := r.Faces()
	tails := make([]graph.Node, len(faces.Of))
	for d, f := range faces.Of {
		tails[d] = graph.Node(f)
	}
	dual := emptyRotation(EdgeList{Nodes: len(faces.Start), Tails: tails})
	for _, start := range faces.Start {
		for d := range r.Boundary(start) {
			dual.push(d)
		}
	}
	return dual
}

// Genus returns how many handles a sphere needs to carry the rotation, by
// Euler's formula. The rotation is planar exactly when that is 0.
func (r *Rotation) Genus() int {
	return (r.Regions() - 1 + r.componentsWithEdges() - len(r.Faces().Start)) / 2
}

// Regions returns how many regions any drawing of the graph without crossings
// cuts the plane into. All components share one outer region.
func (r *Rotation) Regions() int {
	regions := r.NumEdges() + r.componentsWithEdges() + 1
	for _, d := range r.first {
		if d != graph.NoDart {
			regions--
		}
	}
	return regions
}

func (r *Rotation) componentsWithEdges() int {
	count := 0
	for _, v := range r.componentRoots() {
		if r.first[v] != graph.NoDart {
			count++
		}
	}
	return count
}

// componentRoots returns one node of each component.
func (r *Rotation) componentRoots() []graph.Node {
	sets := disjoint.New(r.NumNodes())
	for e := range graph.Edge(r.NumEdges()) {
		sets.Union(int32(r.Tail(e.Dart())), int32(r.Head(e.Dart())))
	}
	var roots []graph.Node
	for v := range int32(r.NumNodes()) {
		if sets.Find(v) == v {
			roots = append(roots, graph.Node(v))
		}
	}
	return roots
}
