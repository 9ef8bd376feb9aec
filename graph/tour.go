package graph

// Field is a named text value, such as one cell of a stop list.
type Field struct{ Name, Value string }

// Stop is a place that a tour visits: a node, or a point inside an edge.
type Stop struct {
	ID string
	// Node is NoNode when the stop lies inside Edge, Fraction of its length from the source.
	Node     Node
	Edge     Edge
	Fraction float64
	// Asked is the position that the user gave, if any, and SnapDistance how far from it the stop lies.
	Asked        *Point
	SnapDistance float64
	// Moved is how much of that distance is beyond the nearest road, and PassedOver why the stop
	// does not lie there: "motorway", "tunnel", "bridge", "closed" or "cut-off".
	Moved      float64
	PassedOver string
	// Fields are the stop list's other columns.
	Fields []Field
}

// Step travels a dart between two fractions of its length, counted from its
// tail. A whole dart runs from 0 to 1.
type Step struct {
	Dart     Dart
	From, To float64
	// Serves means that it is the first pass over a street that the tour must cover, or over a part of one.
	Serves bool
}

// Leg is the way from one stop to the next.
type Leg struct {
	Steps []Step
	// Cost is in the input's unit.
	Cost float64
}

// Tour lists stops in visiting order. Legs[i] leaves Stops[i]; the last leg of
// a closed tour returns to the first stop.
type Tour struct {
	Stops  []Stop
	Legs   []Leg
	Closed bool
	// Coverage is nil unless the tour had streets to cover.
	Coverage *Coverage
	// Schedule has the times of each stop, and then those of the return if the tour is closed. It is nil without a clock.
	Schedule []Times
}

// Times are those of one visit, in seconds after midnight. Service lasts from Begin to Leave.
type Times struct {
	Arrive float64 `json:"arrive"`
	Begin  float64 `json:"begin"`
	Leave  float64 `json:"leave"`
	// Late is how many seconds after the end of its window the service begins.
	Late float64 `json:"late,omitempty"`
}

// Coverage tells of the streets that a tour had to cover.
type Coverage struct {
	// Streets counts those that it serves, and Missed has an edge of each that no walk can cover.
	Streets int
	Missed  []Edge
	// Cost is that of serving them, and Deadhead the rest of the tour's.
	Cost, Deadhead float64
}
