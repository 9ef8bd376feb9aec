// Package flat serves the formats that have only nodes, edges and attributes.
// It finds a graph's geometry in its attributes, and the other way round it
// presents a graph as plain arcs whose attributes carry the geometry.
package flat

import (
	"math"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// The attributes that carry geometry, named as OSMnx names them.
const (
	CRSAttr      = "crs"
	GeometryAttr = "geometry"
	wgs84        = "epsg:4326"
)

// Locate gives a graph the geometry that its attributes describe. The
// attributes stay. Lines are parsed only when Bends is called.
func Locate(g *graph.Graph) {
	found := locateNodes(g)
	if found.Space == graph.NoSpace {
		return
	}
	g.Geometry = found
	if lines := lineColumn(g); lines != nil {
		g.Bends = func(e graph.Edge) []graph.Point {
			text, _ := lines.Get(int(e))
			return bends(g, e, parseLine(text))
		}
	}
}

// locateNodes tries each way of giving positions, best first.
func locateNodes(g *graph.Graph) graph.Geometry {
	system, _ := g.Attrs.Column(CRSAttr).Get(0)
	if system == "" && g.EdgeAttrs.Column("osmid") != nil {
		system = wgs84
	}
	sources := []pointSource{xy, lonLat, pos, lineEnds}
	if system == "" {
		sources = []pointSource{lonLat, xy, pos, lineEnds}
	}
	for _, source := range sources {
		var found graph.Geometry
		inRange := true
		inDegrees := source(g, func(v graph.Node, p graph.Point) {
			found.SetPoint(v, p)
			found.Space, inRange = graph.Plane, inRange && geo.OnEarth(p)
		})
		if found.Space == graph.NoSpace {
			continue
		}
		if inRange && (inDegrees || crs.IsGeographic(system)) {
			found.Space = graph.Geographic
		}
		if (found.Space == graph.Geographic) == crs.IsGeographic(system) {
			found.CRS = system
		}
		return found
	}
	return graph.Geometry{}
}

// A pointSource places the nodes that it can, and reports whether its names mean degrees.
type pointSource func(g *graph.Graph, place func(graph.Node, graph.Point)) (inDegrees bool)

func xy(g *graph.Graph, place func(graph.Node, graph.Point)) bool {
	pairs(g, named(&g.NodeAttrs, "x"), named(&g.NodeAttrs, "y"), place)
	return false
}

func lonLat(g *graph.Graph, place func(graph.Node, graph.Point)) bool {
	pairs(g, named(&g.NodeAttrs, "lon", "lng", "long", "longitude"), named(&g.NodeAttrs, "lat", "latitude"), place)
	return true
}

func pairs(g *graph.Graph, xs, ys *graph.Column, place func(graph.Node, graph.Point)) {
	for v := g.NumNodes() - 1; v >= 0; v-- { // from the last, so that the list of points is made once
		x, hasX := xs.Get(v)
		y, hasY := ys.Get(v)
		if !hasX || !hasY {
			continue
		}
		if p, ok := ParsePoint(x, y); ok {
			place(graph.Node(v), p)
		}
	}
}

// pos reads "[x, y]", "(x, y)" or "x,y".
func pos(g *graph.Graph, place func(graph.Node, graph.Point)) bool {
	for v, text := range g.NodeAttrs.Column("pos").All() {
		x, rest, _ := strings.Cut(strings.Trim(text, "[]()! \t\r\n"), ",")
		y, _, _ := strings.Cut(rest, ",")
		if p, ok := ParsePoint(x, y); ok {
			place(graph.Node(v), p)
		}
	}
	return false
}

func lineEnds(g *graph.Graph, place func(graph.Node, graph.Point)) bool {
	for e, text := range lineColumn(g).All() {
		if line := parseLine(text); len(line) > 1 {
			source, target := g.Ends(graph.Edge(e))
			place(source, line[0])
			place(target, line[len(line)-1])
		}
	}
	return false
}

func lineColumn(g *graph.Graph) *graph.Column { return named(&g.EdgeAttrs, GeometryAttr, "wkt") }

// named returns the column with the first of these names, preferring the exact spelling.
func named(table *graph.Table, names ...string) *graph.Column {
	for _, name := range names {
		if exact := table.Column(name); exact != nil {
			return exact
		}
		for _, column := range table.Columns() {
			if strings.EqualFold(column.Name, name) {
				return column
			}
		}
	}
	return nil
}

// ParsePoint reads two coordinates, with any space round them.
func ParsePoint(x, y string) (graph.Point, bool) {
	east, okX := numeral.Parse(strings.TrimSpace(x))
	north, okY := numeral.Parse(strings.TrimSpace(y))
	return graph.Point{X: east, Y: north}, okX && okY && numeral.Finite(east+north)
}

// bends turns a line to run from e's source to its target, and drops the ends that lie on them.
func bends(g *graph.Graph, e graph.Edge, line []graph.Point) []graph.Point {
	if len(line) < 2 || g.Space == graph.Geographic && !geo.OnEarth(line[0]) {
		return nil
	}
	source, target := g.Ends(e)
	from, _ := g.Point(source)
	to, _ := g.Point(target)
	last, gap := len(line)-1, graph.Plane.Distance
	if gap(from, line[last])+gap(to, line[0]) < gap(from, line[0])+gap(to, line[last]) {
		slices.Reverse(line)
	}
	// Files round the nodes and the lines to different numbers of digits.
	const rounding = 1e-8
	near := func(a, b graph.Point) bool { return gap(a, b) <= rounding*math.Hypot(a.X, a.Y) }
	if near(to, line[last]) {
		line = line[:last]
	}
	if near(from, line[0]) {
		line = line[1:]
	}
	return line
}
