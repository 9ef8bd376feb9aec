package route_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/check"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/internal/route/smooth"
	"github.com/graphtsp/graphtsp/solver"
)

// randomStreets are served by their open darts, or by those of one direction.
func (t *town) randomStreets(r *rand.Rand, count int) (streets []route.Street) {
	for range count {
		side, oneDirection := t.side[r.IntN(len(t.side))], r.IntN(3) == 0
		street := route.Street{Listed: true}
		for d := range graph.Dart(len(t.side)) {
			if t.Open(d) && (t.side[d] == side || t.side[d] == side^1 && !oneDirection) {
				street.Edge, street.Darts = d.Edge(), append(street.Darts, d)
			}
		}
		if len(street.Darts) > 0 {
			streets = append(streets, street)
		}
	}
	return streets
}

// covered has a bit for each quarter of a street that a run travels, above those of the stops.
func (o *oracle) covered(r run) (bits int) {
	for i, street := range o.streets {
		for quarter := r.from; quarter < r.to && slices.Contains(street.Darts, r.dart); quarter++ {
			along := int(quarter)
			if o.side[r.dart]&1 == 1 {
				along = 3 - along
			}
			bits |= 1 << (len(o.stops) + 4*i + along)
		}
	}
	return bits
}

// bestCovering lets a walk begin at any node or stop.
func (o *oracle) bestCovering(request query.Request) float64 {
	var starts []walker
	for v := range o.NumNodes() {
		starts = append(starts, walker{at: point{node: v}})
	}
	for _, at := range o.stops {
		starts = append(starts, walker{at: at})
	}
	if request.FixedStart {
		starts = []walker{{at: o.stops[0]}}
	}
	least, all := math.Inf(1), 1<<(len(o.stops)+4*len(o.streets))-1
	tried := map[walker]bool{}
	for p, cost := range o.explore(starts...) {
		switch {
		case p.met != all:
		case request.Open && (!request.FixedEnd || p.at == o.stops[len(o.stops)-1]):
			least = min(least, cost)
		case !request.Open && !tried[p.walker] && slices.Contains(o.streets[0].Darts, p.runs[0].dart):
			tried[p.walker] = true
			if cost, returns := o.explore(p.walker)[progress{p.walker, all}]; returns {
				least = min(least, cost)
			}
		}
	}
	return least
}

func coveringWalk(t *testing.T, p *query.Plan) *graph.Tour {
	t.Helper()
	found, err := solver.SolveWalk(t.Context(), p.Covering().Problem, solver.Options{Threads: 1})
	if errors.Is(err, fault.ErrNoTour) {
		return nil
	} else if err != nil || !found.Optimal {
		t.Fatalf("%v in %+v", err, found)
	}
	tour, _, err := p.Walk(found.Start, found.Arcs)
	if err != nil {
		t.Fatal(err)
	}
	return tour
}

func TestCoveringStreetsMatchesASearchOfAllWalks(t *testing.T) {
	forSeeds(t, 200, func(t *testing.T, r *rand.Rand, policy route.UTurns) {
		m := tangle(r)
		if r.IntN(3) == 0 {
			m = grid(r, 4, r.IntN(30), smallCosts(r))
		}
		m.addRules(r, r.IntN(5), 2+r.IntN(2)*r.IntN(2))
		request := randomRequest(r, m.randomStops(r, r.IntN(3)*r.IntN(2)))
		request.FixedStart, request.Streets = request.FixedStart && len(request.Stops) > 0, m.randomStreets(r, 1+r.IntN(4))
		if len(request.Streets) == 0 {
			return
		}
		o, n := newOracle(m, policy, request.Stops), networkOf(t, m.Graph, metric.Options{UTurns: policy})
		o.streets = request.Streets
		want := o.bestCovering(request)
		var tour *graph.Tour
		p, err := n.Plan(t.Context(), request)
		if err == nil {
			tour = coveringWalk(t, p)
		} else if !errors.Is(err, fault.ErrNoTour) {
			t.Fatal(err)
		}
		if tour == nil && math.IsInf(want, 1) {
			return
		} else if tour == nil {
			t.Fatalf("no walk is found (%v), but one costs %v", err, want)
		}
		got, err := n.Check(tour)
		_, missed := check.Cover(n.Metric, tour, request.Streets)
		if err != nil || got != want || len(missed) > 0 || tour.Coverage.Cost+tour.Coverage.Deadhead < got {
			t.Fatalf("cost %v, want %v; %v, missing %v, in %+v", got, want, err, missed, tour)
		}
	})
}

func TestAWalkIsRidOfNeedlessUTurns(t *testing.T) {
	// Two loops meet at node 0.
	m := placed(graph.Plane, xy(0, 0), xy(-10, 10), xy(-10, -10), xy(10, -10), xy(10, 10))
	var darts []graph.Dart
	for i, ends := range [][2]int{{0, 1}, {1, 2}, {2, 0}, {0, 3}, {3, 4}, {4, 0}} {
		darts = append(darts, m.addEdge(ends[0], ends[1], graph.Both, 1, 2*i).Dart())
	}
	steps := func(darts ...graph.Dart) (walk []graph.Step) {
		for _, d := range darts {
			walk = append(walk, graph.Step{Dart: d, To: 1})
		}
		return walk
	}
	n := networkOf(t, m.Graph, metric.Options{})
	left, right, back := darts[:3], darts[3:6], []graph.Dart{darts[5].Rev(), darts[4].Rev(), darts[3].Rev()}
	// Round the right loop and back round it turns back once, unless the left loop comes between.
	walk := smooth.Walk(n.Metric, steps(slices.Concat(left, right, back, left)...), true)
	for i, step := range walk {
		if next := walk[(i+1)%len(walk)]; n.TurnsBack(step.Dart, next.Dart) || m.Head(step.Dart) != m.Tail(next.Dart) {
			t.Errorf("%v turns back or jumps after step %d", walk, i)
		}
	}
}
