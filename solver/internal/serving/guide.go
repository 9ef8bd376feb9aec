package serving

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/localsearch"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
)

const (
	// candidateWays is how many ways the guided moves try after each.
	candidateWays = 10
	// Walks that follow the point too closely are too alike to breed from, so a share of its joins is skipped.
	parentSkip = 0.5
)

// Guide makes walks from one solution of the relaxation, for one goroutine.
type Guide struct {
	*Planner
	guided *localsearch.Space
	point  []float64
	rng    *rand.Rand
}

// NewGuide copies a point, which is by edge if the graph is symmetric. Its moves try the ways that are nearest under weights.
func (p *Planner) NewGuide(point []float64, weights []graph.Cost, seed uint64) *Guide {
	g := &Guide{Planner: p, point: slices.Clone(point), rng: rand.New(rand.NewPCG(seed, 4))}
	if p.space == nil {
		return g
	}
	paths, candidates := p.graph.NewPaths(weights), make([][]int32, len(p.ways))
	for from, w := range p.ways {
		list := make([]int32, 0, candidateWays+2)
		for v := range paths.From(w.to) {
			for _, to := range p.waysAt[v] {
				if p.taskOf[to] != p.taskOf[from] {
					list = append(list, to)
				}
			}
			if len(list) >= candidateWays {
				break
			}
		}
		candidates[from] = list
	}
	g.guided = p.space.Guided(candidates, seed)
	return g
}

// Seed draws a seed for a search that stands in for Evolve.
func (g *Guide) Seed() uint64 { return g.rng.Uint64() }

// trails rounds the point, to the nearest whole numbers if noise is 0 and at random if it is 1.
func (g *Guide) trails(noise float64) []int32 {
	passes := make(walk.Passes, len(g.point))
	for a, value := range g.point {
		if value > 0 {
			passes[a] = int32(value + 0.5 + noise*(g.rng.Float64()-0.5))
		}
	}
	return g.graph.Trails(passes, true, g.rng)
}

func (g *Guide) round(noise, skip float64) []int32 {
	_, joined := g.orderOf(g.trails(noise))
	return g.guided.Join(slices.DeleteFunc(joined, func([2]int32) bool { return g.rng.Float64() < skip }))
}

// Rounded returns a walk like the point, or nil.
func (g *Guide) Rounded(ctx context.Context) (passes walk.Passes) {
	if g.graph.Streets {
		passes = g.oriented(ctx, g.byArc(), g.rng)
	}
	switch {
	case g.guided != nil:
		return g.cheaper(passes, g.walkOf(g.guided.Improve(ctx, g.round(0.1, 0), g.tasks/2)))
	case passes == nil:
		order, _ := g.orderOf(g.trails(0))
		return g.walkOf(order)
	}
	return passes
}

// byArc gives the point of a symmetric graph the directions of its trails.
func (g *Guide) byArc() []float64 {
	if g.graph.Reverse == nil {
		return g.point
	}
	point := make([]float64, len(g.point))
	for _, a := range g.trails(0.1) {
		point[a]++
	}
	return point
}

func (p *Planner) cheaper(a, b walk.Passes) walk.Passes {
	if a == nil || b != nil && b.Price(p.costs) < a.Price(p.costs) {
		return b
	}
	return a
}

// Evolve breeds walks that are like the point, and returns the best or nil.
// share multiplies the population. improved is told the cost of each better one.
func (g *Guide) Evolve(ctx context.Context, share float64, improved func(graph.Cost)) walk.Passes {
	if g.guided == nil {
		return nil
	}
	const fewest, largest, waysInAll = 10, 100, 150_000
	e := localsearch.Evolution{Size: max(fewest, int(share*float64(min(10+g.tasks/4, largest, waysInAll/len(g.ways))))), Kicks: g.tasks / 10}
	e.Start = func() []int32 { return g.round(1, parentSkip) }
	e.Improved = func(order []int32) {
		if instance.IsTour(order, g.taskOf, g.tasks) {
			improved(g.legs.Price(order))
		}
	}
	return g.walkOf(g.guided.Evolve(ctx, e))
}
