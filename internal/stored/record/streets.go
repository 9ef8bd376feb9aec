package record

import (
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

// Streets chooses the edges that a walk must travel: all those that any field names. Its points are in the map's coordinates.
type Streets struct {
	// All takes every open edge.
	All bool `json:"all,omitempty"`
	// Where is ATTR=VALUE, or ATTR for any true value.
	Where string `json:"where,omitempty"`
	// Areas take the streets that lie wholly inside them. Each has its outer ring, and then its holes.
	Areas [][][][2]float64 `json:"areas,omitempty"`
	// Between, Edges and Ways list streets one by one: by the ids of their two ends, by number, or by OpenStreetMap way.
	Between [][2]string  `json:"between,omitempty"`
	Edges   []graph.Edge `json:"edges,omitempty"`
	Ways    []string     `json:"ways,omitempty"`
	// EachDirection has a two-way street travelled both ways. Otherwise either way serves.
	EachDirection bool `json:"each_direction,omitempty"`
}

// Serving lists the positions in a walk of the steps that serve a street.
func (w Walk) Serving() (positions []int) {
	for i, step := range w.Steps {
		if step.Serves {
			positions = append(positions, i)
		}
	}
	return positions
}

// Served returns the streets of a tour by the numbers of the edges that it serves.
func Served(t *graph.Tour) *Streets {
	w, streets := Flatten(t), &Streets{}
	for _, i := range w.Serving() {
		streets.Edges = append(streets.Edges, w.Steps[i].Dart.Edge())
	}
	slices.Sort(streets.Edges)
	streets.Edges = slices.Compact(streets.Edges)
	return streets
}

// encodeCoverage marks what is worked out afresh when a tour is read back, so these are only for other programs.
func encodeCoverage(w Walk, coverage *graph.Coverage, edges *graph.Table) {
	serving := map[graph.Edge][]int{}
	for _, i := range w.Serving() {
		e := w.Steps[i].Dart.Edge()
		serving[e] = append(serving[e], i)
		edges.Add(formats.ServesAttr, graph.JSON).Set(int(e), list(serving[e], fromOne))
	}
	for _, e := range coverage.Missed {
		edges.Add(formats.UncoveredAttr, graph.Int).Set(int(e), "1")
	}
}
