package solver

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/planar"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// nooseFamily lists the sets of groups that the published algorithm may use. A group lies where its first visit does.
func nooseFamily(ctx context.Context, in *instance.Instance, limits planar.Limits) (planar.Family, error) {
	return planar.NooseFamily(ctx, in.Groups(), func() (planar.Input, error) { return planarInput(in) }, limits)
}

func planarInput(in *instance.Instance) (planar.Input, error) {
	noGraph := fault.New(fault.ErrUsage, "nooses need a graph with edge costs under the stops; use another engine")
	if in.Drawing == nil {
		return planar.Input{}, noGraph
	}
	d, err := in.Drawing()
	if err != nil {
		return planar.Input{}, err
	}
	if d.Cost == nil {
		return planar.Input{}, noGraph
	}
	var stops []graph.Node
	for _, members := range in.Members {
		v := d.At[members[0]]
		if v == graph.NoNode { // the dummy stop of an open tour may lie anywhere
			v = d.At[slices.IndexFunc(d.At, func(at graph.Node) bool { return at != graph.NoNode })]
		}
		stops = append(stops, v)
	}
	return planar.Input{Graph: d.Graph, Rotation: d.Rotation, Cost: d.Cost, Undirected: d.Undirected, Stops: stops}, nil
}
