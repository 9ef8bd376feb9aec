package walk

import (
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
)

// Passes says how often a walk takes each arc.
type Passes []int32

// Price is the sum of the costs of the passes, or graph.NoCost if that is less.
func (p Passes) Price(costs []graph.Cost) (total graph.Cost) {
	for a, count := range p {
		for range count {
			total = min(total+costs[a], graph.NoCost)
		}
	}
	return total
}

// Costs lists the cost of each arc.
func (g *Graph) Costs() []graph.Cost {
	costs := make([]graph.Cost, len(g.Arcs))
	for i, a := range g.Arcs {
		costs[i] = a.Cost
	}
	return costs
}

// Trails puts passes in order, by Hierholzer's method. Those of one closed walk give that walk.
// Others give trails one after another. If either is true a pass may be made in either
// direction, and is counted on its Edge. A nil rng takes the arcs in their order.
func (g *Graph) Trails(passes Passes, either bool, rng *rand.Rand) []int32 {
	left, tried := slices.Clone(passes), make([]int32, g.Nodes)
	turn := 0
	if rng != nil {
		turn = rng.IntN(1 << 20)
	}
	next := func(v int32) int32 {
		for out := g.Out[v]; int(tried[v]) < len(out); tried[v]++ {
			a := out[(int(tried[v])+turn)%len(out)]
			counted := a
			if either {
				counted = g.Edge(a)
			}
			if left[counted] > 0 {
				left[counted]--
				return a
			}
		}
		return -1
	}
	var order, stack []int32
	for i := range g.Nodes {
		for at := int32((i + turn) % g.Nodes); ; {
			if a := next(at); a >= 0 {
				stack, at = append(stack, a), g.Arcs[a].Head
				continue
			}
			if len(stack) == 0 {
				break
			}
			last := stack[len(stack)-1]
			order, stack, at = append(order, last), stack[:len(stack)-1], g.Arcs[last].Tail
		}
	}
	slices.Reverse(order)
	return order
}

// Count returns the passes of a list of arcs, or nil unless they make a closed walk that meets all requirements.
func (g *Graph) Count(arcs []int32) Passes {
	passes, met := make(Passes, len(g.Arcs)), make([]int32, len(g.Required))
	for i, a := range arcs {
		if g.Arcs[a].Head != g.Arcs[arcs[(i+1)%len(arcs)]].Tail {
			return nil
		}
		passes[a]++
		for _, r := range g.MetAt[g.Arcs[a].Tail] {
			met[r]++
		}
		for _, r := range g.MetBy[a] {
			met[r]++
		}
	}
	for r, times := range met {
		if times == 0 || times > 1 && g.Required[r].Once {
			return nil
		}
	}
	return passes
}
