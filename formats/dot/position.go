package dot

import (
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/render/page"
)

// parsePoint reads "x,y", which may be followed by a third coordinate or by !.
func parsePoint(s string) (graph.Point, bool) {
	first, rest, _ := strings.Cut(strings.TrimSuffix(strings.TrimSpace(s), "!"), ",")
	second, _, _ := strings.Cut(rest, ",")
	return flat.ParsePoint(first, second)
}

// parsePoints reads a list of points. It skips the tips of arrows, which start with a letter.
func parsePoints(s string) (points []graph.Point) {
	for field := range strings.FieldsSeq(s) {
		if p, ok := parsePoint(field); ok {
			points = append(points, p)
		}
	}
	return points
}

// exactPoints spells points with all their digits.
func exactPoints(points ...graph.Point) string {
	var out []byte
	for _, p := range points {
		out = append(strconv.AppendFloat(append(out, ' '), p.X, 'f', -1, 64), ',')
		out = strconv.AppendFloat(out, p.Y, 'f', -1, 64)
	}
	return strings.TrimPrefix(string(out), " ")
}

// geometry takes the nodes' points from an attribute, and the edges' bends from the attribute of the same name.
func (b *builder) geometry(name string, space graph.Space, bends func(value string, e graph.Edge) []graph.Point) graph.Geometry {
	var geometry graph.Geometry
	for v, value := range b.g.NodeAttrs.Column(name).All() {
		if p, ok := parsePoint(value); ok {
			geometry.Space = space
			geometry.SetPoint(graph.Node(v), p)
		}
	}
	if column := b.g.EdgeAttrs.Column(name); column != nil && geometry.Space != graph.NoSpace {
		geometry.Bends = func(e graph.Edge) []graph.Point {
			value, _ := column.Get(int(e))
			return bends(value, e)
		}
	}
	return geometry
}

// laidOut returns the geometry that the pos attributes give.
func (b *builder) laidOut() graph.Geometry {
	positions := b.g.NodeAttrs.Column("pos")
	return b.geometry("pos", graph.Plane, func(value string, e graph.Edge) []graph.Point {
		first, _, _ := strings.Cut(value, ";")
		line := flatten(parsePoints(first))
		source, target := b.g.Ends(e)
		for _, v := range []graph.Node{source, target} {
			position, _ := positions.Get(int(v))
			if p, _ := parsePoint(position); len(line) > 0 && line[0] == p {
				line = line[1:]
			}
			slices.Reverse(line)
		}
		return line
	})
}

// flatten turns the 3n+1 control points of a cubic spline into a polyline.
func flatten(controls []graph.Point) []graph.Point {
	const samples = 4
	if len(controls)%3 != 1 {
		return nil
	}
	line := []graph.Point{controls[0]}
	for c := controls; len(c) > 1; c = c[3:] {
		for i := 1; i < samples && (c[0] != c[1] || c[2] != c[3]); i++ {
			t := float64(i) / samples
			w0, w1, w2, w3 := (1-t)*(1-t)*(1-t), 3*t*(1-t)*(1-t), 3*t*t*(1-t), t*t*t
			line = append(line, graph.Point{
				X: w0*c[0].X + w1*c[1].X + w2*c[2].X + w3*c[3].X,
				Y: w0*c[0].Y + w1*c[1].Y + w2*c[2].Y + w3*c[3].Y,
			})
		}
		line = append(line, c[3])
	}
	return line
}

// arrowhead has its tip a gap short of a line's end. The zero value is none.
type arrowhead struct{ length, gap float64 }

// arrowheads are those at an edge's target and source, so a dart's lowest bit picks the one ahead of it.
type arrowheads [2]arrowhead

// spline spells a polyline on the page as an edge's pos. It may change the line.
func spline(line []graph.Point, heads arrowheads) string {
	var out []byte
	slices.Reverse(line)
	for _, side := range []int{1, 0} { // Graphviz wants the source's tip first
		if head, length := heads[side], graph.Plane.Length(line); head.length > 0 && length > 0 {
			tip, _ := page.Along(line, max(length-head.gap, length/2))
			base, before := page.Along(line, max(length-head.gap-head.length, length/4))
			line = append(line[:before], base)
			out = append(page.AppendPoint(append(out, "es"[side], ','), tip), ' ')
		}
		if side == 1 {
			slices.Reverse(line)
		}
	}
	out = page.AppendPoint(out, line[0])
	for i := 1; i < len(line); i++ {
		for _, p := range [...]graph.Point{line[i-1], line[i], line[i]} {
			out = page.AppendPoint(append(out, ' '), p)
		}
	}
	return string(out)
}

// evenSpline spells a polyline with its control points evenly spread, without
// which Graphviz changes colour at the wrong place.
func evenSpline(line []graph.Point) string {
	out := page.AppendPoint(nil, line[0])
	for i := 1; i < len(line); i++ {
		for third := 1.0; third <= 3; third++ {
			p, _ := page.Along(line[i-1:i+1], graph.Plane.Distance(line[i-1], line[i])*third/3)
			out = page.AppendPoint(append(out, ' '), p)
		}
	}
	return string(out)
}
