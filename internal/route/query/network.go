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
	// original gives the vertex of the overlay that each stands for, and kept holds those.
	original func(vertex) vertex
	kept     digraph.Set[vertex]
	// direct means that a leg is a single arc.
	direct bool
	// space is nil without a hierarchy. It finds the arcs to the targets on demand.
	space   *legs.Space
	targets []vertex
}

func (n *legNetwork) vertex(state vertex) vertex {
	if n.vertexOf == nil {
		return state
	}
	return n.vertexOf[state]
}

// mostSweeps is the most sources that a hierarchy serves. A sweep cannot stop at the nearest targets, which are all that a larger tour asks for.
const mostSweeps = 1500

func (it *itinerary) newLegNetwork(ctx context.Context, sources, targets []vertex, mayUseHierarchy bool) (*legNetwork, error) {
	if it.Base == nil {
		return &legNetwork{Graph: it.patchGraph(), direct: true}, nil
	}
	h, factor := it.Base.Hierarchy(it.weights)
	if h != nil && mayUseHierarchy && len(sources) <= mostSweeps {
		patch := it.patchGraph()
		return &legNetwork{Graph: patch, direct: true, space: h.Space(patch, it.BaseOf, factor), targets: targets}, nil
	}
	problem := legs.Problem{Vertices: it.vertices(), Arcs: it.arcs, Sources: sources, Targets: targets, Threads: it.Threads}
	g, shrunk, err := problem.Shrink(ctx)
	if err != nil {
		return nil, err
	}
	n := &legNetwork{Graph: g, vertexOf: map[vertex]vertex{}, original: shrunk.Original, kept: digraph.NewSet[vertex](problem.Vertices)}
	for v := range vertex(g.Size()) {
		n.kept.Add(n.original(v))
	}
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

// onward returns the arcs that a leg from source may take from tail. They last until the next call with that buffer.
func (n *legNetwork) onward(buffer *[]legs.Arc, source, tail vertex) []legs.Arc {
	switch {
	case n.direct && tail != source:
		return nil
	case n.space != nil:
		*buffer = n.space.AppendLegs((*buffer)[:0], source, n.targets)
		return *buffer
	}
	return n.Of(tail)
}

// restart begins a tree of legs at a state.
func (n *legNetwork) restart(tree *legs.Tree, state vertex) {
	source := n.vertex(state)
	var buffer []legs.Arc
	tree.Restart(n.Size(), func(arcs []legs.Arc, tail vertex) []legs.Arc { return append(arcs, n.onward(&buffer, source, tail)...) }, source)
}
