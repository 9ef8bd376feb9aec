package relocate_test

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/osm"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/dev/testenv"
	"github.com/graphtsp/graphtsp/internal/stored/relocate"
)

func sample(t *testing.T, profile string) *relocate.Index {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(testenv.Root(t), "samples", "wilmington.osm.pbf"))
	if err != nil {
		t.Fatal(err)
	}
	doc, err := osm.PBF().Read(t.Context(), formats.Source{Data: data}, formats.ReadOptions{OSM: formats.OSMOptions{Profile: profile}})
	if err != nil {
		t.Fatal(err)
	}
	return relocate.NewIndex(doc)
}

func pointAt(g *graph.Graph, d graph.Dart, fraction float64) graph.Point {
	if d.Reversed() {
		fraction = 1 - fraction
	}
	p, _ := g.StopPoint(graph.Stop{Node: graph.NoNode, Edge: d.Edge(), Fraction: fraction})
	return p
}

// Footways cut the streets of walkers at other nodes than those of cars.
func TestStepsAndStopsKeepTheirPlaceOnTheGround(t *testing.T) {
	car, foot := sample(t, "car"), sample(t, "foot")
	random := rand.New(rand.NewPCG(1, 1))
	fraction := func() float64 { return min(max(math.Round(random.Float64()*200-50)/100, 0), 1) }
	for _, c := range []relocate.Carrier{{From: car, To: foot}, {From: foot, To: car}} {
		from, to, recut := c.From.Graph, c.To.Graph, 0
		for range 1000 {
			a, b := fraction(), fraction()
			step := graph.Step{Dart: graph.Dart(random.IntN(2 * from.NumEdges())), From: min(a, b), To: max(a, b)}
			stop := graph.Stop{Node: graph.NoNode, Edge: step.Dart.Edge(), Fraction: a}
			tour, err := c.Tour(&graph.Tour{Stops: []graph.Stop{stop}, Legs: []graph.Leg{{Steps: []graph.Step{step}}}})
			if err != nil {
				continue
			}
			was, _ := from.StopPoint(stop)
			is, _ := to.StopPoint(tour.Stops[0])
			gap, at := to.Space.Distance(was, is), pointAt(from, step.Dart, step.From)
			for _, s := range tour.Legs[0].Steps {
				gap, at = gap+to.Space.Distance(at, pointAt(to, s.Dart, s.From)), pointAt(to, s.Dart, s.To)
			}
			if gap += to.Space.Distance(at, pointAt(from, step.Dart, step.To)); gap > 0.001 {
				t.Fatalf("%+v becomes %+v, which is off by %v m", step, tour, gap)
			}
			if c.To.Stretch(tour.Legs[0].Steps[0].Dart.Edge()) != c.From.Stretch(stop.Edge) {
				recut++
			}
		}
		if recut < 20 {
			t.Errorf("only %d steps lay on edges with other ends", recut)
		}
	}
}
