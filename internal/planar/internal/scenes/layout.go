package scenes

import (
	"math"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/render/springs"
)

// layout places a plane graph without loops or bridges. Besides each vertex it
// places the middle of each edge, each corner and the centre of each face, so
// that edges and nooses can be drawn through those.
type layout struct {
	r     *embed.Rotation
	faces embed.Faces
	outer int32
	at    []graph.Point
}

func (l *layout) middle(e graph.Edge) int { return l.r.NumNodes() + int(e) }
func (l *layout) corner(d graph.Dart) int { return l.r.NumNodes() + l.r.NumEdges() + int(d) }
func (l *layout) centre(face int32) int   { return l.r.NumNodes() + 3*l.r.NumEdges() + int(face) }

func newLayout(r *embed.Rotation, radius float64) *layout {
	l, outer := &layout{r: r, faces: r.Faces()}, springs.LongestFace(r)
	net := springs.New(l.centre(int32(len(l.faces.Start))))
	for d := range graph.Dart(2 * r.NumEdges()) {
		v, middle, corner, centre := int(r.Tail(d)), l.middle(d.Edge()), l.corner(d), l.centre(l.faces.Of[d])
		for _, pair := range [][2]int{{v, middle}, {v, corner}, {corner, middle}, {corner, l.middle(r.Next(d).Edge())}, {centre, corner}, {centre, middle}} {
			net.Join(pair[0], pair[1])
		}
	}
	var rim []int
	for d := range r.Boundary(outer) {
		rim = append(rim, l.corner(d), l.middle(d.Edge()))
	}
	l.outer, l.at = l.faces.Of[outer], net.Settle(rim, radius)
	return l
}

func (l *layout) edge(e graph.Edge) []graph.Point {
	return []graph.Point{l.at[l.r.Tail(e.Dart())], l.at[l.middle(e)], l.at[l.r.Head(e.Dart())]}
}

// curve returns a noose as a closed line. It passes the outer face on an arc
// outside the rim, the way round that encloses the edge inside.
func (l *layout) curve(noose []graph.Dart, inside graph.Edge) []graph.Point {
	if line := l.curveTurning(noose, 0); encloses(line, l.at[l.middle(inside)]) {
		return line
	}
	return l.curveTurning(noose, -2*math.Pi)
}

func (l *layout) curveTurning(noose []graph.Dart, extraTurn float64) []graph.Point {
	var line []graph.Point
	for i := 0; i < len(noose); i += 2 {
		in, out := noose[i], noose[i+1]
		from, to := l.at[l.corner(out)], l.at[l.corner(noose[(i+2)%len(noose)])]
		line = append(line, l.at[l.corner(in)], l.at[l.r.Tail(in)], from)
		if face := l.faces.Of[out]; face != l.outer {
			line = append(line, l.at[l.centre(face)])
			continue
		}
		const steps, outside = 60, 1.04
		start, radius := math.Atan2(from.Y, from.X), outside*math.Hypot(from.X, from.Y)
		turn := math.Mod(math.Atan2(to.Y, to.X)-start+2*math.Pi, 2*math.Pi) + extraTurn
		for step := range steps + 1 {
			sin, cos := math.Sincos(start + turn*float64(step)/steps)
			line = append(line, graph.Point{X: radius * cos, Y: radius * sin})
		}
	}
	return append(line, line[0])
}

func encloses(ring []graph.Point, p graph.Point) (inside bool) {
	for i := 1; i < len(ring); i++ {
		if a, b := ring[i-1], ring[i]; (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
	}
	return inside
}
