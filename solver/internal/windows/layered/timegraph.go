// Package layered bounds a day with time windows by a linear program
// over time buckets (Dash, Günlük, Lodi and Tramontani, 2012). A few moments cut
// the day into layers, a visit has a node in each layer that its window meets,
// and a tour is a path that takes one node of each group. The program is solved by
// an ascent on its dual, whose bounds are worked out in integers.
//
// Departures: all visits share the moments; subtour cuts are sets of nodes, so
// that they see a street that must be driven again later; and rows hold the
// work in any run of layers to its length.
package layered

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

// Node is a visit whose service begins between two times, both included.
type Node struct {
	Visit       instance.Visit
	Group       int32
	layer       int32
	First, Last day.Time
}

// Arc joins two nodes.
type Arc struct {
	Tail, Head int32
	// Reduced is the least that the arc adds to the bound of the Prices, in their scale.
	Reduced int64
}

// timeGraph holds every tour that keeps the windows, as the path of its earliest times.
type timeGraph struct {
	*day.Tight
	// moments holds the beginning of each layer, and the end of the last.
	moments []day.Time
	// nodes are by visit and then by layer. firstNode is by visit.
	nodes     []Node
	firstNode []int32
	nodesOf   [][]int32 // by group
	// round lists the groups but the depot, each near the one before.
	round []int32
	// regions are sets of groups that lie close together.
	regions []day.Set
}

func newTimeGraph(t *day.Tight, moments []day.Time) *timeGraph {
	n := &timeGraph{Tight: t, moments: []day.Time{t.Earliest[0], t.Latest[0] + 1}}
	for _, moment := range moments {
		if t.Earliest[0] < moment && moment <= t.Latest[0] {
			n.moments = append(n.moments, moment)
		}
	}
	slices.Sort(n.moments)
	n.moments = slices.Compact(n.moments)
	for v, g := range t.Group {
		n.firstNode = append(n.firstNode, int32(len(n.nodes)))
		first, last := t.Earliest[g], t.Latest[g]
		if g == 0 {
			last = first
		}
		for layer, end := range n.moments[1:] {
			node := Node{instance.Visit(v), g, int32(layer), max(first, n.moments[layer]), min(last, end-1)}
			if node.First == n.moments[layer] && node.First < node.Last && n.meetsClosing(g, node.First) {
				instant := node
				instant.Last, node.First = node.First, node.First+1
				n.nodes = append(n.nodes, instant)
			}
			if last == end && first < last && !n.meetsClosing(g, end) {
				node.Last = last // a window that closes with a layer does not reach into the next
			}
			if node.First <= node.Last {
				n.nodes = append(n.nodes, node)
			}
			if node.First <= node.Last && node.Last == last {
				break
			}
		}
	}
	n.firstNode = append(n.firstNode, int32(len(n.nodes)))
	n.nodesOf = make([][]int32, t.Groups())
	for v, node := range n.nodes {
		n.nodesOf[node.Group] = append(n.nodesOf[node.Group], int32(v))
	}
	return n
}

// meetsClosing reports whether a group is joined by a leg of no time to one whose window closes at a moment, or is that one.
// That instant then needs a node of its own, or the leg would lead from the whole layer after it back into the one before.
func (n *timeGraph) meetsClosing(g int32, moment day.Time) bool {
	for h, latest := range n.Latest {
		if n.Least[g][h] == 0 && latest == moment || n.Least[h][g] == 0 && n.Latest[g] == moment {
			return true
		}
	}
	return false
}

func (n *timeGraph) layers() int32 { return int32(len(n.moments) - 1) }

func (n *timeGraph) nodesWhere(belongs func(node int32) bool) day.Set {
	set := day.NewSet(len(n.nodes))
	for v := range int32(len(n.nodes)) {
		if belongs(v) {
			set.Add(v)
		}
	}
	return set
}

// allArcs is for a timeGraph with one layer, in which the nodes are the visits.
func (n *timeGraph) allArcs() (arcs []Arc) {
	all := make([]int32, len(n.nodes))
	for v := range all {
		all[v] = int32(v)
	}
	for _, tail := range all {
		arcs = n.appendArcs(arcs, tail, all)
	}
	return arcs
}

// appendArcs appends those to some heads that a tour can take.
func (n *timeGraph) appendArcs(arcs []Arc, tail int32, heads []int32) []Arc {
	from := &n.nodes[tail]
	for _, head := range heads {
		to := &n.nodes[head]
		duration, earliest := n.Duration(from.Visit, to.Visit), n.Earliest[to.Group]
		first, last := max(from.First+duration, earliest), max(from.Last+duration, earliest)
		meets := to.First <= last && first <= to.Last || to.Group == 0 && first <= n.Latest[0]
		if meets && n.Cost(from.Visit, to.Visit) < graph.NoCost {
			arcs = append(arcs, Arc{Tail: tail, Head: head})
		}
	}
	return arcs
}
