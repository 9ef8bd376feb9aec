// Package planar lists the noose family of one of the solver's instances. It is
// for the package solver alone: other modules cannot name its argument.
package planar

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	stages "github.com/graphtsp/graphtsp/internal/planar"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// NooseFamily lists the sets of groups that the published algorithm may use. A group lies where its first visit does.
func NooseFamily(ctx context.Context, in *instance.Instance, length, guesses int) (stages.Family, error) {
	return stages.NooseFamily(ctx, in.Groups(), func() (stages.Input, error) { return inputOf(in) }, length, guesses)
}

func inputOf(in *instance.Instance) (stages.Input, error) {
	noGraph := fault.New(fault.ErrUsage, "nooses need a graph with edge costs under the stops; use another engine")
	if in.Drawing == nil {
		return stages.Input{}, noGraph
	}
	d, err := in.Drawing()
	if err != nil {
		return stages.Input{}, err
	}
	if d.Cost == nil {
		return stages.Input{}, noGraph
	}
	var stops []graph.Node
	for _, members := range in.Members {
		v := d.At[members[0]]
		if v == graph.NoNode { // the dummy stop of an open tour may lie anywhere
			v = d.At[slices.IndexFunc(d.At, func(at graph.Node) bool { return at != graph.NoNode })]
		}
		stops = append(stops, v)
	}
	return stages.Input{Graph: d.Graph, Rotation: d.Rotation, Cost: d.Cost, Undirected: d.Undirected, Stops: stops}, nil
}
