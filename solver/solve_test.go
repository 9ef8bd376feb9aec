package solver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/solver/internal/heldkarp"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/proof"
)

// shape describes a family of random instances.
type shape struct {
	name      string
	top       int64 // costs are below it
	missing   float64
	symmetric bool
	groups    bool
	open      bool
	// plane makes costs mostly distances, which gives the LP a gap.
	plane bool
}

var shapes = []shape{
	{name: "ties and zeros", top: 3},
	{name: "missing legs", top: 50, missing: 0.6},
	{name: "groups", top: 1000, groups: true, missing: 0.2, plane: true},
	{name: "groups with few legs", top: 5, groups: true, missing: 0.75},
	{name: "symmetric", top: 100, symmetric: true},
	{name: "symmetric with missing legs", top: 4, symmetric: true, missing: 0.55},
	{name: "nearly symmetric", top: 1000, plane: true},
	{name: "open", top: 1000, plane: true, open: true},
}

func (s shape) instance(rng *rand.Rand, stops int) *instance.Instance {
	var group []int32
	var places []complex128
	for g := range int32(stops) {
		place := complex(rng.Float64(), rng.Float64())
		for first := true; first || s.groups && rng.IntN(5) < 2; first = false {
			group, places = append(group, g), append(places, place)
		}
	}
	n := len(group)
	costs := make([]graph.Cost, n*n)
	for i := range costs {
		u, v := i/n, i%n
		costs[i] = graph.Cost(rng.Int64N(s.top))
		if d := places[u] - places[v]; s.plane {
			costs[i] = costs[i]/16 + graph.Cost(float64(s.top)*math.Hypot(real(d), imag(d)))
		}
		switch {
		case s.symmetric && v < u:
			costs[i] = costs[v*n+u]
		case s.open && (u == 0 || v == 0):
			costs[i] = 0
		case rng.Float64() < s.missing:
			costs[i] = graph.NoCost
		}
	}
	return instance.New(group, costs)
}

func problemOf(in *instance.Instance) Problem {
	legs := make([][]instance.Leg, in.Visits())
	for from := range legs {
		for to, cost := range in.Row(int32(from)) {
			if cost < graph.NoCost {
				legs[from] = append(legs[from], instance.Leg{To: int32(to), Cost: cost})
			}
		}
		slices.SortStableFunc(legs[from], func(a, b instance.Leg) int { return cmp.Compare(a.Cost, b.Cost) })
	}
	search := func(from int32, yield func(int32, graph.Cost) bool) {
		for _, leg := range legs[from] {
			if !yield(leg.To, leg.Cost) {
				return
			}
		}
	}
	return Problem{Group: in.Group, NewSearch: func() Search { return search }}
}

// optimumOf asks the subset program, whose own tests compare it with exhaustive search.
func optimumOf(t *testing.T, in *instance.Instance) graph.Cost {
	t.Helper()
	out, err := heldkarp.Solve(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return out.Cost
}

// checkResult confirms the tour, its price and the proof of its bound.
func checkResult(t *testing.T, in *instance.Instance, res Result) {
	t.Helper()
	if !instance.IsTour(res.Order, in.Group, in.Groups()) || in.Group[res.Order[0]] != 0 || in.Price(res.Order) != res.Cost {
		t.Fatalf("%v is no tour of cost %d", res.Order, res.Cost)
	}
	if res.Lower > res.Cost || res.Optimal != (res.Lower == res.Cost || res.Resolution > 1) || res.Optimal == (res.ClosedBy == "") {
		t.Fatalf("cost %d, bound %d, optimal %v, closed by %q", res.Cost, res.Lower, res.Optimal, res.ClosedBy)
	}
	if res.Proof != nil {
		bound, err := proof.Check(t.Context(), res.Proof, in.Group, problemOf(in).NewSearch())
		if err != nil || bound.Lower != res.Lower {
			t.Fatalf("the proof shows %d, not %d: %v", bound.Lower, res.Lower, err)
		}
	}
}

func TestBranchCutAgreesWithTheSubsetProgram(t *testing.T) {
	for _, s := range shapes {
		t.Run(s.name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 1))
			for trial := range 150 {
				in := s.instance(rng, 2+rng.IntN(11))
				want := optimumOf(t, in)
				res, err := Solve(t.Context(), problemOf(in), Options{Engine: BranchCut, Proof: trial%2 == 0, Threads: 1 + trial%3})
				if want == graph.NoCost && errors.Is(err, fault.ErrNoTour) {
					continue
				}
				if err != nil || !res.Optimal || res.Cost != want {
					t.Fatalf("trial %d: cost %d, bound %d, %v; want %d", trial, res.Cost, res.Lower, err, want)
				}
				checkResult(t, in, res)
			}
		})
	}
}

func TestLargerInstancesCarryAProof(t *testing.T) {
	branched := 0
	for _, s := range shapes {
		rng := rand.New(rand.NewPCG(2, 2))
		for trial := range 4 {
			in := s.instance(rng, 30+rng.IntN(40))
			res, err := Solve(t.Context(), problemOf(in), Options{Proof: true, Threads: 1 + trial%2})
			if err != nil || !res.Optimal {
				t.Fatalf("%s %d: cost %d, bound %d, %v", s.name, trial, res.Cost, res.Lower, err)
			}
			if checkResult(t, in, res); res.ClosedBy == instance.ByBranching {
				branched++
			}
		}
	}
	if branched == 0 {
		t.Fatal("no instance needed a branch")
	}
}

func TestBoundHoldsWhenTheRunIsCutShort(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	short := 0
	for _, s := range shapes {
		in := s.instance(rng, 50)
		exact, err := Solve(t.Context(), problemOf(in), Options{Proof: true})
		if err != nil {
			t.Fatal(err)
		}
		checkResult(t, in, exact)
		for reports := range 12 {
			ctx, cancel := context.WithCancel(t.Context())
			left := reports * reports / 2
			res, err := Solve(ctx, problemOf(in), Options{Engine: []Engine{BranchCut, Heuristic}[reports%2], Proof: true, Progress: func(cost, lower graph.Cost) {
				if lower > exact.Cost || cost < exact.Cost {
					t.Errorf("%s: told of %d to %d; the optimum is %d", s.name, lower, cost, exact.Cost)
				}
				if left--; left < 0 {
					cancel()
				}
			}})
			if cancel(); errors.Is(err, fault.ErrLimit) {
				continue
			}
			if err != nil || res.Lower > exact.Cost {
				t.Fatalf("%s: bound %d, %v; the optimum is %d", s.name, res.Lower, err, exact.Cost)
			}
			if checkResult(t, in, res); !res.Optimal {
				short++
			}
		}
	}
	if short < 20 {
		t.Fatalf("only %d runs were cut short", short)
	}
}

func TestSameOptionsGiveTheSameResult(t *testing.T) {
	in := shape{top: 30, plane: true}.instance(rand.New(rand.NewPCG(4, 4)), 70)
	var first Result
	for i := range 4 {
		res, err := Solve(t.Context(), problemOf(in), Options{Threads: 3, Proof: true})
		if res.MatrixTime = 0; i == 0 {
			first = res
		}
		if err != nil || !reflect.DeepEqual(res, first) {
			t.Fatalf("run %d differs: %v", i, err)
		}
	}
}

func TestCostsWithManyDigitsAreProvedToAResolution(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for _, s := range []shape{{top: 1 << 50, plane: true}, {top: 1 << 50, symmetric: true}, {top: 1 << 45, plane: true, groups: true}} {
		for range 20 {
			in := s.instance(rng, 12)
			res, err := Solve(t.Context(), problemOf(in), Options{Engine: BranchCut, Proof: true})
			if want := optimumOf(t, in); err != nil || !res.Optimal || res.Lower > want || res.Cost-res.Lower >= 12*res.Resolution || res.Resolution > want>>30 {
				t.Fatalf("cost %d, bound %d, resolution %d, %v; want %d", res.Cost, res.Lower, res.Resolution, err, want)
			}
			checkResult(t, in, res)
		}
	}
}

func TestOneHugeLegDoesNotBlurTheOthers(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range 40 {
		in := shape{top: 100, missing: 0.6}.instance(rng, 12)
		for i, cost := range in.Costs {
			if cost == graph.NoCost && i/12 != i%12 {
				in.Costs[i] = 1e15
			}
		}
		want := optimumOf(t, in)
		res, err := Solve(t.Context(), problemOf(in), Options{Engine: BranchCut})
		if err != nil || want < 1e15 && (res.Cost != want || res.Lower != want) {
			t.Fatalf("cost %d, bound %d, %v; want %d", res.Cost, res.Lower, err, want)
		}
	}
}

func TestHeuristicWithoutAMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for _, s := range []shape{{top: 10000, plane: true}, {top: 1 << 50, plane: true, open: true}, {top: 10000, plane: true, groups: true}} {
		in := s.instance(rng, map[bool]int{false: 410, true: 260}[s.groups])
		r := &run{Problem: problemOf(in), Options: Options{Engine: Heuristic, Threads: 2, Proof: true, Gap: 0.03}, groups: in.Groups()}
		var res Result
		f, err := r.withoutMatrix(t.Context(), &res)
		if err != nil || in.Price(f.Order) != res.Cost || float64(f.Lower*f.unit) < 0.9*float64(res.Cost) {
			t.Fatalf("cost %d, bound %d, %v", res.Cost, f.Lower*f.unit, err)
		}
		file, err := encodeProof(in.Group, f)
		if err != nil {
			t.Fatal(err)
		}
		if bound, err := proof.Check(t.Context(), file, in.Group, r.NewSearch()); err != nil || bound.Lower != f.Lower*f.unit {
			t.Fatalf("the proof shows %d, not %d: %v", bound.Lower, f.Lower*f.unit, err)
		}
	}
}
