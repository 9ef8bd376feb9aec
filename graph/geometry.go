package graph

import (
	"math"
	"slices"
)

// Point is a position: longitude and latitude in degrees, or plane coordinates with y up.
type Point struct{ X, Y float64 }

// Space says what a graph's coordinates mean.
type Space uint8

// The coordinate spaces.
const (
	NoSpace    Space = iota // no coordinates
	Geographic              // WGS 84 longitude and latitude
	Plane                   // projected or abstract
)

// EarthRadius is the mean radius in metres.
const EarthRadius = 6371008.8

// Distance measures from a to b: haversine metres when s is Geographic, else a straight line.
func (s Space) Distance(a, b Point) float64 {
	if s != Geographic {
		return math.Hypot(b.X-a.X, b.Y-a.Y)
	}
	return haversine(a, b, math.Cos(a.Y*radians)*math.Cos(b.Y*radians))
}

const radians = math.Pi / 180

// haversine takes the product of the cosines of the two latitudes.
func haversine(a, b Point, cosines float64) float64 {
	north, east := sine((b.Y-a.Y)*radians/2), sine((b.X-a.X)*radians/2)
	h := north*north + cosines*east*east
	return 2 * EarthRadius * arcsine(math.Sqrt(min(h, 1)))
}

// Below smallAngle, about a kilometre, two terms of a series have all the digits of a float64, and take a fraction of the time.
const smallAngle, sixth = 1e-4, 1.0 / 6

func sine(x float64) float64 {
	if math.Abs(x) < smallAngle {
		return x - x*x*x*sixth
	}
	return math.Sin(x)
}

func arcsine(x float64) float64 {
	if x < smallAngle {
		return x + x*x*x*sixth
	}
	return math.Asin(x)
}

// Length measures a polyline.
func (s Space) Length(line []Point) float64 {
	if s == Geographic && len(line) > 0 {
		return lengthOnEarth(line)
	}
	var total float64
	for i := 1; i < len(line); i++ {
		total += s.Distance(line[i-1], line[i])
	}
	return total
}

// lengthOnEarth takes the cosine of each latitude once.
func lengthOnEarth(line []Point) (total float64) {
	before := math.Cos(line[0].Y * radians)
	for i := 1; i < len(line); i++ {
		cosine := math.Cos(line[i].Y * radians)
		total, before = total+haversine(line[i-1], line[i], before*cosine), cosine
	}
	return total
}

// Geometry is where a graph's nodes and edges lie.
type Geometry struct {
	Space Space
	// CRS is the file's name for its coordinate system, if it gives one.
	CRS string
	// Bends returns an edge's inner points from source to target; the caller
	// only reads them. A nil Bends means that every edge is straight.
	Bends func(Edge) []Point
	// BendIDs returns the OpenStreetMap node id of each bend. It is nil for other inputs.
	BendIDs func(Edge) []int64

	points []Point // NaN where a node has none
}

// SetPoint places a node.
func (g *Geometry) SetPoint(v Node, p Point) {
	if int(v) >= cap(g.points) {
		g.points = slices.Grow(g.points, int(v)+1)
	}
	for int(v) >= len(g.points) {
		g.points = append(g.points, Point{math.NaN(), math.NaN()})
	}
	g.points[v] = p
}

// Point returns a node's position, if it has one.
func (g *Geometry) Point(v Node) (Point, bool) {
	if int(v) >= len(g.points) || math.IsNaN(g.points[v].X) {
		return Point{}, false
	}
	return g.points[v], true
}

// Placed reports whether there are nodes and each has a position.
func (g *Graph) Placed() bool {
	unplaced := func(p Point) bool { return math.IsNaN(p.X) }
	return g.NumNodes() > 0 && len(g.points) == g.NumNodes() && !slices.ContainsFunc(g.points, unplaced)
}

// AppendLine appends d's points from tail to head, both included. It appends
// nothing when either end has no position.
func (g *Graph) AppendLine(line []Point, d Dart) []Point {
	source, target := g.Ends(d.Edge())
	first, hasFirst := g.Point(source)
	last, hasLast := g.Point(target)
	if !hasFirst || !hasLast {
		return line
	}
	start := len(line)
	line = append(line, first)
	if g.Bends != nil {
		line = append(line, g.Bends(d.Edge())...)
	}
	line = append(line, last)
	if d.Reversed() {
		slices.Reverse(line[start:])
	}
	return line
}
