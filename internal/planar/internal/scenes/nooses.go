package scenes

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/planar/internal/contracted"
	"github.com/graphtsp/graphtsp/internal/planar/internal/pieces"
	"github.com/graphtsp/graphtsp/internal/planar/internal/spherecut"
	"github.com/graphtsp/graphtsp/internal/render/outline"
	"github.com/graphtsp/graphtsp/internal/render/sketch"
)

// Noose is one noose of the good decomposition, with the terminals that it encloses.
type Noose struct {
	spherecut.Node
	Section []int
	// index is its place in the decomposition.
	index int
	// inside marks the edges of H^× that it encloses.
	inside []bool
}

var nooseColours = []string{sketch.Red, sketch.Orange, sketch.Pink}

// Choose picks a few nooses with disjoint sections of up to half of the terminals:
// those that cut the tour most often, and then the largest.
func Choose(d *spherecut.Decomposition, sections [][]int, order []int) []Noose {
	k := len(order)
	var all, chosen []Noose
	for i, node := range d.Nodes {
		if size := len(sections[i]); size > 0 && 2*size <= k {
			all = append(all, Noose{Node: node, Section: sections[i], index: i})
		}
	}
	slices.SortStableFunc(all, func(a, b Noose) int {
		return cmp.Or(contracted.Runs(order, b.Section)-contracted.Runs(order, a.Section), len(b.Section)-len(a.Section), len(a.Noose)-len(b.Noose))
	})
	for _, n := range all {
		if len(chosen) < len(nooseColours) && colourOf(chosen, n.Section[0]) == sketch.Ink {
			n.inside = make([]bool, len(d.Nodes))
			mark(d, n.index, n.inside)
			chosen = append(chosen, n)
		}
	}
	return chosen
}

// mark marks a node of a decomposition and all below it. The leaves are numbered as their edges.
func mark(d *spherecut.Decomposition, i int, marks []bool) {
	marks[i] = true
	if node := d.Nodes[i]; node.Left >= 0 {
		mark(d, node.Left, marks)
		mark(d, node.Right, marks)
	}
}

func colourOf(nooses []Noose, terminal int) string {
	if i := slices.IndexFunc(nooses, func(n Noose) bool { return slices.Contains(n.Section, terminal) }); i >= 0 {
		return nooseColours[i]
	}
	return sketch.Ink
}

// Nooses draws H^× with some nooses.
func (m *Map) Nooses(h *contracted.Graph, nooses []Noose) *sketch.Sketch {
	s := &sketch.Sketch{Name: "nooses", Title: "Nooses in the contracted graph H×", Notes: []string{
		"The tour is blue, with the inside of each piece contracted to a dot, and D is green.",
		"A noose meets the graph only at vertices. It cuts off the stops that have its colour.",
	}}
	layout := newLayout(h.Rotation, mapSize/2)
	for i, n := range nooses {
		s.Stroke(nooseColours[i], float64(7-2*i), layout.curve(n.Noose, graph.Edge(n.Section[0]))...)
	}
	for e := range h.Pieces[0][0] {
		s.Stroke(sketch.Green, 1, layout.edge(e)...)
	}
	for _, edges := range h.Pieces {
		s.Stroke(sketch.Blue, 1.8, slices.Concat(layout.edge(edges[0]), layout.edge(edges[1]))...)
		s.Dots = append(s.Dots, sketch.Dot{At: layout.at[h.Head(edges[0].Dart())], Colour: sketch.Blue, Radius: 3.5})
	}
	for place, t := range m.order {
		s.Dots = append(s.Dots, m.stopDot(place, layout.at[t], colourOf(nooses, t)))
	}
	return s
}

// Sections draws the same nooses on the map.
func (m *Map) Sections(h *contracted.Graph, tour []pieces.Piece, nooses []Noose) *sketch.Sketch {
	s := m.newSketch("sections", "The same nooses on the map",
		"Each curve has the stops of its noose inside, and follows how that divides the tour.",
		"The pieces that a noose touches, which the algorithm guesses, have its colour.")
	l := m.tourLanes()
	for i, n := range nooses {
		touched := h.Touched(n.Vertices(h.Rotation))
		s.Notes = append(s.Notes, fmt.Sprintf("%s: vertices %d, pieces touched %d, stops %d, runs of the tour %d.",
			[]string{"Red", "Orange", "Pink"}[i], len(n.Noose)/2, len(touched), len(n.Section), contracted.Runs(m.order, n.Section)))
		for _, j := range touched {
			s.Stroke(nooseColours[i], float64(7-i), l.course(tour[j].From, tour[j].To)...)
		}
	}
	for _, piece := range tour {
		s.Stroke(sketch.Blue, 1.6, l.course(piece.From, piece.To)...)
	}
	for i, n := range nooses {
		outside, inside := l.sides(h, tour, n)
		s.Stroke(nooseColours[i], 2.5, outline.Between(outside, inside, float64(nooseReach-9*i))...)
	}
	m.addStops(s, func(t int) string { return colourOf(nooses, t) })
	return s
}

// nooseReach is how far, in pixels, the first noose keeps from what it encloses where there is room. The others keep closer.
const nooseReach = 48

// sides tells what lies outside a noose and what inside. A piece has two edges in H^×, one for each of its halves.
func (l lanes) sides(h *contracted.Graph, tour []pieces.Piece, n Noose) (outside, inside outline.Side) {
	side := map[bool]*outline.Side{false: &outside, true: &inside}
	for t, v := range l.c.Input.Stops {
		side[n.inside[t]].Points = append(side[n.inside[t]].Points, l.nodes[v])
	}
	for j, piece := range tour {
		course := l.course(piece.From, piece.To)
		middle := len(course) / 2
		for half, line := range [][]graph.Point{course[:middle+1], course[middle:]} {
			to := side[n.inside[h.Pieces[j][half]]]
			to.Lines = append(to.Lines, line)
		}
	}
	return outside, inside
}
