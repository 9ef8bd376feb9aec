// Package topology holds what routing knows of a map whatever the rules: which
// darts meet at a node, which edges are one street, and which lie near a point.
package topology

import (
	"fmt"
	"sync"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// Topology builds each part on first use, since many runs need few of them. Goroutines may share it.
type Topology struct {
	Graph *graph.Graph

	darts   func() *digraph.Lists[graph.Dart]
	streets func() []graph.Dart
	index   func() *index
}

// New returns the topology of a graph, which must not change afterwards.
func New(g *graph.Graph) *Topology {
	t := &Topology{Graph: g}
	t.darts = sync.OnceValue(func() *digraph.Lists[graph.Dart] { return dartsOf(g) })
	t.streets = sync.OnceValue(t.findStreets)
	t.index = sync.OnceValue(t.newIndex)
	return t
}

func dartsOf(g *graph.Graph) *digraph.Lists[graph.Dart] {
	return digraph.Collect(g.NumNodes(), func(add func(digraph.Vertex, graph.Dart)) {
		for d := range graph.Dart(2 * g.NumEdges()) {
			add(digraph.Vertex(g.Tail(d)), d)
		}
	})
}

// Darts lists those that leave a node, open or not, in order.
func (t *Topology) Darts(v graph.Node) []graph.Dart { return t.darts().Of(digraph.Vertex(v)) }

// ComponentSizes returns the number of nodes in each strong component, or
// in each connected one when undirected. It ignores turn rules.
func (t *Topology) ComponentSizes(undirected bool) []int32 {
	return digraph.FindComponents(t.darts(), func(d graph.Dart) digraph.Vertex {
		if undirected || t.Graph.Open(d) {
			return digraph.Vertex(t.Graph.Head(d))
		}
		return digraph.None
	}).Sizes()
}

// Describe names a dart for a message, with its street and its OpenStreetMap way if it has them.
func (t *Topology) Describe(d graph.Dart) string {
	g := t.Graph
	text := fmt.Sprintf("edge %d from %q to %q", d.Edge(), g.ID(g.Tail(d)), g.ID(g.Head(d)))
	if name, _ := g.EdgeAttrs.Column("name").Get(int(d.Edge())); name != "" {
		text += fmt.Sprintf(" on %.60q", name)
	}
	if way, ok := g.EdgeAttrs.Column("osmid").Get(int(d.Edge())); ok {
		text += fmt.Sprintf(" (way %.40s)", way)
	}
	return text
}
