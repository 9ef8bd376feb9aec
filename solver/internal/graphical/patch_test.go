package graphical

import (
	"math/rand/v2"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/serving"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
)

// windyGrid requires most streets of a grid, each with its own cost either way.
func windyGrid(rng *rand.Rand, side int32) covering.Problem {
	p := covering.Problem{Nodes: int(side * side)}
	addStreet := func(u, v int32) {
		first := int32(len(p.Arcs))
		p.Arcs = append(p.Arcs, covering.Arc{Tail: u, Head: v, Cost: graph.Cost(50 + rng.IntN(50))},
			covering.Arc{Tail: v, Head: u, Cost: graph.Cost(50 + rng.IntN(50))})
		if rng.IntN(5) > 0 {
			p.Required = append(p.Required, covering.Requirement{Arcs: []int32{first, first + 1}})
		}
	}
	for v := range side * side {
		if v%side > 0 {
			addStreet(v-1, v)
		}
		if v >= side {
			addStreet(v-side, v)
		}
	}
	return p
}

func TestPatchesCloseMostOfTheGap(t *testing.T) {
	for seed := range uint64(3) {
		p := windyGrid(rand.New(rand.NewPCG(seed, 0)), 9)
		g, ctx := walk.New(p), t.Context()
		s := &search{model: newModel(g, g.Costs(), incumbent{}), standing: instance.NewStanding(instance.Settings{}, func() {})}
		poor := serving.New(ctx, g, instance.Settings{}).First(ctx)
		for _, r := range p.Required {
			poor[r.Arcs[0]]++
			poor[r.Arcs[1]]++
		}
		passes := s.patched(ctx, s.patched(ctx, poor, 25, seed), 25, seed+1)
		before, after, best := poor.Price(s.costs), passes.Price(s.costs), Solve(ctx, p, Options{}).Cost
		if g.Count(g.Trails(passes, false, nil)) == nil || after < best || after-best > (before-best)/10 {
			t.Errorf("seed %d: patches take %d to %d, and the optimum is %d", seed, before, after, best)
		}
	}
}
