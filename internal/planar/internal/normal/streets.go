package normal

import (
	"fmt"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
)

// NotPlanarError means that even the shortest paths between the stops hold an obstruction.
type NotPlanarError struct {
	// Kind is embed.K5 or embed.K33, and Nodes are its corners in the input.
	Kind  string
	Nodes []graph.Node
}

func (e *NotPlanarError) Error() string {
	return fmt.Sprintf("the shortest paths between the stops hold a subdivision of %s", e.Kind)
}

// embedStreets embeds the edges that some shortest path uses, in the input's order if that is planar.
func (f *Form) embedStreets() (*embed.Rotation, error) {
	g := f.Input.Graph
	streets := &embed.EdgeList{Nodes: g.NumNodes()}
	f.port = make([]port, 2*g.NumEdges())
	for d := range f.port {
		f.port[d] = noPort
	}
	for _, route := range f.routes {
		for _, d := range route {
			if e := d.Edge(); f.port[d] == noPort {
				street := streets.AddEdge(g.Ends(e)).Dart()
				f.port[e.Dart()], f.port[e.Dart().Rev()] = port(street), port(street.Rev())
				f.Streets = append(f.Streets, e)
			}
		}
	}
	r, err := embed.NewRotation(streets, func(v graph.Node) (darts []graph.Dart) {
		for d := range f.Input.Rotation.Around(v) {
			if f.port[d] != noPort {
				darts = append(darts, graph.Dart(f.port[d]))
			}
		}
		return darts
	})
	if err != nil || r.Genus() == 0 {
		return r, err
	}
	r, obstruction := embed.Planar(streets)
	if obstruction != nil {
		return nil, &NotPlanarError{obstruction.Kind, obstruction.Nodes}
	}
	return r, nil
}
