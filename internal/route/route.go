// Package route puts stops on a graph and finds the legs between them. It works
// in three layers, split by how often each changes:
//
//   - topology, once for a map: streets, the spatial index, and where one may stop;
//   - metric, once for a set of rules: costs, closed darts, turn states and strong components;
//   - query, for each request: the stops laid over the metric, the legs, and the walk.
//
// Beside them, snap takes positions to streets, legs finds shortest paths, and check
// follows a finished walk with none of the code that finds one.
package route

import (
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// UTurns says where a walk may leave along the street by which it came.
type UTurns string

// The U-turn policies. The zero value is Anywhere.
const (
	Anywhere   UTurns = "anywhere"
	AtStops    UTurns = "stops" // and at dead ends
	AtDeadEnds UTurns = "dead-ends"
)

// Validate returns a usage error unless u is one of the policies.
func (u UTurns) Validate() error {
	if u != "" && u != Anywhere && u != AtStops && u != AtDeadEnds {
		return fault.New(fault.ErrUsage, "Travel.UTurns must be %s, %s or %s, not %q", Anywhere, AtStops, AtDeadEnds, string(u))
	}
	return nil
}

// Curb is the side of the vehicle on which a stop must lie when it arrives.
type Curb string

// The sides. With the zero value either will do.
const (
	Right Curb = "right"
	Left  Curb = "left"
)

// Validate returns a usage error unless c is one of the sides, or empty.
func (c Curb) Validate() error {
	if c != "" && c != Right && c != Left {
		return fault.New(fault.ErrUsage, "Travel.Curb must be %s or %s, not %q", Right, Left, string(c))
	}
	return nil
}

// Approach is what one stop asks of the way there. The zero value asks nothing.
type Approach struct {
	Curb Curb
	// Bearing is the direction of arrival, in degrees clockwise from north, give or take Range. It counts if Range is above 0.
	Bearing, Range float64
	// Radius is how far the stop may lie from its street. 0 stands for the request's limit.
	Radius float64
}

// Street must be travelled from end to end, along any of its darts. They are open, and have the same shape.
type Street struct {
	// Edge is the one that messages name.
	Edge  graph.Edge
	Darts []graph.Dart
	// Listed means that it was named by itself, so that it is left out only on request.
	Listed bool
}
