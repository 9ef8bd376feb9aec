package graphml

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/xmlscan"
)

// drawing gathers the positions in yEd's own elements, whose y runs down.
type drawing struct {
	geometry graph.Geometry
	bends    map[graph.Edge][]graph.Point
	// arrows has the direction that each edge's arrowheads show.
	arrows map[int]graph.Direction
}

// read takes the first label, the geometry and the arrowheads from one <data> element.
func (y *drawing) read(s *xmlscan.Scanner, table *graph.Table, d domain, row int) {
	if row == noRow {
		return
	}
	for depth := s.Depth(); s.Next() && s.Depth() >= depth; {
		switch {
		case s.Kind != xmlscan.StartTag:
		case s.Name == "NodeLabel" || s.Name == "EdgeLabel":
			text, _ := s.Text()
			if _, has := table.Column("label").Get(row); !has && strings.TrimSpace(text) != "" {
				table.Add("label", graph.String).Set(row, strings.TrimSpace(text))
			}
		case s.Name == "Geometry" && d == onNode:
			if _, has := y.geometry.Point(graph.Node(row)); !has {
				y.geometry.Space = graph.Plane
				y.geometry.SetPoint(graph.Node(row), centre(s))
			}
		case s.Name == "Arrows" && d == onEdge:
			if y.arrows == nil {
				y.arrows = map[int]graph.Direction{}
			}
			y.arrows[row] = arrowDirection(s)
		case s.Name == "Point" && d == onEdge:
			if y.bends == nil {
				y.bends = map[graph.Edge][]graph.Point{}
			}
			y.bends[graph.Edge(row)] = append(y.bends[graph.Edge(row)], centre(s))
		}
	}
}

// arrowDirection follows the arrowheads as DOT does: none, or two, is two-way.
func arrowDirection(s *xmlscan.Scanner) (direction graph.Direction) {
	for end, way := range map[string]graph.Direction{"target": graph.Forward, "source": graph.Backward} {
		if head, given := s.Attr(end); given && head != "none" {
			direction |= way
		}
	}
	return cmp.Or(direction, graph.Both)
}

// centre returns the middle of the box that a tag describes. A point is a box without a size.
func centre(s *xmlscan.Scanner) graph.Point {
	number := func(name string) float64 {
		text, _ := s.Attr(name)
		value, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(value) || math.Abs(value) > math.MaxFloat32 {
			return 0
		}
		return value
	}
	return graph.Point{X: number("x") + number("width")/2, Y: 0 - number("y") - number("height")/2}
}

func (y *drawing) apply(g *graph.Graph) {
	g.Geometry = y.geometry
	if bends := y.bends; bends != nil && g.Space != graph.NoSpace {
		g.Bends = func(e graph.Edge) []graph.Point { return bends[e] }
	}
}
