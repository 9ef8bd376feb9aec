package graphtsp

import (
	"github.com/graphtsp/graphtsp/graph"
)

// The values of Report.Status.
const (
	// Optimal means proved: no tour is cheaper.
	Optimal = "optimal"
	// Feasible means a valid tour, with a true lower bound.
	Feasible = "feasible"
)

// Report describes a tour. Its JSON form is the command's report. Costs are in
// the input's unit, and an edge's number is its position in the input, from 0.
type Report struct {
	// Group is the value that the stops share, for a tour from [Map.SolveGroups].
	Group      string  `json:"group,omitempty"`
	Status     string  `json:"status"`
	Cost       float64 `json:"cost"`
	LowerBound float64 `json:"lower_bound"`
	// Gap is (Cost − LowerBound) / Cost.
	Gap float64 `json:"gap"`
	// Resolution is 0 unless costs had too many digits. Optimal then holds for costs that
	// are rounded down to multiples of it, and LowerBound may be that little below Cost.
	Resolution    float64 `json:"resolution,omitempty"`
	CostAttribute string  `json:"cost_attribute,omitempty"`
	Measures
	// Depart and Finish are in seconds after midnight, and nil without a clock. Late adds up the seconds by which windows are missed.
	Depart *float64 `json:"depart,omitempty"`
	Finish *float64 `json:"finish,omitempty"`
	Late   float64  `json:"late,omitempty"`
	Engine string   `json:"engine"`
	// ClosedBy is "bound", "branching" or "dynamic-program" when the tour is optimal.
	ClosedBy string        `json:"closed_by,omitempty"`
	Planar   *PlanarReport `json:"planar,omitempty"`
	Work     Work          `json:"work"`

	// Streets is nil unless the request had some.
	Streets *StreetsReport `json:"streets,omitempty"`

	Closed bool `json:"closed"`
	// Order has each stop's id once, in visiting order, and Stops the same stops in full.
	Order []string     `json:"order"`
	Stops []StopReport `json:"stops"`
	Walk  Walk         `json:"walk"`
	Legs  []LegReport  `json:"legs"`

	// Skipped are the ids of unreachable stops that were left out.
	Skipped  []string `json:"skipped"`
	Warnings []string `json:"warnings"`
	Seconds  float64  `json:"seconds"`
	Rules    Rules    `json:"rules"`
	// Version is that of the report's form.
	Version int `json:"version"`
}

// Measures are a road's distance and time, whatever the cost was. Each is nil if the map does not tell it.
type Measures struct {
	// Distance is in metres on a geographic map, and Time in seconds.
	Distance *float64 `json:"distance,omitempty"`
	Time     *float64 `json:"time,omitempty"`
}

// PlanarReport tells of the dynamic program over nooses.
type PlanarReport struct {
	Width  int   `json:"width"`
	States int64 `json:"states"`
	// Decomposition is what the planar engine ran over: "sphere-cut", "streets", "nooses", "stop-graph", "mixed" or "family".
	Decomposition string `json:"decomposition,omitempty"`
	// FamilySets is the size of the family for NooseLength, and Sets counts those that the program used.
	NooseLength int   `json:"noose_length,omitempty"`
	Sets        int64 `json:"sets,omitempty"`
	FamilySets  int64 `json:"family_sets,omitempty"`
}

// Work counts what the search took.
type Work struct {
	BranchNodes int64 `json:"branch_nodes"`
	Pivots      int64 `json:"pivots"`
}

// StopPlace says where a stop lies: on Node, or inside Edge at Fraction of its length from its source.
type StopPlace struct {
	ID   string      `json:"id"`
	Node *string     `json:"node,omitempty"`
	Edge *graph.Edge `json:"edge,omitempty"`
	// Stretch names Edge as [Walk.Stretches] do.
	Stretch  string  `json:"stretch,omitempty"`
	Fraction float64 `json:"fraction,omitempty"`
	// Asked is the position that was given for it, in the map's coordinates.
	Asked *[2]float64 `json:"asked,omitempty"`
}

// StopReport describes a stop of a tour.
type StopReport struct {
	StopPlace
	// Arrival counts the walk's edges that are finished when the stop is visited.
	Arrival      int         `json:"arrival"`
	Position     *[2]float64 `json:"position,omitempty"`
	SnapDistance float64     `json:"snap_distance,omitempty"`
	// Moved is how much of that distance is beyond the nearest road, and PassedOver why the stop
	// does not lie there: "motorway", "tunnel", "bridge", "closed" or "cut-off".
	Moved      float64           `json:"moved,omitempty"`
	PassedOver string            `json:"passed_over,omitempty"`
	Fields     map[string]string `json:"fields,omitempty"`
	Schedule   *Schedule         `json:"schedule,omitempty"`
}

// Walk lists the nodes and the edges that a tour passes. A closed walk from a node repeats it last.
type Walk struct {
	Nodes []string     `json:"nodes"`
	Edges []graph.Edge `json:"edges"`
	// Serving lists the positions in Edges of the passes that serve a street.
	Serving []int `json:"serving,omitempty"`
	// Partial lists the edges that are used only in part, and loops that are taken backwards.
	Partial []PartialEdge `json:"partial,omitempty"`
	// On OpenStreetMap, Stretches name the Edges by their way and the places of their ends in it, as in "17240781:2-3".
	// Numbering is a checksum of the map's edges. Where a map has another, the walk is found by its Stretches.
	Stretches []string `json:"stretches,omitempty"`
	Numbering string   `json:"numbering,omitempty"`
}

// PartialEdge says that Walk.Edges[Index] is travelled between two fractions of its length, counted from its source.
type PartialEdge struct {
	Index int     `json:"index"`
	From  float64 `json:"from"`
	To    float64 `json:"to"`
}

// LegReport is the way from one stop to the next.
type LegReport struct {
	From string  `json:"from"`
	To   string  `json:"to"`
	Cost float64 `json:"cost"`
	Measures
	// Ways name the OpenStreetMap ways that it takes, and Features those of a GeoJSON layer.
	Ways     []string `json:"ways,omitempty"`
	Features []string `json:"features,omitempty"`
}
