package graphtsp

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/render/page"
	"github.com/graphtsp/graphtsp/internal/render/sketch"
	"github.com/graphtsp/graphtsp/internal/render/springs"
)

const (
	embedPictureSize = 900
	// mostLabelledNodes is how many nodes a picture has room to name.
	mostLabelledNodes = 100
)

// SVG draws the map with its obstruction and any listed crossings. A planar
// graph without coordinates, or one that was to be drawn, gets straight edges
// that do not cross. Of any other graph without coordinates only the obstruction shows.
func (e *Embedding) SVG() (*File, error) {
	g, positions := e.m.doc.Graph, e.positions
	s := &sketch.Sketch{Title: "Not a planar embedding"}
	if positions == nil && !g.Placed() && e.Rotation != nil {
		var err error
		if positions, err = springs.Even(e.Rotation); err != nil {
			return nil, err
		}
	}
	switch {
	case positions != nil:
		e.sketchGraph(s, graph.Plane, positions, func(d graph.Dart) []graph.Point { return []graph.Point{positions[g.Tail(d)], positions[g.Head(d)]} })
	case g.Placed():
		for v := range graph.Node(g.NumNodes()) {
			p, _ := g.Point(v)
			positions = append(positions, p)
		}
		e.sketchCrossings(s, e.sketchGraph(s, g.Space, positions, func(d graph.Dart) []graph.Point { return g.AppendLine(nil, d) }))
	case e.Obstruction != nil:
		sketchObstruction(s, g, e.Obstruction)
	default:
		return nil, fault.New(ErrRejected, "%s", e.Report.Reason)
	}
	if e.Rotation != nil {
		s.Title = fmt.Sprintf("Planar. Faces: %d", e.Report.Faces)
	} else if o := e.Report.Obstruction; o != nil {
		s.Title = "Not planar: a subdivision of " + o.Kind
		for i, id := range o.Nodes {
			s.Notes = append(s.Notes, fmt.Sprintf("Corner %d: %s", i+1, id))
		}
	}
	if credit := page.Credit(g); credit != "" {
		s.Notes = append(s.Notes, credit)
	}
	return &File{Data: s.SVG()}, nil
}

func (e *Embedding) sketchGraph(s *sketch.Sketch, space graph.Space, at []graph.Point, line func(graph.Dart) []graph.Point) func(graph.Point) graph.Point {
	g, place := e.m.doc.Graph, sketch.Fit(space, at, embedPictureSize)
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

func (e *Embedding) sketchCrossings(s *sketch.Sketch, place func(graph.Point) graph.Point) {
	if e.Report.Crossings == nil {
		return
	}
	s.Notes = append(s.Notes, fmt.Sprintf("Crossings of the drawing, in orange: %d", len(*e.Report.Crossings)))
	var dots []sketch.Dot
	for _, c := range *e.Report.Crossings {
		hint := fmt.Sprintf("edges %d and %d", c.Edges[0], c.Edges[1])
		dots = append(dots, sketch.Dot{At: place(graph.Point{X: c.X, Y: c.Y}), Colour: sketch.Orange, Radius: 3, Hint: hint})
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
		at[v] = graph.Point{X: sin * embedPictureSize / 4, Y: cos * embedPictureSize / 4}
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
