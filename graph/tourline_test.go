package graph

import (
	"fmt"
	"testing"
)

func TestPartsOfABentEdge(t *testing.T) {
	g := &Graph{Geometry: Geometry{Space: Plane, Bends: func(Edge) []Point { return []Point{{4, 0}} }}}
	a, _ := g.AddNode("a")
	b, _ := g.AddNode("b")
	g.SetPoint(a, Point{0, 0})
	g.SetPoint(b, Point{4, 4})
	e := g.AddEdge(a, b, Both)
	for step, want := range map[Step]string{
		{Dart: e.Dart(), From: 0, To: 1}:          "[{0 0} {4 0} {4 4}]",
		{Dart: e.Dart(), From: 0.25, To: 0.75}:    "[{2 0} {4 0} {4 2}]",
		{Dart: e.Dart(), From: 0.75, To: 1}:       "[{4 2} {4 4}]",
		{Dart: e.Dart().Rev(), From: 0, To: 0.25}: "[{4 4} {4 2}]",
	} {
		if got := fmt.Sprint(g.AppendStep(nil, step)); got != want {
			t.Errorf("%v: got %s, want %s", step, got, want)
		}
	}
	if p, ok := g.StopPoint(Stop{Node: NoNode, Edge: e, Fraction: 0.625}); !ok || p != (Point{4, 1}) {
		t.Errorf("the stop lies at %v", p)
	}
}
