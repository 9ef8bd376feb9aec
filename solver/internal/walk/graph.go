// Package walk is a covering problem as the graphical model sees it: indexed,
// and made smaller by exact reductions. A walk is a number of passes for each arc.
package walk

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/internal/covering"
)

// Graph is a problem with its indexes. It is only read once built.
type Graph struct {
	covering.Problem
	// Out and In list the arcs at each node.
	Out, In [][]int32
	// MetAt and MetBy list the requirements that each node and each arc meets.
	MetAt, MetBy [][]int32
	// Once marks the nodes of the requirements that have that flag.
	Once []bool
	// Reverse gives each arc's opposite if the reverse of every walk is as good, and is otherwise nil.
	Reverse []int32
	// Streets means that arcs were required from the start, and not only by the reductions.
	Streets bool
}

// New indexes a problem, which it keeps.
func New(p covering.Problem) *Graph {
	g := &Graph{
		Problem: p, Out: make([][]int32, p.Nodes), In: make([][]int32, p.Nodes),
		MetAt: make([][]int32, p.Nodes), MetBy: make([][]int32, len(p.Arcs)), Once: make([]bool, p.Nodes),
	}
	for i, a := range p.Arcs {
		g.Out[a.Tail], g.In[a.Head] = append(g.Out[a.Tail], int32(i)), append(g.In[a.Head], int32(i))
	}
	for i, r := range p.Required {
		for _, v := range r.Nodes {
			g.MetAt[v], g.Once[v] = append(g.MetAt[v], int32(i)), g.Once[v] || r.Once
		}
		for _, a := range r.Arcs {
			g.MetBy[a] = append(g.MetBy[a], int32(i))
		}
	}
	return g
}

// opposites pairs each arc with one that runs against it, at the same cost and for the same requirements.
func (g *Graph) opposites() []int32 {
	reverse := slices.Repeat([]int32{-1}, len(g.Arcs))
	for i, a := range g.Arcs {
		if reverse[i] >= 0 {
			continue
		}
		at := slices.IndexFunc(g.Out[a.Head], func(j int32) bool {
			return reverse[j] < 0 && g.Arcs[j].Head == a.Tail && g.Arcs[j].Cost == a.Cost && slices.Equal(g.MetBy[i], g.MetBy[j])
		})
		if at < 0 {
			return nil
		}
		j := g.Out[a.Head][at]
		reverse[i], reverse[j] = j, int32(i)
	}
	return reverse
}

// Edge returns the arc that stands for both directions where the graph is symmetric, and otherwise the arc itself.
func (g *Graph) Edge(a int32) int32 {
	if g.Reverse == nil {
		return a
	}
	return min(a, g.Reverse[a])
}

// JunctionOf returns the number that a node shares with the other states of its place.
func (g *Graph) JunctionOf(v int32) int32 {
	if g.Junction == nil {
		return v
	}
	return g.Junction[v]
}

// Standstill returns a node that meets all requirements by itself, or -1.
func (g *Graph) Standstill() int32 {
	return int32(slices.IndexFunc(g.MetAt, func(met []int32) bool { return len(met) == len(g.Required) }))
}

// Anchors lists distinct sets of nodes that every walk touches, single nodes first.
func (g *Graph) Anchors() [][]int32 {
	var anchors [][]int32
	for _, r := range g.Required {
		tails, heads := slices.Clone(r.Nodes), slices.Clone(r.Nodes)
		for _, a := range r.Arcs {
			tails, heads = append(tails, g.Arcs[a].Tail), append(heads, g.Arcs[a].Head)
		}
		before := len(anchors)
		for _, v := range slices.Concat(tails[:min(1, len(tails))], heads[:min(1, len(heads))]) {
			if g.Forces(r, v) {
				anchors = append(anchors, []int32{v})
			}
		}
		if len(anchors) == before && len(tails) > 0 {
			slices.Sort(tails)
			slices.Sort(heads)
			anchors = append(anchors, slices.Compact(tails), slices.Compact(heads))
		}
	}
	slices.SortFunc(anchors, func(a, b []int32) int { return cmp.Or(len(a)-len(b), slices.Compare(a, b)) })
	return slices.CompactFunc(anchors, slices.Equal)
}

// Forces reports whether every way to meet a requirement comes to one node.
func (g *Graph) Forces(r covering.Requirement, v int32) bool {
	return !slices.ContainsFunc(r.Nodes, func(u int32) bool { return u != v }) &&
		!slices.ContainsFunc(r.Arcs, func(a int32) bool { return g.Arcs[a].Tail != v && g.Arcs[a].Head != v })
}

// Distinct lists the requirements that repeat no earlier one.
func (g *Graph) Distinct() (distinct []int32) {
	for i, r := range g.Required {
		var earlier []int32
		if len(r.Nodes) > 0 {
			earlier = g.MetAt[r.Nodes[0]]
		} else if len(r.Arcs) > 0 {
			earlier = g.MetBy[r.Arcs[0]]
		}
		repeats := slices.ContainsFunc(earlier, func(j int32) bool {
			other := g.Required[j]
			return int(j) < i && other.Once == r.Once && slices.Equal(other.Nodes, r.Nodes) && slices.Equal(other.Arcs, r.Arcs)
		})
		if !repeats {
			distinct = append(distinct, int32(i))
		}
	}
	return distinct
}
