// Package scenes draws the stages of the paper's algorithm on an instance.
package scenes

import (
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/planar/internal/canonical"
	"github.com/graphtsp/graphtsp/internal/render/sketch"
	"github.com/graphtsp/graphtsp/internal/render/springs"
)

// Sizes, in pixels.
const (
	mapSize        = 900
	junctionRadius = 7
	// kerb is the distance from a street's middle to its first lane.
	kerb = 2.5
)

// Map is the streets of an instance laid out on a page.
type Map struct {
	c     *canonical.Instance
	lines map[graph.Edge][]graph.Point
	nodes map[graph.Node]graph.Point
	// order numbers the stops.
	order []int
}

// NewMap uses the input's coordinates, or else a straight-line drawing. Stops are numbered by their place in order.
func NewMap(c *canonical.Instance, order []int) (*Map, error) {
	g, m := c.Input.Graph, &Map{c, map[graph.Edge][]graph.Point{}, map[graph.Node]graph.Point{}, order}
	space, line := g.Space, func(e graph.Edge) []graph.Point { return g.AppendLine(nil, e.Dart()) }
	if !g.Placed() {
		at, err := straightLines(c.Plan)
		if err != nil {
			return nil, err
		}
		space, line = graph.Plane, func(e graph.Edge) []graph.Point {
			return []graph.Point{at[g.Tail(e.Dart())], at[g.Head(e.Dart())]}
		}
	}
	var all []graph.Point
	for _, e := range c.Streets {
		m.lines[e] = line(e)
		all = append(all, m.lines[e]...)
	}
	place := sketch.Fit(space, all, mapSize)
	for _, e := range c.Streets {
		points := m.lines[e]
		for i, p := range points {
			points[i] = place(p)
		}
		m.nodes[g.Tail(e.Dart())], m.nodes[g.Head(e.Dart())] = points[0], points[len(points)-1]
	}
	return m, nil
}

// straightLines draws only the nodes that have edges.
func straightLines(r *embed.Rotation) (map[graph.Node]graph.Point, error) {
	used := &embed.EdgeList{Tails: make([]graph.Node, 2*r.NumEdges())}
	var nodes []graph.Node
	for v := range graph.Node(r.NumNodes()) {
		if r.First(v) != graph.NoDart {
			for d := range r.Around(v) {
				used.Tails[d] = graph.Node(used.Nodes)
			}
			nodes, used.Nodes = append(nodes, v), used.Nodes+1
		}
	}
	small, err := embed.NewRotation(used, func(v graph.Node) []graph.Dart { return slices.Collect(r.Around(nodes[v])) })
	if err != nil {
		return nil, err
	}
	points, err := springs.Straight(small)
	at := map[graph.Node]graph.Point{}
	for i, p := range points {
		at[nodes[i]] = p
	}
	return at, err
}

// newSketch starts a picture with the streets, faintly.
func (m *Map) newSketch(name, title string, notes ...string) *sketch.Sketch {
	s := &sketch.Sketch{Name: name, Title: title, Notes: notes}
	for _, e := range m.c.Streets {
		s.Stroke(sketch.Faint, 1, m.lines[e]...)
	}
	return s
}

func (m *Map) stopDot(place int, at graph.Point, colour string) sketch.Dot {
	radius := 9.0
	if len(m.order) > 40 {
		radius = 7
	}
	id := m.c.Input.Graph.ID(m.c.Input.Stops[m.order[place]])
	return sketch.Dot{At: at, Colour: colour, Radius: radius, Label: strconv.Itoa(place + 1), Hint: id}
}

func (m *Map) addStops(s *sketch.Sketch, colour func(terminal int) string) {
	for place, t := range m.order {
		s.Dots = append(s.Dots, m.stopDot(place, m.nodes[m.c.Input.Stops[t]], colour(t)))
	}
}

func inInk(int) string { return sketch.Ink }

// at returns the junction at which a point of a path lies.
func (m *Map) at(p canonical.Point) graph.Point {
	t, isTerminal := p.Terminal()
	if !isTerminal {
		var d graph.Dart
		d, t = m.c.Port(m.c.Tail(m.c.Path(p.Path)[p.Step].Dart()))
		if d != graph.NoDart {
			return m.nodes[m.c.Input.Graph.Tail(d)]
		}
	}
	return m.nodes[m.c.Input.Stops[t]]
}

// lanes lays some paths side by side, to the right of each street's middle.
type lanes struct {
	*Map
	bunches [][]canonical.Lane
	spacing float64
}

// course returns the line of a path between two of its points.
func (l lanes) course(from, to canonical.Point) []graph.Point {
	course := []graph.Point{l.at(from)}
	for lane := from.Lane; lane.Step < to.Step; lane.Step++ {
		arc := l.c.Path(lane.Path)[lane.Step]
		if d, ok := l.c.Street(arc); ok {
			line := slices.Clone(l.lines[d.Edge()])
			if d.Reversed() {
				slices.Reverse(line)
			}
			fromLeft := len(l.bunches[arc]) - 1 - slices.Index(l.bunches[arc], lane)
			course = append(course, beside(line, kerb+l.spacing*float64(fromLeft))...)
		}
	}
	return append(course, l.at(to))
}

// beside returns a line shifted to its right, and kept clear of the junctions at its ends.
func beside(line []graph.Point, distance float64) []graph.Point {
	line = slices.Compact(line)
	var shifted []graph.Point
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		length := graph.Plane.Distance(a, b)
		x, y, trim := (b.X-a.X)/length, (b.Y-a.Y)/length, min(length/2, junctionRadius+distance/2)
		shifted = append(shifted,
			graph.Point{X: a.X + x*trim + y*distance, Y: a.Y + y*trim - x*distance},
			graph.Point{X: b.X - x*trim + y*distance, Y: b.Y - y*trim - x*distance})
	}
	return shifted
}
