// Package directions turns a walk into the instructions that a driver needs.
//
// A driver who is told nothing keeps to the same street, and where it divides takes the straightest
// branch. There is an instruction wherever the walk does anything else, or a driver could be in doubt.
package directions

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/export/itinerary"
)

// Guide knows the junctions of one graph. Goroutines may share it.
type Guide struct {
	g     *graph.Graph
	meter itinerary.Meter

	highway, junction, route, towards, towardsRef, nodeKind *graph.Column

	index sync.Once
	// darts are grouped by their tail, open or not. Those of v begin at first[v].
	darts []graph.Dart
	first []int32
}

// NewGuide does no work until directions are asked for.
func NewGuide(g *graph.Graph) *Guide {
	edges := &g.EdgeAttrs
	return &Guide{
		g: g, meter: itinerary.NewMeter(g),
		highway: edges.Column("highway"), junction: edges.Column("junction"), route: edges.Column("route"),
		towards: edges.Column("destination"), towardsRef: edges.Column("destination:ref"), nodeKind: g.NodeAttrs.Column("highway"),
	}
}

func (gd *Guide) dartsAt(v graph.Node) []graph.Dart {
	gd.index.Do(gd.groupDarts)
	return gd.darts[gd.first[v]:gd.first[v+1]]
}

func (gd *Guide) groupDarts() {
	g := gd.g
	gd.darts, gd.first = make([]graph.Dart, 2*g.NumEdges()), make([]int32, g.NumNodes()+1)
	for d := range graph.Dart(len(gd.darts)) {
		gd.first[g.Tail(d)]++
	}
	for v := range g.NumNodes() {
		gd.first[v+1] += gd.first[v]
	}
	for d := graph.Dart(len(gd.darts)) - 1; d >= 0; d-- {
		gd.first[g.Tail(d)]--
		gd.darts[gd.first[g.Tail(d)]] = d
	}
}

// EdgeAt returns the edge that a stop lies on or, at a node, one that ends there and if possible has a name. It may be NoEdge.
func (gd *Guide) EdgeAt(stop graph.Stop) graph.Edge {
	if stop.Node == graph.NoNode {
		return stop.Edge
	}
	e := graph.NoEdge
	for _, d := range gd.dartsAt(stop.Node) {
		if e == graph.NoEdge || gd.meter.Street(e) == "" {
			e = d.Edge()
		}
	}
	return e
}

// Carrier is what takes the traveller along a road, if they do not move by themselves.
type Carrier string

// The carriers, as OSRM's modes call them.
const (
	Ferry Carrier = "ferry"
	Train Carrier = "train"
)

// Road is what the signs say of an edge.
type Road struct {
	Name, Ref string
	// Towards is where a slip road leads.
	Towards string
	Carrier Carrier

	class string
	ring  bool
}

// Street is what a driver knows the road by.
func (r Road) Street() string { return cmp.Or(r.Name, r.Ref) }

func (r Road) motorway() bool { return r.class == "motorway" || r.class == "trunk" }
func (r Road) slipRoad() bool { return strings.HasSuffix(r.class, "_link") }

// minor roads are those that nobody takes for the way ahead.
func (r Road) minor() bool { return r.class == "service" || r.class == "track" || r.slipRoad() }

func (gd *Guide) road(e graph.Edge) Road {
	junction := itinerary.Text(gd.junction, e)
	r := Road{Name: gd.meter.Name(e), Ref: gd.meter.Ref(e), class: itinerary.Text(gd.highway, e), ring: junction == "roundabout" || junction == "circular"}
	switch itinerary.Text(gd.route, e) {
	case "ferry":
		r.Carrier = Ferry
	case "shuttle_train":
		r.Carrier = Train
	}
	if r.slipRoad() {
		r.Towards = cmp.Or(itinerary.Text(gd.towards, e), itinerary.Text(gd.towardsRef, e))
	}
	return r
}

// exit is a road that leaves a junction.
type exit struct {
	Road
	dart    graph.Dart
	bearing float64
	// angle is the turn into it, in degrees to the right.
	angle float64
}

// junction is the choice that a driver has at a node.
type junction struct {
	// exits run from left to right. The way back is among them only if it is taken.
	exits []exit
	taken int
	// bend says that no other road meets here.
	bend bool
}

// junctionAt describes the tail of out to a driver who faces heading. in is the dart that led there, or NoDart.
func (gd *Guide) junctionAt(in, out graph.Dart, heading float64) junction {
	j := junction{bend: true}
	for _, d := range gd.dartsAt(gd.g.Tail(out)) {
		if d != out && in != graph.NoDart && gd.retraces(in, d) {
			continue
		}
		j.bend = j.bend && (d == out || gd.retraces(out.Rev(), d))
		if d == out || gd.g.Open(d) {
			bearing := gd.bearing(gd.g.AppendLine(nil, d), heading)
			j.exits = append(j.exits, exit{gd.road(d.Edge()), d, bearing, math.Remainder(bearing-heading, 360)})
		}
	}
	slices.SortStableFunc(j.exits, func(a, b exit) int { return cmp.Compare(a.angle, b.angle) })
	j.taken = slices.IndexFunc(j.exits, func(x exit) bool { return x.dart == out })
	return j
}

// retraces reports whether out goes back the way that in came, be it on an edge of its own.
func (gd *Guide) retraces(in, out graph.Dart) bool {
	g := gd.g
	if out == in.Rev() {
		return true
	}
	if g.Tail(in) != g.Head(out) || g.Head(in) != g.Tail(out) {
		return false
	}
	return slices.EqualFunc(g.AppendLine(nil, in.Rev()), g.AppendLine(nil, out), itinerary.SamePlace)
}

// sight is how far along a road its direction is judged, in metres, so that a kink at the junction does not count.
const sight = 15

// bearing is the direction in which a line sets out, or fallback if it goes nowhere.
func (gd *Guide) bearing(line []graph.Point, fallback float64) float64 {
	space := gd.g.Space
	if len(line) < 2 {
		return fallback
	}
	ahead, left := line[len(line)-1], float64(sight)
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		length := space.Distance(a, b)
		if length >= left {
			ahead = graph.Point{X: a.X + math.Remainder(b.X-a.X, wrap(space))*left/length, Y: a.Y + (b.Y-a.Y)*left/length}
			break
		}
		left -= length
	}
	if itinerary.SamePlace(line[0], ahead) {
		return fallback
	}
	return Bearing(space, line[0], ahead)
}

// finalBearing is the direction in which a line ends.
func (gd *Guide) finalBearing(line []graph.Point, fallback float64) float64 {
	back := slices.Clone(line)
	slices.Reverse(back)
	return math.Mod(gd.bearing(back, fallback+180)+180, 360)
}

// wrap is the period of x.
func wrap(space graph.Space) float64 {
	if space == graph.Geographic {
		return 360
	}
	return math.Inf(1)
}

// Bearing gives degrees clockwise from north, for points that lie close together.
func Bearing(space graph.Space, from, to graph.Point) float64 {
	const radians = math.Pi / 180
	east := math.Remainder(to.X-from.X, wrap(space))
	if space == graph.Geographic {
		east *= math.Cos(from.Y * radians)
	}
	return math.Mod(math.Atan2(east, to.Y-from.Y)/radians+360, 360)
}
