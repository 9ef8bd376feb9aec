package graphtsp

import (
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/snap"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/solver"
)

// Request asks for a tour. With only Stops set, it is closed and starts at the first stop.
type Request struct {
	Stops Stops
	// Streets must be travelled, if it is not nil. There need then be no stops. [Map.ReadStreets] makes one from a file.
	Streets *Streets
	// Start and End are ids of stops or of nodes, and count as stops. With an
	// End the tour is open, and with no Start as well it may start anywhere.
	Start, End string
	// Open asks for a tour that ends anywhere, when there is no End.
	Open bool
	// Last is the id of a stop or node that a closed tour visits just before it returns.
	Last string
	// SkipUnreachable keeps as many stops as one tour can, and names the others.
	SkipUnreachable bool
	// KeepOrder visits the stops as they are listed, by the cheapest legal walk, and a repeated one again.
	KeepOrder bool
	// Brief leaves the walk, the legs and their measures out of the report, for a program that reads
	// them from Solution.Tour. Such a report cannot be verified.
	Brief bool

	Travel Travel
	// Clock is nil for a tour without times.
	Clock  *Clock
	Search Search
}

// Stops choose the stops: all those that any field names, in the order of the
// fields. The zero value takes those that the map's own file names.
type Stops struct {
	// Nodes are node ids.
	Nodes []string
	// List holds stops by node or by position, as [stoplist.Read] gives them.
	// Messages call it ListName.
	List     *stoplist.List
	ListName string
	// All takes every node.
	All bool
	// Where is "ATTR=VALUE", or "ATTR" for any value but empty, false, no and 0.
	Where string
	// Random takes so many nodes of the largest strong component, by Search.Seed.
	Random int
	// MaxSnap is how far from an edge a position may lie, in metres or plane units. 0 means DefaultMaxSnap.
	MaxSnap float64
	// Approaches holds, by id, what some stops with a position ask of the way there.
	// They are not stored with the tour, so a later check does not hold it to them.
	Approaches map[string]Approach
}

// Approach is what one stop asks of the way there. It has the fields Curb, Radius (in place of Stops.MaxSnap),
// and Bearing and Range: the direction of arrival, in degrees clockwise from north, counts if Range is above 0.
type Approach = route.Approach

// DefaultMaxSnap is how far from an edge a position may lie, unless Stops.MaxSnap says otherwise.
const DefaultMaxSnap = snap.DefaultMaxDistance

// Travel says what edges cost and how they may be used. The zero value works.
type Travel struct {
	// Cost names an edge attribute. The default is the first of the format's
	// usual names, such as cost and length, that every edge has.
	Cost string
	// UnitCost makes every edge cost 1.
	UnitCost bool
	// Undirected opens one-way edges in both directions.
	Undirected bool
	// UTurns defaults to [UTurnsAtStops] for cars on OpenStreetMap, else to [UTurnsAnywhere].
	UTurns UTurns
	// Avoid closes roads. It may be nil, and must not change while it is in use. [Map.ReadAvoid] makes one from a layer.
	Avoid *Avoid
	// Curb is the side of the vehicle on which each stop of a two-way street lies when it arrives. By default either will do.
	Curb Curb
}

// Avoid names roads that count as if the map did not have them. It has the fields Where, Areas and Lines.
type Avoid = record.Avoid

// Curb is a side of the vehicle.
type Curb = route.Curb

// The sides.
const (
	CurbRight = route.Right
	CurbLeft  = route.Left
)

// UTurns says where a walk may leave along the street by which it came.
type UTurns = route.UTurns

// The U-turn policies. Each allows turning at a dead end.
const (
	UTurnsAnywhere   = route.Anywhere
	UTurnsAtStops    = route.AtStops
	UTurnsAtDeadEnds = route.AtDeadEnds
)

// Search tunes the solver. The zero value works. The time limit is the context's.
type Search struct {
	Engine Engine
	// Gap ends the search once cost − bound is at most this share of the cost.
	Gap float64
	// Threads is 0 for all processors.
	Threads int
	// Seed varies the search. A run that ends by proof gives the same tour for the same request.
	Seed uint64
	// MaxMemory, in bytes, ends the search with its best tour and bound. 0 is no limit.
	MaxMemory int64
	// Nooses chooses the mode of the planar engine.
	Nooses Nooses
	// Proof asks for Solution.Proof.
	Proof bool
	// Progress is told now and then of the best cost and bound, by one goroutine
	// at a time. The cost is +Inf while there is no tour.
	Progress func(cost, lowerBound float64)
}

// Engine names an algorithm. The zero value is EngineAuto.
type Engine = solver.Engine

// The engines, which docs/solver.md compares.
const (
	EngineAuto      = solver.Auto
	EngineHeldKarp  = solver.HeldKarp
	EngineBranchCut = solver.BranchCut
	EnginePlanar    = solver.Planar
	EngineHeuristic = solver.Heuristic
)

// Nooses chooses the mode of EnginePlanar, and the zero value is the bounded one. With All it
// runs the algorithm as published, which Length, and Guesses with LimitGuesses, may cut down.
type Nooses = solver.Nooses
