package scenes

import (
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/planar/internal/contracted"
	"github.com/graphtsp/graphtsp/internal/planar/internal/pieces"
	"github.com/graphtsp/graphtsp/internal/planar/internal/spherecut"
	"github.com/graphtsp/graphtsp/internal/render/sketch"
)

// Noose is one noose of the good decomposition, with the terminals that it encloses.
type Noose struct {
	spherecut.Node
	Section []int
}

var nooseColours = []string{sketch.Red, sketch.Orange, sketch.Pink}

// Choose picks a few nooses with disjoint sections, as large as they come up to half of the terminals.
func Choose(d *spherecut.Decomposition, sections [][]int) []Noose {
	k := len(sections[len(sections)-1])
	var all, chosen []Noose
	for i, node := range d.Nodes {
		if size := len(sections[i]); size > 0 && 2*size <= k {
			all = append(all, Noose{node, sections[i]})
		}
	}
	slices.SortStableFunc(all, func(a, b Noose) int {
		return slices.Compare([]int{len(b.Section), len(a.Noose)}, []int{len(a.Section), len(b.Noose)})
	})
	for _, n := range all {
		if len(chosen) < len(nooseColours) && colourOf(chosen, n.Section[0]) == sketch.Ink {
			chosen = append(chosen, n)
		}
	}
	return chosen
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

// Sections shows on the map what the same nooses cut off.
func (m *Map) Sections(h *contracted.Graph, tour []pieces.Piece, nooses []Noose) *sketch.Sketch {
	s := m.newSketch("sections", "What those nooses cut off", "The stops inside a noose have its colour, and so have the pieces that it touches, which the algorithm guesses.")
	l := m.tourLanes()
	for i, n := range nooses {
		touched := h.Touched(n.Vertices(h.Rotation))
		s.Notes = append(s.Notes, fmt.Sprintf("%s: vertices %d, pieces touched %d, stops %d, runs of the tour %d.",
			[]string{"Red", "Orange", "Pink"}[i], len(n.Noose)/2, len(touched), len(n.Section), contracted.Runs(m.order, n.Section)))
		for _, j := range touched {
			s.Stroke(nooseColours[i], float64(12-3*i), l.course(tour[j].From, tour[j].To)...)
		}
	}
	for _, piece := range tour {
		s.Stroke(sketch.Blue, 1.6, l.course(piece.From, piece.To)...)
	}
	m.addStops(s, func(t int) string { return colourOf(nooses, t) })
	return s
}
