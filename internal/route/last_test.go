package route_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/query"
)

// bestWithLast searches the closed walks that have met every stop when they come to one of them.
func (o *oracle) bestWithLast(last int) float64 {
	least, all := math.Inf(1), 1<<len(o.stops)-1
	explored := map[walker]map[progress]float64{}
	from := func(w walker) map[progress]float64 {
		if explored[w] == nil {
			explored[w] = o.explore(w)
		}
		return explored[w]
	}
	for start := range from(walker{at: o.stops[0]}) {
		if start.at != o.stops[0] {
			continue
		}
		for there, out := range from(start.walker) {
			if there.met != all || there.at != o.stops[last] {
				continue
			}
			for home, back := range from(there.walker) {
				if home.walker == start.walker {
					least = min(least, out+back)
				}
			}
		}
	}
	return least
}

func TestALastStopMatchesASearchOfAllWalks(t *testing.T) {
	forSeeds(t, 60, func(t *testing.T, r *rand.Rand, policy route.UTurns) {
		m := tangle(r)
		m.addRules(r, r.IntN(4), 2)
		stops := m.randomStops(r, 2+r.IntN(4))
		last := 1 + r.IntN(len(stops)-1)
		want, n := newOracle(m, policy, stops).bestWithLast(last), networkOf(t, m.Graph, metric.Options{UTurns: policy})
		p, err := n.Plan(t.Context(), query.Request{Stops: stops, Last: stops[last].ID})
		if errors.Is(err, fault.ErrNoTour) && math.IsInf(want, 1) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		tour, got := bestTour(t, n, p)
		if tour == nil || got != want || tour.Stops[0].ID != stops[0].ID || tour.Stops[len(stops)-1].ID != stops[last].ID {
			t.Fatalf("cost %v, want %v with stop %d last, of %+v", got, want, last, tour)
		}
	})
}
