package contracted

import (
	"errors"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/planar/internal/normal"
)

// Tree is the paper's D: a tree in the dual that spans one face at each
// terminal. It crosses each bunch whole, so it lies in the dual of the normal form.
type Tree struct {
	// Dual is that of the normal form. Its edges are numbered like the arcs that they cross.
	Dual *embed.Rotation
	// Arcs are those that the tree crosses.
	Arcs []graph.Edge
	// Faces gives each terminal's face f_t, which is its triangle.
	Faces []graph.Node
}

// NewTree grows D down the middle of the streets, each time to the nearest terminal that it lacks.
func NewTree(f *normal.Form) (*Tree, error) {
	t := &Tree{Dual: f.Dual()}
	wanted := make([]bool, t.Dual.NumNodes())
	for i := range f.Terminals() {
		face := t.Dual.Tail(f.Departure(i).Dart())
		t.Faces, wanted[face] = append(t.Faces, face), i > 0
	}
	spanned := []graph.Node{t.Faces[0]}
	for range f.Terminals() - 1 {
		path := t.pathToNearest(f, spanned, wanted)
		if path == nil {
			return nil, errors.New("the stops are not connected")
		}
		wanted[t.Dual.Head(path[0])] = false
		for _, d := range path {
			t.Arcs, spanned = append(t.Arcs, d.Edge()), append(spanned, t.Dual.Head(d))
		}
	}
	return t, nil
}

// pathToNearest returns the darts from some source to a wanted face, last first.
func (t *Tree) pathToNearest(f *normal.Form, sources []graph.Node, wanted []bool) []graph.Dart {
	via := make(map[graph.Node]graph.Dart, len(sources))
	for _, face := range sources {
		via[face] = graph.NoDart
	}
	for queue := sources[:len(sources):len(sources)]; len(queue) > 0; queue = queue[1:] {
		if wanted[queue[0]] {
			var path []graph.Dart
			for d := via[queue[0]]; d != graph.NoDart; d = via[t.Dual.Tail(d)] {
				path = append(path, d)
			}
			return path
		}
		for d := range t.Dual.Around(queue[0]) {
			if _, seen := via[t.Dual.Head(d)]; !seen && f.Mouth(d.Edge()) {
				via[t.Dual.Head(d)], queue = d, append(queue, t.Dual.Head(d))
			}
		}
	}
	return nil
}
