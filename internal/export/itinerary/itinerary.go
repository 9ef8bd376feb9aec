// Package itinerary describes a tour as a traveller wants it: each leg's line,
// distance, time and streets, whatever cost the tour was found by.
package itinerary

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
)

// Travel is a part of a tour.
type Travel struct {
	// Distance is in metres on a geographic map, else in the graph's own unit.
	Distance, Seconds float64
	// Line repeats no point back to back. It is empty on a graph without positions.
	Line []graph.Point
}

// Stretch is a run of steps along one street, without turning back.
type Stretch struct {
	Travel
	// Street is "" for a road without a name.
	Street string
	Steps  []graph.Step
}

// Leg is the way from one stop to the next. Its Line has two points or more, or none.
type Leg struct {
	Travel
	From, To  graph.Stop
	Cost      float64
	Stretches []Stretch
}

// Itinerary is a whole tour.
type Itinerary struct {
	Travel
	Legs []Leg
	// HasDistance and HasTime say whether the graph tells these for each step.
	HasDistance, HasTime bool
}

// New measures a tour.
func New(g *graph.Graph, tour *graph.Tour) *Itinerary {
	m := NewMeter(g)
	it := &Itinerary{HasDistance: m.lengths != nil || m.drawnToScale, HasTime: m.times != nil}
	for i, walk := range tour.Legs {
		leg := Leg{From: tour.Stops[i], To: tour.Stops[(i+1)%len(tour.Stops)], Cost: walk.Cost}
		for j, step := range walk.Steps {
			travel, hasDistance, hasTime := m.Step(step)
			it.HasDistance, it.HasTime = it.HasDistance && hasDistance, it.HasTime && hasTime
			leg.extend(m.Street(step.Dart.Edge()), step, travel, j > 0 && turnsBack(g, walk.Steps[j-1], step))
		}
		if p, ok := g.StopPoint(leg.From); ok && len(leg.Line) < 2 {
			leg.Line = []graph.Point{p, p}
		}
		it.add(leg.Travel)
		it.Legs = append(it.Legs, leg)
	}
	return it
}

func turnsBack(g *graph.Graph, in, out graph.Step) bool {
	return g.Tail(in.Dart) == g.Head(out.Dart) && g.Head(in.Dart) == g.Tail(out.Dart)
}

func (l *Leg) extend(street string, step graph.Step, travel Travel, turned bool) {
	if n := len(l.Stretches); n == 0 || turned || l.Stretches[n-1].Street != street {
		l.Stretches = append(l.Stretches, Stretch{Street: street})
	}
	stretch := &l.Stretches[len(l.Stretches)-1]
	stretch.Steps = append(stretch.Steps, step)
	stretch.add(travel)
	l.add(travel)
}

// Streets lists the named streets in the order of travel.
func (l *Leg) Streets() []string {
	var names []string
	for _, s := range l.Stretches {
		if s.Street != "" {
			names = append(names, s.Street)
		}
	}
	return slices.Compact(names)
}

// samePlace is below any coordinate's precision, and above the rounding in a point that is reached from two sides.
const samePlace = 1e-9

func (t *Travel) add(more Travel) {
	t.Distance += more.Distance
	t.Seconds += more.Seconds
	for _, p := range more.Line {
		if n := len(t.Line); n == 0 || math.Abs(p.X-t.Line[n-1].X)+math.Abs(p.Y-t.Line[n-1].Y) > samePlace {
			t.Line = append(t.Line, p)
		}
	}
}

// Meter reads distances, times and names off a graph's edges.
type Meter struct {
	g                         *graph.Graph
	lengths, times, name, ref *graph.Column
	drawnToScale              bool
}

// NewMeter picks the attributes to read. A map that has the shapes of its roads is measured along them.
func NewMeter(g *graph.Graph) Meter {
	m := Meter{g: g, name: g.EdgeAttrs.Column("name"), ref: g.EdgeAttrs.Column("ref")}
	m.drawnToScale = g.Space == graph.Geographic || (g.Space == graph.Plane && g.CRS != "")
	if !m.drawnToScale || g.Bends == nil {
		m.lengths = firstColumn(g, "length_m", "length", "distance")
	}
	m.times = firstColumn(g, "time", "travel_time", "cost_s")
	return m
}

func firstColumn(g *graph.Graph, names ...string) *graph.Column {
	for _, name := range names {
		if c := g.EdgeAttrs.Column(name); c.Count() > 0 {
			return c
		}
	}
	return nil
}

// Step measures one step, and reports which of its figures are known.
func (m Meter) Step(s graph.Step) (t Travel, hasDistance, hasTime bool) {
	t.Line = m.g.AppendStep(nil, s)
	t.Seconds, hasTime = Share(m.times, s)
	if t.Distance, hasDistance = Share(m.lengths, s); !hasDistance && m.drawnToScale {
		t.Distance, hasDistance = m.g.Space.Length(t.Line), len(t.Line) > 0
	}
	return t, hasDistance, hasTime
}

// Share returns a step's part of its edge's value.
func Share(c *graph.Column, s graph.Step) (float64, bool) {
	text, _ := c.Get(int(s.Dart.Edge()))
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(value >= 0) || math.IsInf(value, 0) {
		return 0, false
	}
	return value * (s.To - s.From), true
}

// listItem matches one name of a list such as ['A Street', "B's Lane"], which OSMnx gives a merged edge.
var listItem = regexp.MustCompile(`'[^']*'|"[^"]*"`)

// Street returns an edge's name, or else its road number, or "".
func (m Meter) Street(e graph.Edge) string {
	name, _ := m.name.Get(int(e))
	if name == "" {
		name, _ = m.ref.Get(int(e))
	}
	if !strings.HasPrefix(name, "['") && !strings.HasPrefix(name, `["`) {
		return name
	}
	items := listItem.FindAllString(name, -1)
	for i, item := range items {
		items[i] = item[1 : len(item)-1]
	}
	return strings.Join(items, " / ")
}
