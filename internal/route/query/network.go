package query

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/legs"
)

// legNetwork is a small digraph with the overlay's distances between some states of the patch.
type legNetwork struct {
	*legs.Graph
	// vertexOf has those states' vertices. It is nil when they keep their numbers.
	vertexOf map[vertex]vertex
	// original gives the vertex of the overlay, or of the search space, that each stands for.
	original func(vertex) vertex
	// direct means that a leg is a single arc.
	direct bool
	// space is nil without a hierarchy.
	space *searchSpace
}

func (n *legNetwork) vertex(state vertex) vertex {
	if n.vertexOf == nil {
		return state
	}
	return n.vertexOf[state]
}

// searchSpace is the patch, followed by the part of a hierarchy that lies above its outer nodes.
type searchSpace struct {
	*legs.Graph
	hierarchy *legs.Hierarchy
	above     *digraph.Numbering[vertex]
}

// worthShrinking is the number of searches that repay contracting a search space.
const worthShrinking = 64

func (it *itinerary) newLegNetwork(ctx context.Context, sources, targets []vertex, mayUseHierarchy bool) (*legNetwork, error) {
	if it.Base == nil {
		return &legNetwork{Graph: it.patchGraph(), direct: true}, nil
	}
	n := &legNetwork{}
	problem := legs.Problem{Vertices: it.vertices(), Arcs: it.arcs, Sources: sources, Targets: targets, Threads: it.Threads}
	if mayUseHierarchy {
		n.space = it.searchSpace()
	}
	if n.space != nil {
		n.Graph, problem.Vertices, problem.Arcs = n.space.Graph, n.space.Size(), legs.ArcsOf(n.space.Graph)
	}
	if n.space != nil && len(sources) < worthShrinking {
		return n, nil
	}
	g, shrunk, err := problem.Shrink(ctx)
	if err != nil {
		return nil, err
	}
	n.Graph, n.vertexOf, n.original = g, map[vertex]vertex{}, shrunk.Original
	vertices := slices.Concat(shrunk.Sources, shrunk.Targets)
	for i, state := range slices.Concat(sources, targets) {
		n.vertexOf[state] = vertices[i]
	}
	return n, nil
}

func (o *overlay) patchGraph() *legs.Graph {
	g := digraph.NewLists[legs.Arc](o.Size(), len(o.Items))
	for v := range vertex(o.Size()) {
		g.Items = o.patchArcs(g.Items, v, nil)
		g.EndList()
	}
	return g
}

// searchSpace returns nil unless a hierarchy was prepared.
func (o *overlay) searchSpace() *searchSpace {
	h, factor := o.Base.Hierarchy(o.weights)
	if h == nil {
		return nil
	}
	outer := make([]vertex, len(o.Outer))
	for i, v := range o.Outer {
		outer[i] = vertex(v)
	}
	above, eachArc := h.SearchSpace(outer, factor)
	patch, vertexOf := o.patchGraph(), make([]vertex, len(above.Members))
	for i := range vertexOf {
		vertexOf[i] = vertex(o.Size() + i)
	}
	for _, v := range outer {
		vertexOf[above.Vertex(v)] = o.StateOf(v)
	}
	g := digraph.Collect(o.Size()+len(vertexOf), func(add func(vertex, legs.Arc)) {
		patch.Each(add)
		eachArc(func(tail vertex, a legs.Arc) {
			a.Head = vertexOf[above.Vertex(a.Head)]
			add(vertexOf[above.Vertex(tail)], a)
		})
	})
	return &searchSpace{g, h, above}
}

// restart begins a tree of legs at a state.
func (n *legNetwork) restart(tree *legs.Tree, state vertex) {
	source := n.vertex(state)
	tree.Restart(n.Size(), func(arcs []legs.Arc, tail vertex) []legs.Arc {
		if n.direct && tail != source {
			return arcs
		}
		return append(arcs, n.Of(tail)...)
	}, source)
}
