// Package rootnode is what the heuristic and the exact engines do first: a good
// tour and the root's bound, each helping the other.
package rootnode

import (
	"sync"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/localsearch"
	"github.com/graphtsp/graphtsp/solver/internal/relax"
)

// Problem is an instance of two groups or more, with or without its matrix.
type Problem struct {
	Model *relax.Model
	// Ceiling is above the cost of the best tour, if there is a tour.
	Ceiling graph.Cost

	space *localsearch.Space
	leg   func(from, to instance.Visit) graph.Cost
}

// Dense returns the problem of an instance.
func Dense(in *instance.Instance, seed uint64) *Problem {
	return &Problem{Model: relax.NewModel(in), Ceiling: in.Ceiling(), space: localsearch.New(in, seed), leg: in.Cost}
}

// Sparse returns a problem that has no matrix.
func Sparse(near *instance.Near, s instance.Settings) *Problem {
	var searching sync.Mutex
	search := near.NewSearch()
	leg := func(from, to instance.Visit) graph.Cost {
		if cost := near.Listed(from, to); cost < graph.NoCost {
			return cost
		}
		searching.Lock()
		defer searching.Unlock()
		return instance.CostBy(search, from, to)
	}
	return &Problem{Model: relax.NewSparseModel(near, s.Threads), Ceiling: near.Ceiling, space: localsearch.NewSparse(near, s.Seed), leg: leg}
}

// Incumbent is the cheapest tour so far. Without one, Cost is the problem's Ceiling.
type Incumbent struct {
	Order []instance.Visit
	Cost  graph.Cost
}

// UpdateIncumbent keeps each order that is a tour and cheaper than the best.
func (p *Problem) UpdateIncumbent(best *Incumbent, orders ...[]instance.Visit) {
	for _, order := range orders {
		if !instance.IsTour(order, p.Model.Group, len(p.Model.Members)) {
			continue
		}
		var cost graph.Cost
		for _, a := range p.arcs(order) {
			cost = min(cost+a.Cost, graph.NoCost)
		}
		if cost < best.Cost {
			*best = Incumbent{order, cost}
		}
	}
}

// Outcome puts a tour and a bound together.
func (b Incumbent) Outcome(lower graph.Cost, closedBy string) instance.Outcome {
	switch {
	case b.Order == nil && lower >= b.Cost:
		return instance.Outcome{Cost: graph.NoCost, Lower: graph.NoCost}
	case b.Order == nil:
		return instance.Outcome{Cost: graph.NoCost, Lower: lower}
	case lower < b.Cost:
		return instance.Outcome{Order: b.Order, Cost: b.Cost, Lower: lower}
	}
	return instance.Outcome{Order: b.Order, Cost: b.Cost, Lower: b.Cost, ClosedBy: closedBy}
}

func (p *Problem) stops() int { return len(p.Model.Members) }

// arcs lists the legs of an order.
func (p *Problem) arcs(order []instance.Visit) []relax.Arc {
	arcs := make([]relax.Arc, len(order))
	for i, from := range order {
		to := order[(i+1)%len(order)]
		arcs[i] = relax.Arc{From: from, To: to, Cost: p.leg(from, to)}
	}
	return arcs
}
