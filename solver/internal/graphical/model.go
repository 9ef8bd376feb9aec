package graphical

import (
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/lp"
	"github.com/graphtsp/graphtsp/solver/internal/support"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
	"github.com/graphtsp/graphtsp/solver/internal/walkcuts"
)

// model is what all relaxations of one problem share. Its variables are edges:
// the arcs, or where the graph is symmetric one arc for both directions.
type model struct {
	*walkcuts.Layout
	care
	// costs are rounded down to the unit of the search.
	costs []graph.Cost
	// ceiling is the first walk's cost, which is above that of each open edge.
	ceiling graph.Cost
	// edges lists those that the root has left open.
	edges []int32
	// demands are the rows of the requirements, of which there are size.
	demands []*walkcuts.Cut
	size    int
	// mostPasses is how often a best walk takes an arc at most: once on the way to each requirement.
	mostPasses int64
	// unit is that of the LP's costs, and perturbation the most by which it lowers one.
	unit, perturbation float64
}

// perturbation, in cost units over a whole walk, breaks ties between arcs. It lowers the LP's costs, so that
// the true reduced cost of a basic arc is clearly positive: a negative one counts mostPasses times against the bound.
const perturbation = 0.3

func newModel(g *walk.Graph, costs []graph.Cost, first incumbent) *model {
	m := &model{Layout: walkcuts.NewLayout(g), costs: costs, ceiling: first.cost, size: len(g.Distinct()), mostPasses: int64(len(g.Required))}
	m.care = careFor(m.size)
	var total float64
	for a := range int32(len(g.Arcs)) {
		if g.Edge(a) == a && costs[a] < first.cost {
			m.edges, total = append(m.edges, a), total+float64(costs[a])
		}
	}
	passes := 0
	for _, count := range first.passes {
		passes += int(count)
	}
	m.unit = max(1, min(total/float64(len(m.edges)+1), float64(first.cost)/float64(m.size)))
	m.perturbation = perturbation / float64(max(passes, g.Nodes, m.size))
	// The simplex must be able to see the perturbation.
	m.unit = max(1, min(m.unit, m.perturbation/lp.DualNoise/4))
	return m
}

// balances is the number of the LP's first rows, which say that as much leaves each node as enters it.
func (m *model) balances() int {
	if m.Reverse != nil {
		return 0
	}
	return m.Nodes
}

func (m *model) perturbedCost(e int32) float64 {
	random := 0.5 + float64(support.Scramble(uint64(e))>>11)/(1<<54)
	return max(0, float64(m.costs[e])-random*m.perturbation) / m.unit
}

// incumbent is the cheapest walk so far. Without one, cost is above that of the best walk.
type incumbent struct {
	passes walk.Passes
	cost   graph.Cost
	// slack is how far below it a bound may stay. Where costs are rounded, a few units tell nothing.
	slack graph.Cost
}

// upper is the bound that closes a node.
func (best *incumbent) upper() graph.Cost {
	if best.passes == nil {
		return best.cost
	}
	return max(0, best.cost-best.slack)
}

// update keeps a walk, which may be nil, if it is cheaper.
func (best *incumbent) update(costs []graph.Cost, passes walk.Passes) {
	if cost := passes.Price(costs); passes != nil && cost < best.cost {
		best.passes, best.cost = passes, cost
	}
}
