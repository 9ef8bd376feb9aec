// Package page lays coordinates on a flat page, for the Graphviz map, the pictures and the sketches.
package page

import (
	"math"
	"strconv"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
)

// The colours of a tour, the same in every picture.
const (
	TourColour     = "#d7301f"
	DeadheadColour = "#1f6feb"
	StopColour     = "#17365d"
	StartColour    = "#1a7f37"
)

// Frame maps coordinates to a page whose origin is at its lower left, with y up.
type Frame struct {
	Width, Height float64

	geographic bool
	meridian   float64 // longitudes are taken within half a turn of it
	origin     graph.Point
	extent     float64 // of the longer side, with x squeezed
	squeeze    float64 // of x, so that shapes stay true
	size       float64
}

// Fit returns the frame in which the points span size along their longer side.
// There must be at least one point.
func Fit(space graph.Space, points []graph.Point, size float64) Frame {
	f := Frame{geographic: space == graph.Geographic, meridian: points[0].X, squeeze: 1, size: size}
	box := geo.Between(points[0], points[0])
	for _, p := range points {
		p = f.unwrap(p)
		box = box.Union(geo.Between(p, p))
	}
	low, high := box.Low, box.High
	if f.geographic {
		f.squeeze = math.Abs(math.Cos((low.Y + high.Y) / 2 * math.Pi / 180))
	}
	f.origin = low
	f.extent = max(box.Width()*f.squeeze, box.Height())
	if f.extent == 0 {
		f.extent = 1
	}
	corner := f.Place(high)
	f.Width, f.Height = corner.X, corner.Y
	return f
}

// unwrap keeps a network that straddles the date line in one piece.
func (f Frame) unwrap(p graph.Point) graph.Point {
	if f.geographic {
		p.X -= 360 * math.Round((p.X-f.meridian)/360)
	}
	return p
}

// Place returns a point's position on the page.
func (f Frame) Place(p graph.Point) graph.Point {
	p = f.unwrap(p)
	return graph.Point{X: (p.X - f.origin.X) * f.squeeze / f.extent * f.size, Y: (p.Y - f.origin.Y) / f.extent * f.size}
}

// Around returns the coordinates that the page covers with a margin on each side. Across the date line it takes all longitudes.
func (f Frame) Around(across, up float64) geo.Box {
	unplace := func(x, y float64) graph.Point {
		return graph.Point{X: f.origin.X + x/f.size*f.extent/f.squeeze, Y: f.origin.Y + y/f.size*f.extent}
	}
	box := geo.Between(unplace(-across, -up), unplace(f.Width+across, f.Height+up))
	if f.geographic && (box.Low.X < -180 || box.High.X > 180) {
		box.Low.X, box.High.X = -180, 180
	}
	return box
}

// PlaceLine moves a line's points to the page, in place.
func (f Frame) PlaceLine(line []graph.Point) []graph.Point {
	for i, p := range line {
		line[i] = f.Place(p)
	}
	return line
}

// Along returns the point at a distance along a line on the page, or the nearer
// end if the line is too short, and how many of the line's points come before it.
func Along(line []graph.Point, distance float64) (graph.Point, int) {
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		length := graph.Plane.Distance(a, b)
		if length > 0 && distance <= length {
			t := max(distance, 0) / length
			return graph.Point{X: a.X + t*(b.X-a.X), Y: a.Y + t*(b.Y-a.Y)}, i
		}
		distance -= length
	}
	return line[len(line)-1], len(line) - 1
}

// AppendNumber appends a page coordinate, to a hundredth of a unit.
func AppendNumber(dst []byte, x float64) []byte {
	return strconv.AppendFloat(dst, math.Round(x*100)/100+0, 'f', -1, 64) // adding 0 turns -0 into 0
}

// AppendPoint appends "x,y".
func AppendPoint(dst []byte, p graph.Point) []byte {
	return AppendNumber(append(AppendNumber(dst, p.X), ','), p.Y)
}

// Credit is what the licence of the map's data asks a picture to show.
func Credit(g *graph.Graph) string {
	for _, name := range []string{"osmid", "osm_id", "highway"} {
		if g.BendIDs != nil || g.EdgeAttrs.Column(name) != nil {
			return "© OpenStreetMap contributors"
		}
	}
	return ""
}
