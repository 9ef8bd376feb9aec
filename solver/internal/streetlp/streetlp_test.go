package streetlp

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/branchcut"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/streets"
	"github.com/graphtsp/graphtsp/solver/internal/streettest"
)

// solve returns the bound, and the cost of the tour if each stop has one visit.
func solve(ctx context.Context, t *testing.T, m *streettest.Map, upper graph.Cost) (lower, cost graph.Cost) {
	t.Helper()
	p, in := New(streets.New(&m.Streets), streets.Stops{Group: m.Group, Starts: m.Starts, Ends: m.Ends}, upper), m.Instance()
	lower = p.Bound(ctx, func(graph.Cost) {})
	var order []instance.Visit
	for _, g := range p.Tour(ctx) {
		order = append(order, in.Members[g][0])
	}
	if !instance.IsTour(order, in.Group, in.Groups()) || in.Price(order) == graph.NoCost {
		t.Fatalf("%v is no tour", order)
	}
	return lower, in.Price(order)
}

func TestTheBoundIsNeverAboveTheOptimum(t *testing.T) {
	kinds := append([]streettest.Kind{{Name: "free", OneWay: 0.5, Most: 2}, {Name: "huge", OneWay: 0.3, Most: 1 << 50}}, streettest.Kinds...)
	for _, kind := range kinds {
		rng := rand.New(rand.NewPCG(1, 1))
		for trial := range 20 {
			m := kind.New(rng, 1+rng.IntN(4), 2+rng.IntN(3), 2+rng.IntN(8))
			want := m.Optimum()
			if lower, _ := solve(t.Context(), t, m, want+graph.Cost(trial%2)*want); lower > want {
				t.Errorf("%s %d: the bound is %d, and the optimum %d", kind.Name, trial, lower, want)
			}
		}
	}
}

func TestBoundAndTourAreClose(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, kind := range streettest.Kinds[:7] {
		var lowers, optima, costs graph.Cost
		for range 2 {
			m := kind.New(rng, 8, 8, 50)
			want := branchcut.Solve(t.Context(), m.Instance(), branchcut.Options{}).Cost
			lower, cost := solve(t.Context(), t, m, 2*want)
			if lower > want {
				t.Errorf("%s: the bound is %d, and the optimum %d", kind.Name, lower, want)
			}
			lowers, optima, costs = lowers+lower, optima+want, costs+cost
		}
		if 100*lowers < 97*optima || 100*costs > 110*optima {
			t.Errorf("%s: bounds of %d and tours of %d for optima of %d", kind.Name, lowers, costs, optima)
		}
	}
}

// Three streets with many stops each run between two junctions. One must be passed twice, which only parity can tell.
func TestStreetsFullOfStopsAreCountedByParity(t *testing.T) {
	const pieces = 100
	m := &streettest.Map{Streets: instance.Streets{Vertices: 2}}
	for range 3 {
		tail := int32(0)
		for piece := 1; piece <= pieces; piece++ {
			head := int32(1)
			if piece < pieces {
				head = int32(m.Vertices)
				m.Vertices, m.Group, m.At = m.Vertices+1, append(m.Group, int32(len(m.Group))), append(m.At, head)
			}
			m.Arcs = append(m.Arcs, instance.StreetArc{Tail: tail, Head: head, Cost: 10}, instance.StreetArc{Tail: head, Head: tail, Cost: 10})
			tail = head
		}
	}
	const want = 10 * (4*pieces - 2)
	if lower, cost := solve(t.Context(), t, m, 2*want); cost != want || lower > want || lower < want*99/100 {
		t.Errorf("the bound is %d and the tour %d; want %d", lower, cost, want)
	}
}
