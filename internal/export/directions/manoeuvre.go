package directions

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
)

// Angles, in degrees.
const (
	gentle = 35 // a street that turns no more at a junction is followed without a word
	ahead  = 60 // roads that turn no more lie ahead
	clear  = 20 // by this much one road must fit an instruction better than another
	narrow = 45 // the widest fork
)

// Directions gives the steps of each leg. On a map, each leg's begin with Depart and end with Arrive.
func (gd *Guide) Directions(it *itinerary.Itinerary) [][]Step {
	d := driver{Guide: gd, last: graph.Step{Dart: graph.NoDart}, covering: it.Tour.Coverage != nil}
	all := make([][]Step, len(it.Legs))
	for i := range it.Legs {
		leg := &it.Legs[i]
		if gd.meter.ToScale && !gd.g.Direct && len(leg.Line) > 0 {
			all[i] = d.drive(leg)
		} else {
			all[i] = d.hops(leg)
		}
	}
	return all
}

// hops names each node of a leg, where there are no streets to turn into.
func (d *driver) hops(leg *itinerary.Leg) (steps []Step) {
	gd := d.Guide
	for i, walk := range leg.Steps {
		s := Step{Kind: Go, Road: gd.road(walk.Dart.Edge()), Target: gd.g.ID(gd.g.Head(walk.Dart)), Walk: leg.Steps[i : i+1]}
		s.Duty = d.duty(s.Walk)
		if walk.To < 1 {
			s.Target = leg.To.ID
		}
		s.Travel, _, _ = gd.meter.Step(walk)
		steps = append(steps, s)
	}
	return steps
}

// driver follows a tour.
type driver struct {
	*Guide
	// last is the latest step of the walk, which ended on road, facing heading.
	last    graph.Step
	road    Road
	heading float64
	// covering means that the tour has streets to serve.
	covering bool
}

func (d *driver) duty(walk []graph.Step) Duty {
	switch {
	case !d.covering:
		return ""
	case slices.ContainsFunc(walk, func(s graph.Step) bool { return s.Serves }):
		return Serve
	}
	return Deadhead
}

func (d *driver) drive(leg *itinerary.Leg) (steps []Step) {
	walk := slices.DeleteFunc(slices.Clone(leg.Steps), func(s graph.Step) bool { return s.From == s.To })
	for len(walk) > 0 {
		s, covers := Step{}, 1
		switch {
		case len(steps) == 0:
			s = d.depart(walk[0])
		default:
			s, covers = d.manoeuvre(walk)
		}
		duty := d.duty(walk[:covers])
		if s.Kind == "" && duty != steps[len(steps)-1].Duty {
			s = Step{Kind: NewName, Direction: Straight, Road: d.Guide.road(walk[0].Dart.Edge()), Before: d.heading, After: d.heading}
		}
		s.Duty = duty
		if s.Kind != "" {
			steps = append(steps, s)
		}
		for _, next := range walk[:covers] {
			d.travel(&steps[len(steps)-1], next)
		}
		walk = walk[covers:]
	}
	end := leg.Line[len(leg.Line)-1:]
	if len(steps) == 0 {
		steps = []Step{{Kind: Depart, Road: d.road, After: d.heading, Travel: itinerary.Travel{Line: end}}}
	}
	arrival := Step{Kind: Arrive, Direction: d.side(end[0], leg.To), Road: d.road, Before: d.heading, Target: leg.To.ID}
	arrival.Line = end
	return append(steps, arrival)
}

func (d *driver) travel(s *Step, next graph.Step) {
	travel, _, _ := d.meter.Step(next)
	s.Add(travel)
	s.Walk = append(s.Walk, next)
	d.last, d.road = next, d.Guide.road(next.Dart.Edge())
	d.heading = d.finalBearing(travel.Line, d.heading)
}

// side tells where a stop lies from the place of arrival, unless it is on the road itself.
func (d *driver) side(at graph.Point, stop graph.Stop) Direction {
	const onTheRoad = 2 // metres
	if stop.Asked == nil || stop.SnapDistance < onTheRoad || d.last.Dart == graph.NoDart {
		return ""
	}
	angle := math.Remainder(Bearing(d.g.Space, at, *stop.Asked)-d.heading, 360)
	switch {
	case math.Abs(angle) < clear || math.Abs(angle) > 180-clear:
		return ""
	case angle < 0:
		return Left
	}
	return Right
}

func (d *driver) turnsBack(next graph.Step) bool {
	return d.last.Dart != graph.NoDart && d.retraces(d.last.Dart, next.Dart)
}

func (d *driver) depart(next graph.Step) Step {
	s := Step{Kind: Depart, Road: d.Guide.road(next.Dart.Edge())}
	// The stop ahead may be nearer than a driver looks.
	s.After = d.bearing(d.g.AppendStep(nil, graph.Step{Dart: next.Dart, From: next.From, To: 1}), d.heading)
	if d.turnsBack(next) {
		s.Direction = UTurn
	} else if next.From == 0 {
		s.choose(d.junctionAt(graph.NoDart, next.Dart, 45*math.Round(s.After/45)), 0)
	}
	return s
}

// manoeuvre says what to do where the walk goes on, and how many of its steps that covers. It has no Kind if nothing needs saying.
func (d *driver) manoeuvre(walk []graph.Step) (s Step, covers int) {
	next := walk[0]
	s = Step{Road: d.Guide.road(next.Dart.Edge()), Before: d.heading}
	if s.Carrier != d.road.Carrier {
		s.Leaves = d.road.Carrier
	}
	if d.turnsBack(next) {
		s.Kind, s.Direction, s.After = Continue, UTurn, math.Mod(d.heading+180, 360)
		return s, 1
	}
	if next.From > 0 {
		return s, 1
	}
	j := d.junctionAt(d.last.Dart, next.Dart, d.heading)
	taken := j.exits[j.taken]
	direction, typical := directionOf(taken.angle)
	s.Direction, s.After = direction, taken.bearing
	if s.ring && !d.road.ring {
		covers = d.roundabout(&s, j, walk)
		if covers > 0 {
			return s, covers
		}
	}
	s.Kind = d.kind(j)
	side, forks := j.fork(d.road)
	switch {
	case forks && (s.Kind == Turn || s.Kind == Continue):
		s.Kind, s.Direction = Fork, side
	case s.Kind != "":
		s.choose(j, typical)
	}
	return s, 1
}

func (d *driver) kind(j junction) Kind {
	from, to := d.road, j.exits[j.taken]
	size, stays := math.Abs(to.angle), from.Street() == to.Street()
	nodeKind, _ := d.nodeKind.Get(int(d.g.Tail(to.dart)))
	switch {
	case to.Carrier != from.Carrier && to.Carrier != "":
		return Board
	case to.Carrier != from.Carrier:
		return Turn
	case from.ring && !to.ring:
		return ExitRoundabout
	case stays && j.bend:
		return ""
	case nodeKind == "mini_roundabout":
		return MiniRoundabout
	case to.slipRoad() && from.motorway() && len(j.exits) > 1:
		return OffRamp
	case to.class == "motorway_link" && !from.slipRoad() && !from.motorway():
		return OnRamp
	case from.slipRoad() && to.motorway() && len(j.exits) == 1 && size <= ahead:
		return Merge
	case stays && j.obvious(from):
		return ""
	case j.bend || j.obvious(from):
		return NewName
	case j.endsAhead():
		return EndOfRoad
	case stays && to.Street() != "":
		return Continue
	}
	return Turn
}

// rivals reports whether a driver who comes along from could take x for the way ahead.
func (x exit) rivals(from Road) bool {
	return !x.minor() || from.minor() || x.Street() == from.Street()
}

// obvious reports whether the exit that is taken is plainly the way ahead.
func (j junction) obvious(from Road) bool {
	taken := j.exits[j.taken]
	size := math.Abs(taken.angle)
	for i, x := range j.exits {
		// Where the street itself turns off, a driver would follow it.
		diverts := from.Street() != "" && x.Street() == from.Street() && taken.Street() != from.Street()
		if i != j.taken && (diverts || (x.rivals(from) || x.rivals(taken.Road)) && math.Abs(x.angle) < size+clear) {
			return false
		}
	}
	return size <= gentle
}

// endsAhead reports whether the junction is a T.
func (j junction) endsAhead() bool {
	return len(j.exits) == 2 && j.exits[0].angle < -ahead && j.exits[1].angle > ahead
}

// fork reports whether just two roads lie ahead, close together, and which of them is taken.
func (j junction) fork(from Road) (side Direction, ok bool) {
	var prongs []exit
	for _, x := range j.exits {
		if math.Abs(x.angle) <= ahead {
			prongs = append(prongs, x)
		}
	}
	if len(prongs) != 2 || prongs[1].angle-prongs[0].angle > narrow || !prongs[0].rivals(from) || !prongs[1].rivals(from) {
		return "", false
	}
	taken := j.exits[j.taken].dart
	if taken == prongs[0].dart {
		return SlightLeft, true
	}
	return SlightRight, taken == prongs[1].dart
}

// choose counts the roads if another of the same name fits the instruction's typical angle about as well.
func (s *Step) choose(j junction, typical float64) {
	taken := j.exits[j.taken]
	for i, x := range j.exits {
		if i != j.taken && x.Street() == taken.Street() && math.Abs(x.angle-typical) < math.Abs(taken.angle-typical)+clear {
			s.Choice, s.Choices = j.taken+1, len(j.exits)
		}
	}
}

// onRing returns the one exit that goes on round a roundabout, or -1.
func (j junction) onRing() int {
	first := slices.IndexFunc(j.exits, func(x exit) bool { return x.ring })
	if first < 0 || slices.ContainsFunc(j.exits[first+1:], func(x exit) bool { return x.ring }) {
		return -1
	}
	return first
}

// roundabout counts the exits, and returns how many steps it takes to be out again. That is 0
// for a ring that can be taken in more than one way, whose turns must be told one by one.
func (d *driver) roundabout(s *Step, entry junction, walk []graph.Step) (covers int) {
	if entry.onRing() < 0 {
		return 0
	}
	names, passed := []string{s.Street()}, 0
	for covers = 1; covers < len(walk); covers++ {
		in, out := walk[covers-1].Dart, walk[covers].Dart
		if walk[covers].From > 0 && in == out {
			continue
		}
		j := d.junctionAt(in, out, d.finalBearing(d.g.AppendLine(nil, in), 0))
		ring := j.onRing()
		if ring < 0 || d.retraces(in, out) || j.exits[j.taken].Carrier != "" {
			return 0
		}
		if j.taken == ring {
			names, passed = append(names, j.exits[ring].Street()), passed+len(j.exits)-1
			continue
		}
		// Of several exits at one node, the one that turns furthest from the ring comes first.
		away := func(x exit) float64 { return math.Abs(x.angle - j.exits[ring].angle) }
		order := slices.SortedStableFunc(slices.Values(j.exits), func(a, b exit) int { return cmp.Compare(away(b), away(a)) })
		s.Road, s.Exit = j.exits[j.taken].Road, passed+1+slices.IndexFunc(order, func(x exit) bool { return x.dart == out })
		s.Direction, _ = directionOf(math.Remainder(j.exits[j.taken].bearing-d.heading, 360))
		covers++
		break
	}
	// A ring often just bears the names of the streets that it joins.
	names = slices.DeleteFunc(names, func(name string) bool { return name == "" || name == d.road.Street() || name == s.Street() })
	s.Kind, s.Ring = Roundabout, strings.Join(slices.Compact(names), " / ")
	return covers
}
