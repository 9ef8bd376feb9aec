package route_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
)

// ramble takes random runs from the first stop, legal or not, until it comes to a stop and chooses to end.
func ramble(r *rand.Rand, o *oracle) (runs []run, end int) {
	for at := o.stops[0]; len(runs) < 12 && len(o.choices(at)) > 0; {
		choices := o.choices(at)
		next := choices[r.IntN(len(choices))]
		runs, at = append(runs, next), o.pointOn(next.dart, next.to)
		if end := slices.Index(o.stops, at); end >= 0 && r.IntN(2) == 0 {
			return runs, end
		}
	}
	return nil, -1
}

func TestCheckAgreesWithTheOracleOnRandomWalks(t *testing.T) {
	verdicts := map[bool]int{}
	forSeeds(t, 1500, func(t *testing.T, r *rand.Rand, policy route.UTurns) {
		m := tangle(r)
		m.addRules(r, r.IntN(8), 4)
		stops := m.randomStops(r, 1+r.IntN(2))
		o := newOracle(m, policy, stops)
		runs, end := ramble(r, o)
		// The tour must name each stop that the oracle knows.
		if end != len(stops)-1 {
			return
		}
		tour, laps := &graph.Tour{Stops: stops, Legs: make([]graph.Leg, 1), Closed: end == 0}, 1
		for _, r := range runs {
			tour.Legs[0].Steps = append(tour.Legs[0].Steps, graph.Step{Dart: r.dart, From: float64(r.from) / 4, To: float64(r.to) / 4})
		}
		if tour.Closed {
			laps = 5 // enough for the longest rule on the shortest lap
		}
		w, legal := walker{at: o.stops[0]}, true
		for i := 0; legal && i < laps*len(runs); i++ {
			// A cycle has no beginning: an earlier lap may be what demands a U-turn.
			if o.policy = route.Anywhere; i >= (laps-1)*len(runs) {
				o.policy = policy
			}
			w, legal = o.move(w, runs[i%len(runs)])
		}
		if _, err := networkOf(t, m.Graph, metric.Options{UTurns: policy}).Check(tour); (err == nil) != legal {
			t.Fatalf("legal: %v, but Check says %v of %v", legal, err, runs)
		}
		verdicts[legal]++
	})
	if min(verdicts[true], verdicts[false]) < 300 {
		t.Errorf("too few of one verdict: %v", verdicts)
	}
}

func TestCheckSaysWhatIsWrong(t *testing.T) {
	m := junction()
	m.SetDirection(1, graph.Forward)
	n := networkOf(t, m.Graph, metric.Options{UTurns: route.AtStops})
	whole := func(darts ...graph.Dart) (steps []graph.Step) {
		for _, d := range darts {
			steps = append(steps, graph.Step{Dart: d, To: 1})
		}
		return steps
	}
	for want, steps := range map[string][]graph.Step{
		"relation 7":                   whole(0, 2),
		`jumps from node "0"`:          whole(2),
		`ends at node "1"`:             whole(0),
		"closed in that direction":     whole(0, 2, 3, 2),
		"does not have":                whole(0, 6),
		`turns back at node "1"`:       whole(0, 1, 0, 5, 4, 2),
		"from fraction 1 to 0":         {{From: 1}},
		"there is no node and no stop": slices.Concat(whole(0), []graph.Step{{Dart: 5, To: 0.1}, {Dart: 4, From: 0.9, To: 1}}, whole(2)),
	} {
		_, err := n.Check(&graph.Tour{Stops: stopsAt(t, n, "0", "2"), Legs: []graph.Leg{{Steps: steps}}})
		wantError(t, err, fault.ErrRejected, want)
	}
	_, err := n.Check(&graph.Tour{Stops: stopsAt(t, n, "0", "2"), Legs: []graph.Leg{{}}, Closed: true})
	wantError(t, err, fault.ErrRejected, "2 stops and 1 legs")

	m.Direct = true
	n = networkOf(t, m.Graph, metric.Options{})
	_, err = n.Check(&graph.Tour{Stops: stopsAt(t, n, "0", "2"), Legs: []graph.Leg{{Steps: whole(0, 2)}}})
	wantError(t, err, fault.ErrRejected, "a leg is one edge")
	_, err = n.Check(&graph.Tour{Stops: stopsAt(t, n, "0", "1", "3", "1"), Legs: make([]graph.Leg, 4), Closed: true})
	wantError(t, err, fault.ErrRejected, "visited twice")
}
