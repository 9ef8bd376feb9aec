package springs

import (
	"cmp"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/disjoint"
)

// component is a connected part of a graph, with its drawing.
type component struct {
	nodes []graph.Node
	edges embed.EdgeList
	at    []graph.Point
	// size has room for the gap to the next.
	size graph.Point
}

// Even places the nodes of a planar rotation at whole numbers of points, from 0 up, so that straight edges do
// not cross and are about equally long. Components stand in rows. A large graph is only drawn without crossings.
func Even(r *embed.Rotation) ([]graph.Point, error) {
	components, image := split(r)
	pairs := 1
	for _, c := range components {
		pairs += len(c.nodes) * c.edges.NumEdges()
	}
	var area float64
	for _, c := range components {
		own, err := embed.NewRotation(&c.edges, func(v graph.Node) (darts []graph.Dart) {
			for d := range r.Around(c.nodes[v]) {
				darts = append(darts, image[d.Edge()]|d&1)
			}
			return darts
		})
		if err == nil {
			c.at, err = even(own, min(mostSteps, evenPairs/pairs))
		}
		if err != nil {
			return nil, err
		}
		for _, p := range c.at {
			c.size = graph.Point{X: max(c.size.X, p.X+usualEdge), Y: max(c.size.Y, p.Y+usualEdge)}
		}
		area += c.size.X * c.size.Y
	}
	slices.SortStableFunc(components, func(a, b *component) int { return cmp.Compare(b.size.Y, a.size.Y) })
	at := make([]graph.Point, r.NumNodes())
	var corner graph.Point
	var top float64
	for _, c := range components {
		if corner.X > math.Sqrt(area) {
			corner = graph.Point{Y: top}
		}
		for i, v := range c.nodes {
			at[v] = graph.Point{X: corner.X + c.at[i].X, Y: corner.Y + c.at[i].Y}
		}
		corner.X, top = corner.X+c.size.X, max(top, corner.Y+c.size.Y)
	}
	return at, nil
}

// split also gives each edge's first dart in its component.
func split(r *embed.Rotation) (components []*component, image []graph.Dart) {
	joined := disjoint.New(r.NumNodes())
	for e := range graph.Edge(r.NumEdges()) {
		joined.Union(int32(r.Tail(e.Dart())), int32(r.Head(e.Dart())))
	}
	of, number := make([]*component, r.NumNodes()), make([]graph.Node, r.NumNodes())
	for v := range int32(r.NumNodes()) {
		root := joined.Find(v)
		if of[root] == nil {
			of[root] = &component{}
			components = append(components, of[root])
		}
		c := of[root]
		of[v], number[v], c.nodes = c, c.edges.AddNode(), append(c.nodes, graph.Node(v))
	}
	for e := range graph.Edge(r.NumEdges()) {
		u, v := r.Tail(e.Dart()), r.Head(e.Dart())
		image = append(image, of[u].edges.AddEdge(number[u], number[v]).Dart())
	}
	return components, image
}
