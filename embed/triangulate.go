package embed

import "github.com/graphtsp/graphtsp/graph"

// triangulator grows a simple plane graph until each face is a triangle.
type triangulator struct {
	*Rotation
	joined map[[2]graph.Node]bool
}

// triangulation returns a simple triangulation that extends a planar rotation of three or more nodes.
func triangulation(r *Rotation) *Rotation {
	t := simplified(r)
	roots := t.componentRoots()
	for i := 1; i < len(roots); i++ {
		d := t.newEdge(roots[i-1], roots[i])
		t.push(d)
		t.push(d.Rev())
	}
	for _, d := range t.Faces().Start {
		t.splitFace(d)
	}
	return t.Rotation
}

// simplified leaves out loops and repeated edges.
func simplified(r *Rotation) triangulator {
	t := triangulator{emptyRotation(EdgeList{Nodes: r.NumNodes()}), make(map[[2]graph.Node]bool, 3*r.NumNodes())}
	image := filled(r.NumEdges(), graph.NoDart)
	for e := range graph.Edge(r.NumEdges()) {
		if u, v := r.Tail(e.Dart()), r.Head(e.Dart()); t.canJoin(u, v) {
			image[e] = t.newEdge(u, v)
		}
	}
	for v := range graph.Node(r.NumNodes()) {
		for d := range r.Around(v) {
			if kept := image[d.Edge()]; kept != graph.NoDart {
				t.push(kept | d&1)
			}
		}
	}
	return t
}

func (t triangulator) canJoin(u, v graph.Node) bool {
	return u != v && !t.joined[[2]graph.Node{min(u, v), max(u, v)}]
}

// newEdge leaves it to the caller to place the two darts.
func (t triangulator) newEdge(u, v graph.Node) graph.Dart {
	t.joined[[2]graph.Node{min(u, v), max(u, v)}] = true
	t.next, t.prev = append(t.next, graph.NoDart, graph.NoDart), append(t.prev, graph.NoDart, graph.NoDart)
	return t.edges.AddEdge(u, v).Dart()
}

// splitFace cuts corners off a face. By planarity a face of four or more darts always has one that can go.
func (t triangulator) splitFace(d graph.Dart) {
	for {
		second := t.FaceNext(d)
		third := t.FaceNext(second)
		if t.FaceNext(third) == d {
			return
		}
		if !t.canJoin(t.Tail(d), t.Tail(third)) {
			d = second
			continue
		}
		chord := t.newEdge(t.Tail(d), t.Tail(third))
		t.insertAfter(d, chord)
		t.insertAfter(third, chord.Rev())
		d = third
	}
}
