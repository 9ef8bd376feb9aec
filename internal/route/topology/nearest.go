package topology

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/spatial"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// index holds the streets that have coordinates, or the nodes where legs are direct.
type index struct {
	*spatial.Tree
	graph *graph.Graph
	// wrapped counts longitude from 0 to 360, for a map that lies across the antimeridian.
	wrapped bool
}

func (t *Topology) newIndex() *index {
	g := t.Graph
	x, count := &index{graph: g, wrapped: spansAntimeridian(g)}, g.NumEdges()
	if g.Direct {
		count = g.NumNodes()
	}
	var line []graph.Point
	x.Tree = spatial.New(count, func(item int32) (geo.Box, bool) {
		e := graph.Edge(item)
		if !g.Direct && (g.Direction(e) == 0 || t.Side(e.Dart()).Edge() != e) {
			return geo.Box{}, false
		}
		line = x.line(line, item)
		b := geo.BoxOf(line)
		return b, len(line) > 0 && numeral.Finite(b.Width()+b.Height())
	})
	return x
}

// spansAntimeridian reports whether nodes lie far east and far west, and none between.
func spansAntimeridian(g *graph.Graph) bool {
	east, west := false, false
	for v := graph.Node(0); g.Space == graph.Geographic && int(v) < g.NumNodes(); v++ {
		p, ok := g.Point(v)
		if ok && math.Abs(p.X) < 90 {
			return false
		}
		east, west = east || p.X > 0, west || p.X < 0
	}
	return east && west
}

func (x *index) unwrap(p graph.Point) graph.Point {
	if x.wrapped && p.X < 0 {
		p.X += 360
	}
	return p
}

// line returns an item's points, two or more, in the buffer. It is empty for an item that is not placed.
func (x *index) line(buffer []graph.Point, item int32) []graph.Point {
	line := buffer[:0]
	if !x.graph.Direct {
		line = x.graph.AppendLine(line, graph.Edge(item).Dart())
	} else if p, ok := x.graph.Point(graph.Node(item)); ok {
		line = append(line, p, p)
	}
	for i := 0; x.wrapped && i < len(line); i++ {
		line[i] = x.unwrap(line[i])
	}
	return line
}

// Placed reports whether there is anything for Nearest to find.
func (t *Topology) Placed() bool { return t.index().Len() > 0 }

// StreetsWithin visits the streets whose boxes meet b, and perhaps some beside it.
func (t *Topology) StreetsWithin(b geo.Box, visit func(graph.Edge)) {
	x := t.index()
	x.Within(geo.Between(x.unwrap(b.Low), x.unwrap(b.High)), func(item int32) bool {
		if !x.graph.Direct {
			visit(graph.Edge(item))
		}
		return true
	})
}

// Hit is the point of a street that is nearest to some position.
type Hit struct {
	// Street is NoEdge where legs are direct, and then the hit is Node.
	Street             graph.Edge
	Node               graph.Node
	Fraction, Distance float64
	// Bearing is the street's direction there, in degrees clockwise from north.
	Bearing float64
	// Right is how far to the street's right the position lies, and negative on its left.
	Right float64
}

// Nearest returns the nearest hit that is within reach and accepted, and of equals the first.
func (t *Topology) Nearest(p graph.Point, reach float64, accept func(Hit) bool) (best Hit, found bool) {
	x := t.index()
	if x.graph.Space == graph.Geographic && !geo.OnEarth(p) || !numeral.Finite(p.X+p.Y) {
		return best, false
	}
	s := x.newSearch(p, reach)
	var line []graph.Point
	bestItem := int32(math.MaxInt32)
	s.Visit = func(item int32) {
		line = x.line(line, item)
		segment, foot := footOn(s, line)
		squared := s.SquaredDistance(foot)
		if squared > s.Reach || squared == s.Reach && item > bestItem {
			return
		}
		h := x.hit(s, item, line, segment, foot)
		if h.Distance <= reach && accept(h) {
			best, found, bestItem, s.Reach = h, true, item, squared
		}
	}
	x.Near(s)
	return best, found
}

// HitOn returns the point of one street that is nearest to p.
func (t *Topology) HitOn(street graph.Edge, p graph.Point) (Hit, bool) {
	x := &index{graph: t.Graph, wrapped: math.Abs(p.X) > 90 && t.Graph.Space == graph.Geographic}
	s, line := x.newSearch(p, 0), x.line(nil, int32(street))
	if len(line) == 0 {
		return Hit{}, false
	}
	segment, foot := footOn(s, line)
	return x.hit(s, int32(street), line, segment, foot), true
}

// newSearch measures in a plane that is true to scale at p.
func (x *index) newSearch(p graph.Point, reach float64) *spatial.Search {
	const slack = 1.1 // for that plane's error far from p
	s := &spatial.Search{From: x.unwrap(p), Squash: 1}
	if x.graph.Space == graph.Geographic {
		s.Squash, reach = math.Abs(math.Cos(p.Y*math.Pi/180)), slack*reach/(graph.EarthRadius*math.Pi/180)
	}
	s.Reach = math.Nextafter(reach*reach, math.Inf(1))
	return s
}

// footOn returns the point of a line that is nearest to the search's, and its segment.
func footOn(s *spatial.Search, line []graph.Point) (segment int, nearest graph.Point) {
	least := math.Inf(1)
	for i, a := range line[:len(line)-1] {
		b := line[i+1]
		dx, dy := (b.X-a.X)*s.Squash, b.Y-a.Y
		foot, ahead, length := a, (s.From.X-a.X)*s.Squash*dx+(s.From.Y-a.Y)*dy, dx*dx+dy*dy
		if ahead >= length {
			foot = b
		} else if ahead > 0 {
			foot = graph.Point{X: a.X + (b.X-a.X)*ahead/length, Y: a.Y + dy*ahead/length}
		}
		if squared := s.SquaredDistance(foot); squared < least || i == 0 {
			least, segment, nearest = squared, i, foot
		}
	}
	return segment, nearest
}

func (x *index) hit(s *spatial.Search, item int32, line []graph.Point, segment int, foot graph.Point) Hit {
	space := x.graph.Space
	h := Hit{Street: graph.Edge(item), Node: graph.NoNode, Distance: space.Distance(s.From, foot)}
	if x.graph.Direct {
		h.Street, h.Node = graph.NoEdge, graph.Node(item)
		return h
	}
	a, b := line[segment], line[segment+1]
	if length := space.Length(line); length > 0 {
		h.Fraction = min((space.Length(line[:segment+1])+space.Distance(a, foot))/length, 1)
	}
	heading := func(a, b graph.Point) float64 { return math.Atan2((b.X-a.X)*s.Squash, b.Y-a.Y) }
	angle := heading(a, b)
	if foot == b && segment+2 < len(line) {
		// Outside a bend, the two segments may each have the position on another side.
		angle += math.Remainder(heading(b, line[segment+2])-angle, 2*math.Pi) / 2
	}
	h.Bearing = math.Mod(angle*180/math.Pi+360, 360)
	h.Right = h.Distance * math.Sin(heading(foot, s.From)-angle)
	return h
}
