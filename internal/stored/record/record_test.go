package record

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

// knot has a loop and parallel edges, all two-way.
func knot() *graph.Graph {
	g := &graph.Graph{}
	for _, id := range []string{"a", "b", "c"} {
		g.AddNode(id)
	}
	for _, ends := range [][2]graph.Node{{0, 1}, {1, 0}, {1, 2}, {2, 2}, {2, 0}} {
		g.AddEdge(ends[0], ends[1], graph.Both)
	}
	return g
}

// wander makes an open tour that stops at nodes and inside edges, at times twice, and turns round.
func wander(g *graph.Graph, random *rand.Rand) *graph.Tour {
	t, at := &graph.Tour{}, graph.Node(0)
	var leg graph.Leg
	stop := func(s graph.Stop) {
		for range 1 + random.IntN(4)/3 {
			if s.ID = fmt.Sprintf(`stop "%d"`, len(t.Stops)); len(t.Stops) > 0 {
				t.Legs, leg = append(t.Legs, leg), graph.Leg{}
			}
			t.Stops = append(t.Stops, s)
		}
	}
	stop(graph.Stop{Node: at, Edge: graph.NoEdge})
	for range 30 {
		d := graph.Dart(random.IntN(2 * g.NumEdges()))
		if g.Tail(d) != at {
			continue
		}
		from := 0.0
		for to := 0.25; to < 1 && random.IntN(3) == 0; to += 0.25 {
			step := graph.Step{Dart: d, From: from, To: to}
			leg.Steps, from = append(leg.Steps, step), to
			_, fraction := Span(step)
			if stop(graph.Stop{Node: graph.NoNode, Edge: d.Edge(), Fraction: fraction}); random.IntN(3) == 0 {
				d, from = d.Rev(), 1-to
				break
			}
		}
		leg.Steps, at = append(leg.Steps, graph.Step{Dart: d, From: from, To: 1}), g.Head(d)
		if random.IntN(3) == 0 {
			stop(graph.Stop{Node: at, Edge: graph.NoEdge})
		}
	}
	stop(graph.Stop{Node: at, Edge: graph.NoEdge})
	return t
}

func TestAnnotationsGiveTheTourBack(t *testing.T) {
	g, random := knot(), rand.New(rand.NewPCG(1, 2))
	claim := Claim{Status: "feasible", Cost: 5e-9, LowerBound: 1e-9, CostAttribute: "km", Rules: Rules{Profile: "foot"}}
	for range 500 {
		tour := wander(g, random)
		if tour.Closed = random.IntN(2) == 0; tour.Closed {
			tour.Legs = append(tour.Legs, graph.Leg{})
		}
		a := Encode(g, tour, claim)
		back, err := DecodeTour(g, a)
		if err != nil || fmt.Sprint(back) != fmt.Sprint(tour) {
			t.Fatalf("wrote %v\n read %v (%v)", tour, back, err)
		}
		if got, err := DecodeClaim(a); err != nil || !reflect.DeepEqual(got, claim) {
			t.Fatalf("claim %+v, %v", got, err)
		}
	}
}

func TestPassingThroughAStopIsOneStep(t *testing.T) {
	w := Flatten(&graph.Tour{
		// The middle stop is given on the street's other edge.
		Stops: []graph.Stop{{Node: 0}, {Node: graph.NoNode, Edge: 1, Fraction: 0.7}, {Node: 1}},
		Legs:  []graph.Leg{{Steps: []graph.Step{{Dart: 0, To: 0.3}}}, {Steps: []graph.Step{{Dart: 0, From: 0.3, To: 1}}}},
	})
	if fmt.Sprint(w.Steps, w.Arrivals, w.Stops[1].Edge, w.Stops[1].Fraction) != "[{0 0 1 false}] [0 0 1] 0 0.3" {
		t.Errorf("%+v", w)
	}
}

// stored is the tour a, b, a along the first two edges.
func stored(g *graph.Graph) *formats.Annotations {
	return Encode(g, &graph.Tour{
		Stops:  []graph.Stop{{ID: "a", Node: 0}, {ID: "b", Node: 1}},
		Legs:   []graph.Leg{{Steps: []graph.Step{{Dart: 0, To: 1}}}, {Steps: []graph.Step{{Dart: 2, To: 1}}}},
		Closed: true,
	}, Claim{Status: "optimal"})
}

func TestDamageIsNamed(t *testing.T) {
	g := knot()
	for want, damage := range map[string]func(*formats.Annotations){
		"step 1 is marked twice": func(a *formats.Annotations) { a.Edges.Column("tsp_steps").Set(1, "[1]") },
		"step 2 is missing":      func(a *formats.Annotations) { a.Edges.Column("tsp_steps").Set(1, "[3]") },
		"stop 2 is missing":      func(a *formats.Annotations) { a.Nodes.Column("tsp_stop").Set(1, "7") },
		"unreadable":             func(a *formats.Annotations) { a.Nodes.Column("tsp_stop").Set(1, "two") },
		"in order":               func(a *formats.Annotations) { a.Graph.Column("tsp_arrivals").Set(0, "[0, 9]") },
		"newer":                  func(a *formats.Annotations) { a.Graph.Column("tsp_version").Set(0, "3") },
	} {
		a := stored(g)
		damage(a)
		_, err := DecodeClaim(a)
		if err == nil {
			_, err = DecodeTour(g, a)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzDecodeTour(f *testing.F) {
	f.Add("[0, 1]", "[2]", "[[0, 1]]", "[]")
	f.Add("[0, 1, 1]", "[2]", "[[1, 0.25]]", "[3]")
	f.Fuzz(func(t *testing.T, arrivals, steps, spans, stops string) {
		g := knot()
		a := stored(g)
		a.Graph.Column(arrivalsAttr).Set(0, arrivals)
		for name, value := range map[string]string{formats.StepsAttr: steps, spansAttr: spans, stopsAttr: stops, fractionsAttr: "[0.5]"} {
			a.Edges.Add(name, graph.JSON).Set(1, value)
		}
		if tour, err := DecodeTour(g, a); err == nil && len(tour.Legs) != len(tour.Stops) {
			t.Errorf("%d legs for %d stops", len(tour.Legs), len(tour.Stops))
		}
	})
}
