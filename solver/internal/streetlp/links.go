package streetlp

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/streets"
)

// A use is what a tour does on a link. Any further passes come on top of it.
type use int

const (
	// The first four do not get through. They serve the link's stops from no end, from one or the other, or from both.
	unused use = iota
	fromTail
	fromHead
	fromBoth
	forward
	back
	forwardTwice
	backTwice
	// The last two pass once each way, and differ in which way comes first.
	forwardFirst
	backFirst
	uses
)

// A link is a street between two junctions, with the stops along it.
type link struct {
	ends [2]int32
	// first has the dart of the streets by which it leaves each end.
	first [2]graph.Dart
	cost  [uses]graph.Cost
}

func newLink(ends [2]int32, first [2]graph.Dart, there, andBack graph.Cost) link {
	l := link{ends: ends, first: first}
	l.cost[fromTail], l.cost[fromHead], l.cost[fromBoth] = graph.NoCost, graph.NoCost, graph.NoCost
	l.cost[forward], l.cost[back] = there, andBack
	l.cost[forwardTwice], l.cost[backTwice] = streets.Sum(there, there), streets.Sum(andBack, andBack)
	l.cost[forwardFirst], l.cost[backFirst] = streets.Sum(there, andBack), streets.Sum(there, andBack)
	return l
}

// length is what a pass costs in the cheaper direction.
func (l *link) length() graph.Cost { return min(l.cost[forward], l.cost[back]) }

// leaving returns the link with one of its ends as the tail.
func (l link) leaving(v int32) link {
	if l.ends[0] == v {
		return l
	}
	slices.Reverse(l.ends[:])
	slices.Reverse(l.first[:])
	for _, u := range []use{fromTail, forward, forwardTwice, forwardFirst} {
		l.cost[u], l.cost[u+1] = l.cost[u+1], l.cost[u]
	}
	return l
}

// series joins two links that leave one stop, into one from the head of a to the head of b.
// A tour that does not get through passes one of them both ways, to come to that stop.
func series(a, b link) link {
	l := newLink([2]int32{a.ends[1], b.ends[1]}, [2]graph.Dart{a.first[1], b.first[1]},
		streets.Sum(a.cost[back], b.cost[forward]), streets.Sum(b.cost[back], a.cost[forward]))
	l.cost[unused] = graph.NoCost
	l.cost[fromTail] = streets.Sum(a.cost[forwardFirst], min(b.cost[unused], b.cost[fromTail]))
	l.cost[fromHead] = streets.Sum(b.cost[forwardFirst], min(a.cost[unused], a.cost[fromTail]))
	l.cost[fromBoth] = min(
		streets.Sum(a.cost[forwardFirst], min(b.cost[fromHead], b.cost[fromBoth])),
		streets.Sum(b.cost[forwardFirst], min(a.cost[fromHead], a.cost[fromBoth])))
	return l
}

// skeleton is the streets with their blind alleys taken off and their chains of stops made links.
type skeleton struct {
	links []link
	// at lists the links of each vertex.
	at       [][]int32
	required []bool
	root     int32
	// A tour passes each of the alleys both ways, which costs alleyCost in all.
	alleys    []link
	alleyCost graph.Cost
	// through has for a stop within a link the exclusive or of the two darts that leave it along the link.
	through []graph.Dart
}

// newSkeleton takes streets with one visit for each stop. The tour starts at the first.
func newSkeleton(g *streets.Graph) *skeleton {
	n := &skeleton{at: make([][]int32, g.Vertices()), required: make([]bool, g.Vertices()), root: g.At[0]}
	n.through = make([]graph.Dart, g.Vertices())
	for _, v := range g.At {
		n.required[v] = true
	}
	for d := graph.Dart(0); int(d) < len(g.Tail); d += 2 {
		n.add(newLink([2]int32{g.Tail[d], g.Head(d)}, [2]graph.Dart{d, d.Rev()}, g.Cost[d], g.Cost[d.Rev()]))
	}
	for stack := slices.Clone(g.At); len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if v != n.root && n.required[v] {
			stack = append(stack, n.fold(v)...)
		}
	}
	all, at := n.links, n.at
	n.links, n.at = nil, make([][]int32, len(at))
	for i, l := range all {
		if slices.Contains(at[l.ends[0]], int32(i)) {
			n.add(l)
		}
	}
	return n
}

func (n *skeleton) add(l link) {
	for _, v := range l.ends {
		n.at[v] = append(n.at[v], int32(len(n.links)))
	}
	n.links = append(n.links, l)
}

// across returns a link's other end.
func (n *skeleton) across(link, v int32) int32 {
	return n.links[link].ends[0] ^ n.links[link].ends[1] ^ v
}

// fold takes away a stop that has one link or two, and returns the vertices that may now be folded too.
func (n *skeleton) fold(v int32) (changed []int32) {
	switch links := n.at[v]; len(links) {
	case 1:
		l := n.links[links[0]].leaving(v)
		n.alleys, n.alleyCost = append(n.alleys, l), streets.Sum(n.alleyCost, l.cost[forwardFirst])
		n.required[l.ends[1]] = true
		changed = l.ends[1:]
	case 2:
		a, b := n.links[links[0]].leaving(v), n.links[links[1]].leaving(v)
		if a.ends[1] == b.ends[1] {
			return nil
		}
		n.add(series(a, b))
		n.through[v] = a.first[0] ^ b.first[0]
	default:
		return nil
	}
	for _, i := range n.at[v] {
		far := n.across(i, v)
		n.at[far] = slices.DeleteFunc(n.at[far], func(j int32) bool { return j == i })
	}
	n.at[v], n.required[v] = nil, false
	return changed
}

// darts lists the darts of the streets along a link.
func (n *skeleton) darts(g *streets.Graph, l link) []graph.Dart {
	darts := []graph.Dart{l.first[0]}
	for d := l.first[0]; d.Rev() != l.first[1]; darts = append(darts, d) {
		d = n.through[g.Head(d)] ^ d.Rev()
	}
	return darts
}
