package legs

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
)

// hubDegree is the degree beyond which a vertex and its neighbours are left
// alone, so that the work for each stays bounded.
const hubDegree = 64

// growths lists, pass by pass, how many arcs a removal may add on balance.
var growths = []int{0, 2, 6, 12, 24, 48, 96}

// contract returns a smaller digraph than the loaded one, with the same distances between the kept vertices, and the
// vertices that are left. Those that add no arcs go first, then ever larger junctions. It departs from
// contraction hierarchies in stopping early, since three searches repay about two added arcs for each
// removal, and in looking for witnesses only two arcs long.
func (c *contraction) contract(keep func(vertex) bool, searches int) (*Graph, *digraph.Numbering[vertex]) {
	// Detours are worth dropping once removals add so many arcs, and one vertex in so many has gone.
	const detourGrowth, worthPruning = 16, 16
	vertices := len(c.out)
	left := make([]vertex, vertices)
	for v := range left {
		left[v] = vertex(v)
	}
	atFirst, pruned := c.arcs, vertices
	for _, growth := range growths {
		if 3*growth > 2*searches {
			break
		}
		left = slices.DeleteFunc(left, func(v vertex) bool { return !keep(v) && c.tryRemove(v, min(growth, atFirst-c.arcs)) })
		if growth >= detourGrowth && pruned-len(left) > pruned/worthPruning {
			c.dropDetours(left)
			pruned = len(left)
		}
	}
	remaining, count := digraph.NewSet[vertex](vertices), 0
	for _, v := range left {
		remaining.Add(v)
		count += len(c.out[v])
	}
	among := digraph.Number(remaining)
	return sizedSubgraph(func(buffer []Arc, v vertex) []Arc { return append(buffer, c.out[v]...) }, among, count), among
}

// tryRemove removes v if that adds at most growth arcs on balance.
func (c *contraction) tryRemove(v vertex, growth int) bool {
	in, out := c.in[v], c.out[v]
	added := len(in)*len(out) - len(in) - len(out)
	if len(in)*len(out) <= 1 {
		growth = 0 // a dead end or a one-way chain always goes
	}
	if added-min(len(in), len(out)) > growth {
		return false
	}
	for i := 0; added > growth && i < len(out); i++ {
		if slices.Contains(in, out[i].Head) { // no shortcut leads back
			added--
		}
	}
	if added > growth || slices.ContainsFunc(out, func(a Arc) bool { return len(c.in[a.Head]) > hubDegree }) ||
		slices.ContainsFunc(in, func(u vertex) bool { return len(c.out[u]) > hubDegree }) {
		return false
	}
	for _, a := range out {
		c.forget(v, a.Head)
	}
	for _, u := range in {
		c.bypass(u, v, out)
	}
	return true
}

// dropDetours drops each arc for which two others in a row are no worse.
func (c *contraction) dropDetours(tails []vertex) {
	for _, v := range tails {
		out := c.out[v]
		if len(out) < 2 || len(out) > hubDegree {
			continue
		}
		c.number(out)
		for i := range out {
			first := out[i]
			if first.Cost == graph.NoCost || len(c.out[first.Head]) > hubDegree {
				continue
			}
			for _, second := range c.out[first.Head] {
				at := c.position(second.Head)
				if at >= 0 && !out[at].Beats(first.Then(second)) && len(c.in[second.Head]) <= hubDegree {
					out[at].Cost = graph.NoCost
				}
			}
		}
		c.out[v] = slices.DeleteFunc(out, func(a Arc) bool {
			if a.Cost == graph.NoCost {
				c.forget(v, a.Head)
			}
			return a.Cost == graph.NoCost
		})
	}
}
