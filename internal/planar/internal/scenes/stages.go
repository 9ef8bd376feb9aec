package scenes

import (
	"fmt"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/planar/internal/cactus"
	"github.com/graphtsp/graphtsp/internal/planar/internal/canonical"
	"github.com/graphtsp/graphtsp/internal/planar/internal/contracted"
	"github.com/graphtsp/graphtsp/internal/planar/internal/pieces"
	"github.com/graphtsp/graphtsp/internal/render/sketch"
)

// mostStopsInLanes is how many stops can have all of their paths drawn one by one.
const mostStopsInLanes = 8

// Paths draws the canonical paths. sizes gives each arc's bunch.
func (m *Map) Paths(sizes []int) *sketch.Sketch {
	pairs, widest := m.c.Pairs(), float64(slices.Max(sizes))
	s := m.newSketch("paths", fmt.Sprintf("The %d canonical paths", len(pairs)))
	if len(m.order) > mostStopsInLanes {
		s.Notes = append(s.Notes, "A street is drawn the wider, the more paths its bunch holds.")
		for arc, size := range sizes {
			if d, ok := m.c.Street(graph.Edge(arc)); ok && size > 0 {
				s.Stroke(sketch.Blue, 0.5+9*math.Sqrt(float64(size)/widest), m.lines[d.Edge()]...)
			}
		}
		m.addStops(s, inInk)
		return s
	}
	s.Notes = append(s.Notes, "Each path has the colour of its destination, and its own lane on the right of a street.",
		"Lanes are ordered by destination and then by source, so paths cross only where they join.")
	l := lanes{m, m.c.Bunches(pairs), min(4, 32/widest)}
	for _, p := range pairs {
		s.Stroke(sketch.Hue(p.To), 0.7*l.spacing, l.course(m.c.Ends(p))...)
	}
	m.addStops(s, sketch.Hue)
	return s
}

func (m *Map) tourLanes() lanes { return lanes{m, m.c.Bunches(cactus.Legs(m.order)), 3.5} }

// Cactus draws the tour, piece by piece.
func (m *Map) Cactus(w *cactus.Walk, tour []pieces.Piece) *sketch.Sketch {
	s := m.newSketch("cactus", fmt.Sprintf("The cactuslike tour, in %d pieces", len(tour)),
		"Pieces take turns in dark and light blue. Those in red and orange are twisted with each other.",
		fmt.Sprintf("Pink marks where the tour crosses itself (%d in all). Stops are numbered in its order.", w.Crossings()))
	l := m.tourLanes()
	for i, piece := range tour {
		colour := []string{sketch.Blue, sketch.Sky}[i%2]
		if partner := slices.IndexFunc(tour, func(b pieces.Piece) bool { return pieces.Twisted(piece, b) }); partner > i {
			colour = sketch.Red
		} else if partner >= 0 {
			colour = sketch.Orange
		}
		s.Lines = append(s.Lines, sketch.Line{Points: l.course(piece.From, piece.To), Colour: colour, Width: 2.2, Arrow: true})
	}
	for i, p := range w.Points {
		if w.Twin[i] > i {
			dot := sketch.Dot{At: m.at(p), Colour: sketch.Pink, Radius: 4.5}
			if slices.ContainsFunc(m.c.Input.Stops, func(v graph.Node) bool { return m.nodes[v] == dot.At }) {
				dot.Radius = 12 // to show round the stop
			}
			s.Dots = append(s.Dots, dot)
		}
	}
	m.addStops(s, inInk)
	return s
}

// Tree draws D over the tour.
func (m *Map) Tree(tree *contracted.Tree) *sketch.Sketch {
	s := m.newSketch("tree", "The tree D", "D, in green, runs down the middle of streets to a face at each stop. The tour is grey.",
		"How a noose crosses D tells which stops it encloses.")
	l := m.tourLanes()
	for _, leg := range cactus.Legs(m.order) {
		s.Stroke(sketch.Grey, 1.2, l.course(m.c.Ends(leg))...)
	}
	for _, arc := range tree.Arcs {
		if d, _ := m.c.Port(m.c.Tail(arc.Dart())); d != graph.NoDart && !d.Reversed() {
			s.Stroke(sketch.Green, 3, m.lines[d.Edge()]...)
		}
	}
	m.addStops(s, inInk)
	return s
}

// Grid draws the grid of the full blow-up in which most paths cross.
func (m *Map) Grid(b *canonical.BlowUp) *sketch.Sketch {
	crossings, busiest := make([]int, len(b.Grids)), 0
	for _, x := range m.c.Crossings(m.c.Pairs()...) {
		crossings[m.c.Tail(m.c.Path(x.Row.Path)[x.Row.Step].Dart())]++
	}
	for v, g := range b.Grids {
		if slices.Compare([]int{crossings[v], g.Size}, []int{crossings[busiest], b.Grids[busiest].Size}) > 0 {
			busiest = v
		}
	}
	g := b.Grids[busiest]
	s := &sketch.Sketch{Name: "grid", Title: fmt.Sprintf("One grid of the canonical instance, %d by %d", g.Size, g.Size), Notes: []string{
		"It stands for a vertex of degree three. Each path has the colour of its destination, and its stops at its ends.",
		fmt.Sprintf("Paths share no arc, and meet only by crossing (%d times here).", crossings[busiest]),
	}}
	for row := range g.Size {
		for column := range g.Size {
			m.addGridVertex(s, b, g, row, column)
		}
	}
	return s
}

func (m *Map) addGridVertex(s *sketch.Sketch, b *canonical.BlowUp, g canonical.Grid, row, column int) {
	const pitch = 26
	at := func(row, column int) graph.Point {
		return graph.Point{X: float64(column) * pitch, Y: float64(row) * pitch}
	}
	here := at(row, column)
	s.Dots = append(s.Dots, sketch.Dot{At: here, Colour: sketch.Grey, Radius: 1.8})
	for d := range b.Around(g.At(row, column)) {
		label, i := b.Label[d.Edge()], int(b.Head(d)-g.First)
		line := sketch.Line{Points: []graph.Point{here, at(i/g.Size, i%g.Size)}, Colour: sketch.Hue(label.To), Width: 2.5}
		if label.From == label.To {
			line.Colour, line.Width = sketch.Faint, 1
		}
		if i < 0 || i >= g.Size*g.Size {
			end := label.To
			if d.Reversed() {
				end = label.From
			}
			up, right := b.Heading(d)
			line.Points[1], line.Arrow = at(row+2*up, column+2*right), true
			s.Dots = append(s.Dots, m.stopDot(slices.Index(m.order, end), line.Points[1], sketch.Hue(end)))
		}
		if d.Reversed() {
			slices.Reverse(line.Points)
		}
		if line.Arrow || !d.Reversed() {
			s.Lines = append(s.Lines, line)
		}
	}
}
