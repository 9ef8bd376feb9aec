package walkcuts

import (
	"slices"

	"github.com/graphtsp/graphtsp/solver/internal/walk"
)

// Layout is what all separators of one graph share. No single node may meet all its requirements.
type Layout struct {
	*walk.Graph
	// Scale is 2 if cuts are added to their mirror images, and otherwise 1.
	Scale int32

	// out and in list the arcs that the root has left open.
	out, in [][]int32
	anchors [][]int32
	// Atoms are the nodes that a partition keeps together: first disjoint anchors, then each other node.
	atoms    [][]int32
	atomOf   []int32
	anchored int32
}

// NewLayout returns the layout of a graph with all its arcs open.
func NewLayout(g *walk.Graph) *Layout {
	l := &Layout{Graph: g, Scale: 1, out: g.Out, in: g.In, anchors: g.Anchors(), atomOf: slices.Repeat([]int32{-1}, g.Nodes)}
	if g.Reverse != nil {
		l.Scale = 2
	}
	claim := func(nodes ...int32) {
		if slices.ContainsFunc(nodes, func(v int32) bool { return l.atomOf[v] >= 0 }) {
			return
		}
		for _, v := range nodes {
			l.atomOf[v] = int32(len(l.atoms))
		}
		l.atoms = append(l.atoms, nodes)
	}
	for _, anchor := range l.anchors {
		claim(anchor...)
	}
	l.anchored = int32(len(l.atoms))
	for v := range int32(g.Nodes) {
		claim(v)
	}
	return l
}

// Keep leaves the edges that are not open out of all later cuts. No separator may be at work.
func (l *Layout) Keep(open []bool) {
	keep := func(lists [][]int32) [][]int32 {
		kept, all := make([][]int32, len(lists)), make([]int32, 0, len(l.Arcs))
		for v, list := range lists {
			first := len(all)
			for _, a := range list {
				if open[l.Edge(a)] {
					all = append(all, a)
				}
			}
			kept[v] = all[first:]
		}
		return kept
	}
	l.out, l.in = keep(l.out), keep(l.in)
}

// eachArcOf visits the arcs of a requirement, and those that leave its nodes.
func (l *Layout) eachArcOf(requirement int32, visit func(a int32)) {
	r := l.Required[requirement]
	for _, a := range r.Arcs {
		visit(a)
	}
	for _, v := range r.Nodes {
		for _, a := range l.out[v] {
			visit(a)
		}
	}
}

// separates reports whether a set of whole atoms holds an anchor and misses another.
func (l *Layout) separates(set []int32) bool {
	var inside int32
	for _, v := range set {
		if atom := l.atomOf[v]; atom < l.anchored && l.atoms[atom][0] == v {
			inside++
		}
	}
	return inside > 0 && inside < l.anchored
}
