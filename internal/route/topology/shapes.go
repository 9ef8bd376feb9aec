package topology

import (
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
)

// tolerance is how far, in metres or map units, a line may run beside a street and still follow it.
// Within it, a shape that merely meets a street's end leaves the street open.
const tolerance = 1.0

// Through lists the edges that run through a polygon or along its outline. The polygon is given by its rings.
func (t *Topology) Through(rings [][]graph.Point) []graph.Edge {
	return t.edgesWith(rings, false, func(a, b graph.Point, flat [][]graph.Point) bool {
		return inside(a, flat) || slices.ContainsFunc(flat, func(ring []graph.Point) bool { return meets(a, b, ring) || meets(a, b, closing(ring)) })
	})
}

// Inside lists the edges that lie wholly inside a polygon, or on its outline.
func (t *Topology) Inside(rings [][]graph.Point) []graph.Edge {
	return t.edgesWith(rings, true, func(a, b graph.Point, flat [][]graph.Point) bool {
		onOutline := slices.ContainsFunc(flat, func(ring []graph.Point) bool { return follows(a, b, ring) || follows(a, b, closing(ring)) })
		return onOutline || inside(between(a, b, 0.5), flat) && !slices.ContainsFunc(flat, func(ring []graph.Point) bool {
			return crosses(a, b, ring) || crosses(a, b, closing(ring))
		})
	})
}

// Met lists the edges that a line crosses or follows.
func (t *Topology) Met(line []graph.Point) []graph.Edge {
	return t.edgesWith([][]graph.Point{line}, false, func(a, b graph.Point, flat [][]graph.Point) bool { return meets(a, b, flat[0]) })
}

func closing(ring []graph.Point) []graph.Point { return []graph.Point{ring[len(ring)-1], ring[0]} }

// edgesWith lists the edges near a shape of which some segment passes a test, or every one. Both are handed over in a plane that is in metres.
func (t *Topology) edgesWith(shape [][]graph.Point, every bool, test func(a, b graph.Point, flat [][]graph.Point) bool) (edges []graph.Edge) {
	shape = slices.DeleteFunc(slices.Clone(shape), func(line []graph.Point) bool { return len(line) == 0 })
	if len(shape) == 0 {
		return nil
	}
	box, unit := geo.BoxOf(slices.Concat(shape...)), graph.Point{X: 1, Y: 1}
	if t.Graph.Space == graph.Geographic {
		unit.Y = graph.EarthRadius * math.Pi / 180
		unit.X = unit.Y * math.Cos((box.Low.Y+box.High.Y)/2*math.Pi/180)
	}
	flatten := func(line []graph.Point) (flat []graph.Point) {
		for _, p := range line {
			flat = append(flat, graph.Point{X: (p.X - box.Low.X) * unit.X, Y: (p.Y - box.Low.Y) * unit.Y})
		}
		return flat
	}
	for i := range shape {
		shape[i] = flatten(shape[i])
	}
	dx, dy := tolerance/unit.X, tolerance/unit.Y
	around := geo.Box{Low: graph.Point{X: box.Low.X - dx, Y: box.Low.Y - dy}, High: graph.Point{X: box.High.X + dx, Y: box.High.Y + dy}}
	t.StreetsWithin(around, func(street graph.Edge) {
		line := withoutEnds(flatten(t.Graph.AppendLine(nil, street.Dart())))
		passes := every
		for i := 1; i < len(line) && passes == every; i++ {
			passes = test(line[i-1], line[i], shape)
		}
		for _, d := range t.Along(nil, street) {
			if passes && !d.Reversed() {
				edges = append(edges, d.Edge())
			}
		}
	})
	slices.Sort(edges)
	return edges
}

// withoutEnds shortens a line by the tolerance at each end, or by a quarter of its end segment.
func withoutEnds(line []graph.Point) []graph.Point {
	line = slices.Compact(line)
	line = append(line, line[0])[:max(len(line), 2)]
	for range 2 {
		length := graph.Plane.Distance(line[0], line[1])
		if length > 0 {
			line[0] = between(line[0], line[1], min(tolerance/length, 0.25))
		}
		slices.Reverse(line)
	}
	return line
}

func between(a, b graph.Point, share float64) graph.Point {
	return graph.Point{X: a.X + share*(b.X-a.X), Y: a.Y + share*(b.Y-a.Y)}
}

// inside goes by the even-odd rule, so an inner ring is a hole.
func inside(p graph.Point, rings [][]graph.Point) (in bool) {
	for _, ring := range rings {
		a := ring[len(ring)-1]
		for _, b := range ring {
			if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
				in = !in
			}
			a = b
		}
	}
	return in
}

// leftOf is the distance of p from the line through a and b, times their distance. It is negative on the right.
func leftOf(a, b, p graph.Point) float64 { return (b.X-a.X)*(p.Y-a.Y) - (b.Y-a.Y)*(p.X-a.X) }

func meets(a, b graph.Point, line []graph.Point) bool {
	return crosses(a, b, line) || follows(a, b, line)
}

func crosses(a, b graph.Point, line []graph.Point) bool {
	for i := 1; i < len(line); i++ {
		c, d := line[i-1], line[i]
		if (leftOf(a, b, c) > 0) != (leftOf(a, b, d) > 0) && (leftOf(c, d, a) > 0) != (leftOf(c, d, b) > 0) {
			return true
		}
	}
	return false
}

// follows reports whether a line runs beside a segment, within the tolerance, for some part of it.
func follows(a, b graph.Point, line []graph.Point) bool {
	length := graph.Plane.Distance(a, b)
	along := func(p graph.Point) float64 { return ((p.X-a.X)*(b.X-a.X) + (p.Y-a.Y)*(b.Y-a.Y)) / length }
	for i := 1; length > 0 && i < len(line); i++ {
		c, d := line[i-1], line[i]
		from, to := max(min(along(c), along(d)), 0), min(max(along(c), along(d)), length)
		beside := func(at float64) bool {
			return math.Abs(leftOf(a, b, between(c, d, (at-along(c))/(along(d)-along(c))))) <= tolerance*length
		}
		if to-from >= min(length, 4*tolerance) && beside(from) && beside(to) {
			return true
		}
	}
	return false
}
