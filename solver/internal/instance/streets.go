package instance

import "github.com/graphtsp/graphtsp/graph"

// Streets is the directed graph whose shortest paths are the legs. Under turn
// rules its vertices are the states in which a walk can be at a place.
type Streets struct {
	Vertices int
	Arcs     []StreetArc
	// At gives each visit's vertex, and -1 for the dummy stop of an open tour.
	At []int32
}

// StreetArc is one direction of a street, or of the piece of it between two stops.
type StreetArc struct {
	Tail, Head int32
	Cost       graph.Cost
}
