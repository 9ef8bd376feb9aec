package roadrules

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// class is how a mode may use a kind of way. The zero value is never.
type class struct {
	speed float64 // km/h
	// needsKey means closed unless a mode key opens it.
	needsKey bool
}

func open(speed float64) class  { return class{speed, false} }
func byKey(speed float64) class { return class{speed, true} }

var never class

// kinds has the classes of a way for motor vehicles, bicycles and walkers.
var kinds = map[Tag][3]class{
	{"highway", "motorway"}:       {open(90), byKey(15), byKey(5)},
	{"highway", "motorway_link"}:  {open(45), byKey(15), byKey(5)},
	{"highway", "trunk"}:          {open(85), open(15), open(5)},
	{"highway", "trunk_link"}:     {open(40), open(15), open(5)},
	{"highway", "primary"}:        {open(65), open(15), open(5)},
	{"highway", "primary_link"}:   {open(30), open(15), open(5)},
	{"highway", "secondary"}:      {open(55), open(15), open(5)},
	{"highway", "secondary_link"}: {open(25), open(15), open(5)},
	{"highway", "tertiary"}:       {open(40), open(15), open(5)},
	{"highway", "tertiary_link"}:  {open(20), open(15), open(5)},
	{"highway", "unclassified"}:   {open(25), open(15), open(5)},
	{"highway", "residential"}:    {open(25), open(15), open(5)},
	{"highway", "road"}:           {open(25), open(15), open(5)},
	{"highway", "service"}:        {open(15), open(15), open(5)},
	{"highway", "living_street"}:  {open(10), open(15), open(5)},
	{"highway", "track"}:          {byKey(15), open(12), open(5)},
	{"highway", "busway"}:         {byKey(25), byKey(15), byKey(5)},
	{"highway", "bus_guideway"}:   {byKey(25), byKey(15), byKey(5)},
	{"highway", "path"}:           {byKey(10), open(12), open(5)},
	{"highway", "cycleway"}:       {byKey(10), open(15), byKey(5)},
	{"highway", "pedestrian"}:     {byKey(10), byKey(10), open(5)},
	{"highway", "footway"}:        {byKey(10), byKey(10), open(5)},
	{"highway", "platform"}:       {byKey(10), byKey(10), open(5)},
	{"highway", "corridor"}:       {byKey(10), byKey(10), open(5)},
	{"highway", "bridleway"}:      {byKey(10), byKey(10), byKey(5)},
	{"highway", "elevator"}:       {never, byKey(5), open(5)},
	{"highway", "steps"}:          {never, never, open(5)},

	{"man_made", "pier"}:             {byKey(10), byKey(10), open(5)},
	{"railway", "platform"}:          {never, byKey(10), open(5)},
	{"public_transport", "platform"}: {never, byKey(10), open(5)},

	{"route", "ferry"}:         {byKey(5), open(5), open(5)},
	{"route", "shuttle_train"}: {byKey(5), open(5), open(5)},
}

// kindKeys tell a way's kind, in this order.
var kindKeys = []string{"route", "highway", "man_made", "railway", "public_transport"}

// paths are the highways that are not made for motor vehicles.
var paths = []string{"path", "cycleway", "pedestrian", "footway", "platform", "corridor", "bridleway", "steps"}

// closing has the tags that close a way, and restricting those after which it needs a mode key.
var (
	impassable = []Tag{{"impassable", "yes"}, {"smoothness", "impassable"}, {"construction", "yes"}}

	closing = [3][]Tag{
		motor:   append([]Tag{{"area", "yes"}, {"hov", "designated"}}, impassable...),
		bicycle: impassable,
		foot:    impassable,
	}
	restricting = [3][]Tag{
		motor:   {{"service", "emergency_access"}},
		bicycle: {{"motorroad", "yes"}},
		foot:    {{"motorroad", "yes"}},
	}
)

// Road says how a way may be travelled. The zero value is closed.
type Road struct {
	// Open are the directions, along the way's nodes and against them.
	// NoThrough are those of them that only traffic to or from a stop may use.
	Open, NoThrough graph.Direction
	// Path says that it is not made for motor vehicles.
	Path bool
	// Speeds are in km/h, forward and backward.
	Speeds [2]float64
	// Seconds, if not 0, is what the whole of a ferry's way takes, whatever the Speeds.
	Seconds float64
}

// The two directions along a way's nodes, and how keys name them.
var (
	directions = [2]graph.Direction{graph.Forward, graph.Backward}
	suffixes   = [2]string{":forward", ":backward"}
)

// MayBeRoad reports whether the rules have anything to say of a way with these tags.
func MayBeRoad(t Tags) bool { return kindOf(t) != Tag{} }

// kindOf returns the tag that says what a way is. Any highway does, so that one under construction is not taken for a pier.
func kindOf(t Tags) Tag {
	for _, key := range kindKeys {
		tag := Tag{key, t.Get(key)}
		if tag.Value != "" && (key == "highway" || kinds[tag] != [3]class{}) {
			return tag
		}
	}
	return Tag{}
}

// Way judges a way by its tags. It also returns a warning for each kind of tag that it had to ignore.
func (p *Profile) Way(t Tags) (Road, []string) {
	local := p.read(t, true)
	road := local.way()
	if road.Open != 0 && t.mentions(conditional) {
		through := p.read(t, false)
		road.NoThrough |= road.Open &^ through.way().Open
	}
	return road, local.doubts
}

func (r *reading) way() Road {
	kind := kindOf(r.Tags)
	c := r.class(kind)
	if c == never {
		r.doubts = nil
		return Road{}
	}
	verdicts := eachDirection(r, func(suffix string) verdict { return r.admits(c, suffix) })
	if verdicts == [2]verdict{refused, refused} {
		return Road{}
	}
	road := Road{Path: slices.Contains(paths, kind.Value)}
	oneway := r.oneway(road.Path)
	speeds := eachDirection(r, func(suffix string) float64 { return r.speed(kind, c, suffix) })
	for i, dir := range directions {
		if verdicts[i] == refused || oneway&dir == 0 || r.lacksLane(suffixes[i], oneway != graph.Both) {
			continue
		}
		road.Open |= dir
		road.Speeds[i] = speeds[i]
		if verdicts[i] == pushing && !isFerry(kind) {
			road.Speeds[i] = walking
		}
		if verdicts[i] == noThrough {
			road.NoThrough |= dir
		}
	}
	if road.Open == 0 {
		return Road{}
	}
	if isFerry(kind) {
		road.Seconds = duration(r.Get("duration"))
	}
	return road
}

// eachDirection judges only once when no key names a direction.
func eachDirection[T any](r *reading, judge func(suffix string) T) [2]T {
	forward := judge(suffixes[0])
	if !r.mentions("ward") {
		return [2]T{forward, forward}
	}
	return [2]T{forward, judge(suffixes[1])}
}

func (r *reading) class(kind Tag) class {
	c := kinds[kind][r.mode]
	switch {
	case c == never || r.hasAny(closing[r.mode]):
		return never
	case r.hasAny(restricting[r.mode]):
		c.needsKey = true
	case r.ferries && isFerry(kind):
		c.needsKey = false
	}
	return c
}

func isFerry(kind Tag) bool { return kind.Key == "route" }
