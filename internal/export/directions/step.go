package directions

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
)

// Kind is a kind of manoeuvre.
type Kind string

// The kinds. All but Go are OSRM's types.
const (
	Depart         Kind = "depart"
	Arrive         Kind = "arrive"
	Turn           Kind = "turn"
	Continue       Kind = "continue" // a turn that stays on the street
	NewName        Kind = "new name"
	Fork           Kind = "fork"
	EndOfRoad      Kind = "end of road"
	OnRamp         Kind = "on ramp"
	OffRamp        Kind = "off ramp"
	Merge          Kind = "merge"
	Roundabout     Kind = "roundabout"
	MiniRoundabout Kind = "roundabout turn"
	ExitRoundabout Kind = "exit roundabout" // of one that no Roundabout step entered
	Board          Kind = "notification"    // onto a Carrier
	Go             Kind = "go"              // along one edge of a graph that is no map
)

// Direction is the way that a manoeuvre turns.
type Direction string

// The directions, which are OSRM's modifiers.
const (
	Straight    Direction = "straight"
	SlightLeft  Direction = "slight left"
	Left        Direction = "left"
	SharpLeft   Direction = "sharp left"
	SlightRight Direction = "slight right"
	Right       Direction = "right"
	SharpRight  Direction = "sharp right"
	UTurn       Direction = "uturn"
)

// directionOf names a turn of so many degrees to the right, and gives the angle that the name calls to mind.
func directionOf(angle float64) (name Direction, typical float64) {
	slight, square, sharp := SlightRight, Right, SharpRight
	if angle < 0 {
		slight, square, sharp = SlightLeft, Left, SharpLeft
	}
	switch size := math.Abs(angle); {
	case size <= 20:
		return Straight, 0
	case size <= 55:
		return slight, math.Copysign(40, angle)
	case size <= 130:
		return square, math.Copysign(90, angle)
	}
	return sharp, math.Copysign(150, angle)
}

// Duty says whether a step serves a street that must be covered.
type Duty string

// The duties.
const (
	Serve    Duty = "serve"
	Deadhead Duty = "deadhead"
)

// Step is a manoeuvre, and the travel from there to the next.
type Step struct {
	Kind Kind
	// Direction is UTurn or "" for Depart, and for Arrive the side on which the stop lies, if any.
	Direction Direction
	// Road is the one that the manoeuvre leads onto.
	Road
	// Before and After are the bearings at the manoeuvre.
	Before, After float64
	// Choice counts from the left, and from 1, which of Choices roads to take. It is 0 where Direction and Road leave no doubt.
	Choice, Choices int
	// Exit counts from 1 the exits of a Roundabout, whose name is Ring. It is 0 if the leg ends there.
	Exit int
	Ring string
	// Leaves is the carrier that the traveller steps off.
	Leaves Carrier
	// Target is the stop of Arrive, or the node of Go.
	Target string
	// Duty is "" unless the walk covers streets.
	Duty Duty

	itinerary.Travel
	Walk []graph.Step
}
