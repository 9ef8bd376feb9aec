// Package embedding draws a planar embedding, or the obstruction to one.
package embedding

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/render/page"
	"github.com/graphtsp/graphtsp/internal/render/sketch"
)

const (
	size = 900
	// mostLabelledNodes is how many nodes a picture has room to name.
	mostLabelledNodes = 100
)

// Picture says what to draw. It needs Positions, a Graph with coordinates, or an Obstruction.
type Picture struct {
	Title string
	Graph *graph.Graph
	// Positions, if not nil, replace the graph's own, and edges are straight.
	Positions   []graph.Point
	Obstruction *embed.Obstruction
	// Crossings are counted in a note unless they are nil.
	Crossings []Crossing
}

// Crossing is a place where two edges meet without a node.
type Crossing struct {
	Edges [2]graph.Edge
	At    graph.Point
}

// SVG draws the picture.
func (e Picture) SVG() []byte {
	g, at, s := e.Graph, e.Positions, &sketch.Sketch{Title: e.Title}
	switch {
	case at != nil:
		e.sketchGraph(s, graph.Plane, at, func(d graph.Dart) []graph.Point { return []graph.Point{at[g.Tail(d)], at[g.Head(d)]} })
	case g.Placed():
		for v := range graph.Node(g.NumNodes()) {
			p, _ := g.Point(v)
			at = append(at, p)
		}
		e.sketchCrossings(s, e.sketchGraph(s, g.Space, at, func(d graph.Dart) []graph.Point { return g.AppendLine(nil, d) }))
	default:
		sketchObstruction(s, g, e.Obstruction)
	}
	if e.Obstruction != nil {
		for i, v := range e.Obstruction.Nodes {
			s.Notes = append(s.Notes, fmt.Sprintf("Corner %d: %s", i+1, g.ID(v)))
		}
	}
	if credit := page.Credit(g); credit != "" {
		s.Notes = append(s.Notes, credit)
	}
	return s.SVG()
}

func (e Picture) sketchGraph(s *sketch.Sketch, space graph.Space, at []graph.Point, line func(graph.Dart) []graph.Point) func(graph.Point) graph.Point {
	g, place := e.Graph, sketch.Fit(space, at, size)
	stroke := func(colour string, width float64, edge graph.Edge) {
		points := line(edge.Dart())
		for i, p := range points {
			points[i] = place(p)
		}
		s.Stroke(colour, width, points...)
	}
	for edge := range graph.Edge(g.NumEdges()) {
		stroke(sketch.Grey, 1, edge)
	}
	for v := 0; v < len(at) && len(at) <= mostLabelledNodes && e.Obstruction == nil; v++ {
		id := g.ID(graph.Node(v))
		s.Dots = append(s.Dots, sketch.Dot{At: place(at[v]), Colour: sketch.Blue, Radius: 14, Label: id, Hint: id})
	}
	if e.Obstruction != nil {
		for _, edge := range e.Obstruction.Edges {
			stroke(sketch.Blue, 3, edge)
		}
		for i, v := range e.Obstruction.Nodes {
			s.Dots = append(s.Dots, cornerDot(g, i, v, place(at[v])))
		}
	}
	return place
}

func (e Picture) sketchCrossings(s *sketch.Sketch, place func(graph.Point) graph.Point) {
	if e.Crossings == nil {
		return
	}
	s.Notes = append(s.Notes, fmt.Sprintf("Crossings of the drawing, in orange: %d", len(e.Crossings)))
	var dots []sketch.Dot
	for _, c := range e.Crossings {
		hint := fmt.Sprintf("edges %d and %d", c.Edges[0], c.Edges[1])
		dots = append(dots, sketch.Dot{At: place(c.At), Colour: sketch.Orange, Radius: 3, Hint: hint})
	}
	s.Dots = append(dots, s.Dots...)
}

func cornerDot(g *graph.Graph, i int, v graph.Node, at graph.Point) sketch.Dot {
	return sketch.Dot{At: at, Colour: sketch.Ink, Radius: 9, Label: strconv.Itoa(i + 1), Hint: g.ID(v)}
}

// sketchObstruction puts the corners on a circle, and each path's nodes near its start, clear of the crossings.
func sketchObstruction(s *sketch.Sketch, g *graph.Graph, o *embed.Obstruction) {
	leaving, at := map[graph.Node][]graph.Dart{}, map[graph.Node]graph.Point{}
	for _, e := range o.Edges {
		for _, d := range []graph.Dart{e.Dart(), e.Dart().Rev()} {
			leaving[g.Tail(d)] = append(leaving[g.Tail(d)], d)
		}
	}
	for i, v := range o.Nodes {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(o.Nodes)))
		at[v] = graph.Point{X: sin * size / 4, Y: cos * size / 4}
		s.Dots = append(s.Dots, cornerDot(g, i, v, at[v]))
	}
	for _, from := range o.Nodes {
		for _, d := range leaving[from] {
			var inner []graph.Node
			for v := g.Head(d); len(leaving[v]) == 2; v = g.Head(d) {
				inner, d = append(inner, v), leaving[v][1-slices.Index(leaving[v], d.Rev())]
			}
			if a, b := at[from], at[g.Head(d)]; from < g.Head(d) {
				s.Stroke(sketch.Blue, 2, a, b)
				for i, v := range inner {
					share := float64(i+1) / float64(len(inner)) / 5
					p := graph.Point{X: a.X + share*(b.X-a.X), Y: a.Y + share*(b.Y-a.Y)}
					s.Dots = append(s.Dots, sketch.Dot{At: p, Colour: sketch.Blue, Radius: 4, Hint: g.ID(v)})
				}
			}
		}
	}
}
