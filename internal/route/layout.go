package route

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
)

// layout is the graph with its streets cut at the stops, and with whole-number
// costs. Its vertices are called places: first the nodes, then the cuts. Its
// arcs are called links.
type layout struct {
	*digraph
	network *Network
	cuts    []spot // in order along each street
	isStop  []bool // by place
	scale   exact.Scale
	rounded bool
}

func (n *Network) newLayout(stops []spot) *layout {
	l := &layout{network: n, cuts: n.turningBends()}
	for _, s := range stops {
		if s.node == graph.NoNode {
			l.cuts = append(l.cuts, s)
		}
	}
	slices.SortFunc(l.cuts, compareCuts)
	l.cuts = slices.Compact(l.cuts)
	l.isStop = make([]bool, n.graph.NumNodes()+len(l.cuts))
	for _, s := range stops {
		l.isStop[l.place(s)] = true
	}
	l.chooseScale(len(stops) + 1)
	l.digraph = newDigraph(len(l.isStop), l.eachLink)
	return l
}

func compareCuts(a, b spot) int {
	return cmp.Or(cmp.Compare(a.street, b.street), cmp.Compare(a.position, b.position))
}

// turningBends lists the bends next to restricted junctions. A bend of an
// OpenStreetMap road is a node of the map, so a walk that may turn back anywhere may do so there.
func (n *Network) turningBends() []spot {
	g := n.graph
	if n.uTurns != Anywhere || len(n.rules) == 0 || g.BendIDs == nil {
		return nil
	}
	restricted := make([]bool, g.NumNodes())
	for _, rule := range n.rules {
		for i := 1; i < len(rule.Darts); i++ {
			restricted[g.Tail(rule.Darts[i])] = true
		}
	}
	var bends []spot
	for d := range graph.Dart(2 * g.NumEdges()) {
		if !restricted[g.Tail(d)] || n.streets().side(d) != d {
			continue
		}
		if count := len(g.BendIDs(d.Edge())); count > 0 {
			nearest := int(d&1) * (count - 1)
			if s := n.spotOn(d.Edge().Dart(), exact.Position(n.bendFraction(d.Edge(), nearest))); s.node == graph.NoNode {
				bends = append(bends, s)
			}
		}
	}
	return bends
}

func (l *layout) place(s spot) vertex {
	if s.node != graph.NoNode {
		return vertex(s.node)
	}
	i, _ := slices.BinarySearchFunc(l.cuts, s, compareCuts)
	return vertex(l.network.graph.NumNodes() + i)
}

func (l *layout) spot(place vertex) spot {
	if cut := int(place) - l.network.graph.NumNodes(); cut >= 0 {
		return l.cuts[cut]
	}
	return nodeSpot(graph.Node(place))
}

func (l *layout) eachLink(add func(tail vertex, a arc)) {
	g := l.network.graph
	var streets streets
	var firstCut []int32 // by street, counted from 1
	if len(l.cuts) > 0 {
		streets, firstCut = l.network.streets(), make([]int32, g.NumEdges())
		for i, cut := range slices.Backward(l.cuts) {
			firstCut[cut.street] = int32(i + 1)
		}
	}
	for e := range graph.Edge(g.NumEdges()) {
		cost := l.units(e)
		for d := e.Dart(); d <= e.Dart().Rev(); d++ {
			tail, head := vertex(g.Tail(d)), vertex(g.Head(d))
			switch {
			case !l.network.open(d), g.Direct && (!l.isStop[tail] || !l.isStop[head]):
			case firstCut != nil && firstCut[streets[e].Edge()] > 0:
				l.eachPiece(d, cost, int(firstCut[streets[e].Edge()]-1), add)
			default:
				add(tail, arc{head, d, cost})
			}
		}
	}
}

// eachPiece adds the links of a dart whose street's cuts begin at cuts[first].
func (l *layout) eachPiece(d graph.Dart, cost graph.Cost, first int, add func(tail vertex, a arc)) {
	g, side := l.network.graph, l.network.streets().side(d)
	end := first
	for end < len(l.cuts) && l.cuts[end].street == side.Edge() {
		end++
	}
	tail, from := vertex(g.Tail(d)), int32(0)
	for i := range end - first {
		cut := first + i
		if side.Reversed() {
			cut = end - 1 - i
		}
		head, to := vertex(g.NumNodes()+cut), along(side, l.cuts[cut].position)
		add(tail, arc{head, d, share(cost, to-from)})
		tail, from = head, to
	}
	add(tail, arc{vertex(g.Head(d)), d, share(cost, exact.WholeEdge-from)})
}

// share returns the cost of a part of an edge, rounded down.
func share(cost graph.Cost, length int32) graph.Cost {
	if cost == graph.NoCost {
		return cost
	}
	high, low := bits.Mul64(uint64(cost), uint64(length))
	quotient, _ := bits.Div64(high, low, exact.WholeEdge)
	return graph.Cost(quotient)
}

// linksOf lists the links that make up a dart, in order. A closed dart has none.
func (l *layout) linksOf(d graph.Dart) []int32 {
	var links []int32
	for place := vertex(l.network.graph.Tail(d)); len(links) == 0 || l.spot(place).node == graph.NoNode; {
		i := slices.IndexFunc(l.out(place), func(a arc) bool { return a.dart == d })
		if i < 0 {
			return nil
		}
		links = append(links, l.first[place]+int32(i))
		place = l.out(place)[i].head
	}
	return links
}

// step describes the part of d between two places.
func (l *layout) step(d graph.Dart, tail, head vertex) graph.Step {
	step := graph.Step{Dart: d, From: 0, To: 1}
	if s := l.spot(tail); s.node == graph.NoNode {
		step.From = fractionAt(along(l.network.streets().side(d), s.position))
	}
	if s := l.spot(head); s.node == graph.NoNode {
		step.To = fractionAt(along(l.network.streets().side(d), s.position))
	}
	return step
}
