package noose

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/heldkarp"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

const plenty = 1 << 30

// A kind is one of the three shapes of instance that the program tells apart.
type kind int

const (
	directed kind = iota
	undirected
	grouped
	kinds
)

// sparseInstance has ties, zero costs, and about degree legs out of each visit.
func sparseInstance(rng *rand.Rand, k kind, groups int, degree float64) *instance.Instance {
	group := make([]int32, groups)
	for g := range group {
		group[g] = int32(g)
	}
	for k == grouped && rng.IntN(groups) > 0 && len(group) < 2*groups {
		group = append(group, rng.Int32N(int32(groups)))
	}
	n := len(group)
	costs := make([]graph.Cost, n*n)
	for u := range n {
		for v := range n {
			if costs[u*n+v] = graph.Cost(rng.IntN(12)); rng.Float64()*float64(groups) > degree {
				costs[u*n+v] = graph.NoCost
			}
			if k == undirected && v < u {
				costs[u*n+v] = costs[v*n+u]
			}
		}
	}
	return instance.New(group, costs)
}

func optimum(t *testing.T, in *instance.Instance) graph.Cost {
	t.Helper()
	best, err := heldkarp.Solve(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return best.Cost
}

// priceOf checks that an order takes each group once. No order costs graph.NoCost.
func priceOf(t *testing.T, in *instance.Instance, order []instance.Visit) graph.Cost {
	t.Helper()
	if order == nil {
		return graph.NoCost
	}
	seen := map[int32]bool{}
	for _, v := range order {
		seen[in.Group[v]] = true
	}
	if len(seen) != in.Groups() || len(order) != in.Groups() || in.Price(order) == graph.NoCost {
		t.Fatalf("%v is no tour", order)
	}
	return in.Price(order)
}

func unbounded(in *instance.Instance) *instance.Residual {
	r := &instance.Residual{Upper: graph.NoCost}
	for u := range int32(in.Visits()) {
		for v, cost := range in.Row(u) {
			if cost < graph.NoCost {
				r.Arcs = append(r.Arcs, instance.ResidualArc{From: u, To: int32(v), Cost: cost})
			}
		}
	}
	return r
}

// pricedByDuals returns an instance on the same legs whose costs are built from
// random reduced costs and duals, so that a tour costs its slack plus base.
func pricedByDuals(rng *rand.Rand, k kind, shape *instance.Instance, unit int64) (in *instance.Instance, r *instance.Residual, base graph.Cost) {
	in, r = instance.New(shape.Group, slices.Clone(shape.Costs)), unbounded(shape)
	for i := range r.Arcs {
		r.Arcs[i].Reduced = int64(r.Arcs[i].Cost) * unit
	}
	for range rng.IntN(10) {
		// A tour leaves each of some sets of groups at least once, and enters it too.
		sets, dual := make([]int, 1+rng.IntN(3)), graph.Cost(rng.IntN(6))
		row := instance.ResidualRow{Dual: int64(dual) * unit}
		both := k == undirected || rng.IntN(2) == 0
		for i := range sets {
			sets[i] = 1 + rng.IntN(1<<in.Groups()-2)
			if row.Least++; both {
				row.Least++
			}
		}
		for i, a := range r.Arcs {
			var coef int32
			for _, set := range sets {
				if from, to := set>>in.Group[a.From]&1, set>>in.Group[a.To]&1; from > to || both && from < to {
					coef++
				}
			}
			if coef > 0 {
				row.Arcs, row.Coefs = append(row.Arcs, int32(i)), append(row.Coefs, coef)
				r.Arcs[i].Cost += graph.Cost(coef) * dual
				in.Row(a.From)[a.To] = r.Arcs[i].Cost
			}
		}
		r.Rows, base = append(r.Rows, row), base+graph.Cost(row.Least)*dual
	}
	return in, r, base
}

func TestFinisherFindsTheOptimumWithoutBounds(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 900 {
		in := sparseInstance(rng, kind(trial)%kinds, 2+rng.IntN(11), 2+3*rng.Float64())
		got := NewFinisher(in)(t.Context(), unbounded(in), plenty)
		if cost, want := priceOf(t, in, got.Order), optimum(t, in); !got.Closed || cost != want {
			t.Fatalf("trial %d: got %+v at cost %d, want %d", trial, got, cost, want)
		}
	}
}

func TestPruningKeepsATourThatJustFits(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	var pruned, unpruned int64
	for trial := range 2400 {
		k, unit := kind(trial)%kinds, 1+rng.Int64N(1<<rng.IntN(45))
		in, r, base := pricedByDuals(rng, k, sparseInstance(rng, k, 3+rng.IntN(10), 3+2*rng.Float64()), unit)
		want := optimum(t, in)
		if want == graph.NoCost {
			continue
		}
		r.Upper = want + graph.Cost(rng.IntN(3))
		r.Room = int64(r.Upper-1-base) * unit
		if r.Upper == want {
			want = graph.NoCost
		}
		got := NewFinisher(in)(t.Context(), r, plenty)
		if cost := priceOf(t, in, got.Order); !got.Closed || cost != want {
			t.Fatalf("trial %d: got %+v at cost %d, want %d", trial, got, cost, want)
		}
		if trial < 100 {
			pruned, unpruned = pruned+got.States, unpruned+NewFinisher(in)(t.Context(), unbounded(in), plenty).States
		}
	}
	if 2*pruned > unpruned {
		t.Errorf("bounds leave %d of %d states", pruned, unpruned)
	}
}

func TestFinisherGivesUp(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	wide, narrow := sparseInstance(rng, directed, 100, 30), sparseInstance(rng, directed, 10, 10)
	if got := NewFinisher(wide)(t.Context(), unbounded(wide), plenty); got.Closed || got.States != 0 {
		t.Errorf("hopeless width: got %+v", got)
	}
	if got := NewFinisher(narrow)(t.Context(), unbounded(narrow), 1000); got.Closed || got.States > 1100 {
		t.Errorf("small budget: got %+v", got)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got := NewFinisher(narrow)(ctx, unbounded(narrow), plenty); got.Closed {
		t.Errorf("cancelled: got %+v", got)
	}
}

func TestMergeFindsTheBestTourOfTheUnion(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 1))
	for trial := range 300 {
		k := kind(trial) % kinds
		in := sparseInstance(rng, k, 2+rng.IntN(11), 100)
		union := instance.New(in.Group, slices.Repeat([]graph.Cost{graph.NoCost}, len(in.Costs)))
		tours, best := Tours{Group: in.Group, Cost: union.Cost, Symmetric: k == undirected}, graph.NoCost
		for range 1 + rng.IntN(4) {
			var order []instance.Visit
			for _, g := range rng.Perm(in.Groups()) {
				order = append(order, in.Members[g][rng.IntN(len(in.Members[g]))])
			}
			for i, u := range order {
				v := order[(i+1)%len(order)]
				if union.Row(u)[v] = in.Cost(u, v); tours.Symmetric {
					union.Row(v)[u] = in.Cost(u, v)
				}
			}
			tours.Orders, best = append(tours.Orders, order), min(best, in.Price(order))
		}
		got := Merge(t.Context(), tours, plenty)
		cost, want := priceOf(t, union, got.Order), optimum(t, union)
		if !got.Closed || min(cost, best) != want || got.Order != nil && cost >= best {
			t.Fatalf("trial %d: got %+v at cost %d, want %d", trial, got, cost, want)
		}
	}
}

// Under branching, a proof rests on every node preferring the same one of equally cheap tours.
func TestOfEquallyCheapToursTheLightestIsKept(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 1))
	for trial := range 40 {
		in := sparseInstance(rng, kind(trial%2), 7, 100)
		for i, cost := range in.Costs {
			if cost < graph.NoCost {
				in.Costs[i] = cost / 10
			}
		}
		rank := func(order []instance.Visit) []uint64 {
			var weight uint64
			for i, v := range order {
				weight += tieWeight(v, order[(i+1)%len(order)])
			}
			return []uint64{uint64(in.Price(order)), weight}
		}
		got := NewFinisher(in)(t.Context(), unbounded(in), plenty).Order
		var try func(order []instance.Visit)
		try = func(order []instance.Visit) {
			if len(order) == in.Groups() && slices.Compare(rank(order), rank(got)) < 0 {
				t.Fatalf("trial %d: got %v, but %v comes first", trial, got, order)
			}
			for v := range instance.Visit(in.Visits()) {
				if !slices.Contains(order, v) {
					try(append(order, v))
				}
			}
		}
		try([]instance.Visit{0})
	}
}
