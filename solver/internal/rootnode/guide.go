package rootnode

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/localsearch"
	"github.com/graphtsp/graphtsp/solver/internal/relax"
	"github.com/graphtsp/graphtsp/solver/internal/support"
)

const (
	// candidateArcs is how many legs from a visit the guided moves try.
	candidateArcs = 8
	// Tours that follow the point too closely are too alike to breed from.
	parentNoise, parentSkip = 1, 0.5
)

// Guide makes tours from one solution of the relaxation. It keeps nothing that the relaxation changes.
type Guide struct {
	space             *localsearch.Space
	point             []support.Arc
	stops, population int
	rng               *rand.Rand
}

// NewGuide takes the relaxation's point, and its legs of least reduced cost as the moves to try.
func (p *Problem) NewGuide(r *relax.Relaxation, seed uint64) *Guide {
	return &Guide{
		space: p.space.Guided(r.CandidateArcs(candidateArcs), seed), point: slices.Clone(r.Point()),
		stops: p.stops(), population: p.population(), rng: rand.New(rand.NewPCG(seed, 4)),
	}
}

// round takes the point's legs by falling value, blurred by noise, and skips a share of them.
func (g *Guide) round(noise, skip float64) []instance.Visit {
	arcs := make([]support.Arc, 0, len(g.point))
	for _, a := range g.point {
		a.Value += noise * g.rng.Float64()
		if g.rng.Float64() >= skip {
			arcs = append(arcs, a)
		}
	}
	slices.SortFunc(arcs, func(a, b support.Arc) int { return cmp.Compare(b.Value, a.Value) })
	legs := make([][2]instance.Visit, len(arcs))
	for i, a := range arcs {
		legs[i] = [2]instance.Visit{a.From, a.To}
	}
	return g.space.Join(legs)
}

// Rounded returns the point itself if that is a tour, and otherwise a tour like it, before and after local search.
func (g *Guide) Rounded(ctx context.Context) [][]instance.Visit {
	order := g.round(0, 0)
	return [][]instance.Visit{order, g.space.Improve(ctx, order, g.stops/2)}
}

// Evolve breeds a population of tours that are like the point, and one given tour. That and improved may be nil.
func (g *Guide) Evolve(ctx context.Context, given []instance.Visit, improved func([]instance.Visit)) []instance.Visit {
	return g.space.Evolve(ctx, localsearch.Evolution{
		Size: g.population, Improved: improved, Kicks: g.stops / 10,
		Start: func() (order []instance.Visit) {
			order, given = given, nil
			if order == nil {
				order = g.round(parentNoise, parentSkip)
			}
			return order
		},
	})
}

// population is the size of a genetic search that costs about as much as the root's cuts.
func (p *Problem) population() int {
	const largest, visitsInAll = 100, 150_000
	return min(10+p.stops()/4, largest, visitsInAll/len(p.Model.Group))
}
