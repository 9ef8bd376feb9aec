// Package usual says which attributes have a meaning in any format, unasked.
package usual

import (
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
)

// Costs names the edge attributes that serve as the cost, best first. Nobody changes it.
var Costs = []string{"cost", "length", "distance", "weight"}

// StopAttr is the node attribute by which a file names its own stops.
const StopAttr = "stop"

// Stops returns the nodes that StopAttr marks.
func Stops(g *graph.Graph) (stops []graph.Node) {
	for v, value := range g.NodeAttrs.Column(StopAttr).All() {
		if slices.Contains([]string{"true", "yes", "1"}, strings.ToLower(strings.TrimSpace(value))) {
			stops = append(stops, graph.Node(v))
		}
	}
	return stops
}
