package solver

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/streettest"
)

func problemOn(m *streettest.Map) (Problem, *instance.Instance) {
	in := m.Instance()
	p := problemOf(in)
	p.Streets = func() *Streets { return &m.Streets }
	return p, in
}

func TestPlanarRunsOverTheStreets(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, kind := range streettest.Kinds {
		for trial := range 20 {
			m := kind.New(rng, 3, 4, 2+rng.IntN(7))
			p, in := problemOn(m)
			res, err := Solve(t.Context(), p, Options{Engine: Planar})
			if err != nil || !res.Optimal || res.Cost != m.Optimum() || res.Decomposition != "sphere-cut" && kind.Bridges == 0 {
				t.Fatalf("%s %d: %+v, %v; want %d", kind.Name, trial, res, err, m.Optimum())
			}
			checkResult(t, in, res)
		}
	}
}

// The streets allow tours that the legs do not, as when one stop must come last.
func TestMissingLegsAreNotTakenFromTheStreets(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 40 {
		m := streettest.Kinds[2].New(rng, 3, 4, 7)
		in := m.Instance()
		for from := range int32(in.Visits() - 1) {
			in.Row(from)[0] = graph.NoCost
		}
		p := problemOf(in)
		p.Streets = func() *Streets { return &m.Streets }
		res, err := Solve(t.Context(), p, Options{Engine: Planar})
		if want := optimumOf(t, in); err != nil || !res.Optimal || res.Cost != want {
			t.Fatalf("trial %d: %+v, %v; want %d", trial, res, err, want)
		}
	}
}

func TestAutoGoesByTheWidth(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for rows, want := range map[int]Engine{4: Planar, 20: BranchCut} {
		p, in := problemOn(streettest.Kinds[2].New(rng, rows, 800/rows, 600))
		res, err := Solve(t.Context(), p, Options{Gap: 0.2})
		if err != nil || res.Engine != want || want == Planar && !res.Optimal {
			t.Errorf("%d rows: %s, optimal %v, %v; want %s", rows, res.Engine, res.Optimal, err, want)
		}
		checkResult(t, in, res)
	}
}

func TestTheStreetsOfAResidualHoldItsBestTour(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for trial := range 30 {
		// The map is too wide, but the streets of a few tours are not.
		p, in := problemOn(streettest.Kinds[2].New(rng, 14, 14, 9))
		r := &run{Problem: p, groups: in.Groups(), streets: sync.OnceValue(p.reducedStreets)}
		left, residual := instance.New(in.Group, slices.Repeat([]graph.Cost{graph.NoCost}, len(in.Costs))), &instance.Residual{Upper: graph.NoCost}
		for i := range int32(2 * in.Groups()) {
			from := i / 2
			to := (from + 1 + i%2) % int32(in.Groups())
			left.Row(from)[to] = in.Cost(from, to)
			residual.Arcs = append(residual.Arcs, instance.ResidualArc{From: from, To: to, Cost: in.Cost(from, to)})
		}
		f, _ := r.finishOverStreets(t.Context(), in, 1, residual)
		if !f.Closed || in.Price(f.Order) > optimumOf(t, left) {
			t.Fatalf("trial %d: %+v; the residual holds a tour of %d", trial, f, optimumOf(t, left))
		}
		residual.Arcs[0].Cost--
		if f, _ := r.finishOverStreets(t.Context(), in, 1, residual); f.Closed {
			t.Fatalf("trial %d: closed although a leg was rounded", trial)
		}
	}
}

func TestATourComesBeforeTheLegsAreKnown(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for _, kind := range streettest.Kinds {
		for _, engine := range []Engine{Auto, Heuristic, Planar} {
			p, in := problemOn(kind.New(rng, 8, 40, 110))
			ctx, cancel := context.WithCancel(t.Context())
			res, err := Solve(ctx, p, Options{Engine: engine, Progress: func(_, _ graph.Cost) { cancel() }})
			cancel()
			if err != nil || res.Optimal {
				t.Fatalf("%s by %s: optimal %v, %v", kind.Name, engine, res.Optimal, err)
			}
			checkResult(t, in, res)
		}
	}
}
