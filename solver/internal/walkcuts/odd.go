package walkcuts

import (
	"slices"

	"github.com/graphtsp/graphtsp/internal/disjoint"
)

// A closed walk crosses the border of a set an even number of times. So if an odd number of required
// streets cross it, the walk crosses once more (Edmonds and Johnson, 1973). ZeroHalf finds such cuts
// too, but takes cubic time. This finds them in nearly linear time, after Padberg and Rao (1982).

const (
	leastOddViolation = 0.02
	// largestPiece is the most junctions for which a tree of minimum cuts is worked out.
	largestPiece = 2000
)

// surplus joins two junctions by how often the point goes between them beyond what is required.
type surplus struct {
	ends  [2]int32
	value float64
	// requirement is -1 for an arc that serves none.
	requirement int32
}

// Odd returns violated odd cuts, of sets that are made of whole junctions.
func (s *Separator) Odd() (found []*Cut) {
	const noise = 1e-6
	edges := s.surpluses()
	// No violated cut crosses a heavy edge, and an edge of no weight holds nothing together.
	blocks, pieces := disjoint.New(s.Nodes), disjoint.New(s.Nodes)
	for _, e := range edges {
		if e.value >= 1-leastOddViolation {
			blocks.Union(e.ends[0], e.ends[1])
		}
		if e.value > noise {
			pieces.Union(e.ends[0], e.ends[1])
		}
	}
	o := newOddSets(s, edges, blocks)
	inPiece := make([][]int32, s.Nodes)
	for block, nodes := range o.members {
		if len(nodes) > 0 {
			inPiece[pieces.Find(int32(block))] = append(inPiece[pieces.Find(int32(block))], int32(block))
		}
	}
	for _, piece := range inPiece {
		found = o.appendCut(found, piece)
		if len(piece) > 1 && len(piece) <= largestPiece {
			o.eachLightCut(piece, func(side []int32) { found = o.appendCut(found, side) })
		}
	}
	return found
}

// surpluses counts a requirement as an edge if all its arcs of the point join the same two junctions, and serve no earlier one.
func (s *Separator) surpluses() (edges []surplus) {
	endsOf := func(a int32) [2]int32 {
		u, v := s.JunctionOf(s.Arcs[a].Tail), s.JunctionOf(s.Arcs[a].Head)
		return [2]int32{min(u, v), max(u, v)}
	}
	value := func(a int32) float64 { return s.point[s.Edge(a)] / float64(s.Scale) }
	claimed := make([]bool, len(s.Arcs))
	var used []int32
	for i, r := range s.Required {
		used = slices.DeleteFunc(append(used[:0], r.Arcs...), func(a int32) bool { return value(a) == 0 })
		if len(r.Nodes) > 0 || len(used) == 0 || slices.ContainsFunc(used, func(a int32) bool { return claimed[a] || endsOf(a) != endsOf(used[0]) }) {
			continue
		}
		e := surplus{endsOf(used[0]), -1, int32(i)}
		for _, a := range used {
			claimed[a], e.value = true, e.value+value(a)
		}
		edges = append(edges, e)
	}
	for _, a := range s.arcs {
		if !claimed[a.ID] {
			edges = append(edges, surplus{endsOf(a.ID), a.Value, -1})
		}
	}
	return edges
}

// oddSets is the graph of surpluses between blocks of junctions.
type oddSets struct {
	*Separator
	members [][]int32 // the nodes of each block
	edges   []surplus
	at      [][]int32 // the edges at each block
	// flow runs from an edge's first end to its second.
	flow []float64
	// visit has the number of the last search that came to each block, and through the edge by which it came.
	visit, through []int32
	searches       int32
}

func newOddSets(s *Separator, edges []surplus, blocks disjoint.Sets) *oddSets {
	o := &oddSets{Separator: s, members: make([][]int32, s.Nodes), at: make([][]int32, s.Nodes), visit: make([]int32, s.Nodes), through: make([]int32, s.Nodes)}
	for v := range int32(s.Nodes) {
		block := blocks.Find(s.JunctionOf(v))
		o.members[block] = append(o.members[block], v)
	}
	for _, e := range edges {
		e.ends = [2]int32{blocks.Find(e.ends[0]), blocks.Find(e.ends[1])}
		if u, v, i := e.ends[0], e.ends[1], int32(len(o.edges)); u != v {
			o.edges, o.at[u], o.at[v] = append(o.edges, e), append(o.at[u], i), append(o.at[v], i)
		}
	}
	o.flow = make([]float64, len(o.edges))
	return o
}

func (o *oddSets) across(edge, block int32) int32 {
	return o.edges[edge].ends[0] + o.edges[edge].ends[1] - block
}

// appendCut adds the cut of some blocks, if an odd number of requirements leave them.
func (o *oddSets) appendCut(found []*Cut, blocks []int32) []*Cut {
	o.searches++
	for _, block := range blocks {
		o.visit[block] = o.searches
	}
	sum := Sum{Halved: true}
	for _, block := range blocks {
		for _, edge := range o.at[block] {
			if r := o.edges[edge].requirement; r >= 0 && o.visit[o.across(edge, block)] != o.searches {
				sum.Required = append(sum.Required, r)
			}
		}
	}
	if len(sum.Required)%2 == 0 {
		return found
	}
	for _, block := range blocks {
		sum.Odd = append(sum.Odd, o.members[block]...)
	}
	sum.Odd = o.support.SmallerSide(sum.Odd)
	c := o.halved(sum)
	if o.Slack(c) > -leastOddViolation/2 {
		return found
	}
	return append(found, c)
}

// eachLightCut visits one side of each cut below 1 in a piece's tree of minimum cuts, which is found after Gusfield (1990).
func (o *oddSets) eachLightCut(piece []int32, visit func(side []int32)) {
	parent, value := make([]int, len(piece)), make([]float64, len(piece))
	for i := 1; i < len(piece); i++ {
		sink := parent[i]
		value[i] = o.minimumCut(piece[i], piece[sink])
		beside := func(j int) bool { return o.visit[piece[j]] == o.searches }
		for j := range piece {
			if j != i && j != 0 && parent[j] == sink && beside(j) {
				parent[j] = i
			}
		}
		if sink != 0 && beside(parent[sink]) {
			parent[i], parent[sink], value[i], value[sink] = parent[sink], i, value[sink], value[i]
		}
	}
	children := make([][]int, len(piece))
	for i := 1; i < len(piece); i++ {
		children[parent[i]] = append(children[parent[i]], i)
	}
	var order []int32
	var descend func(i int)
	descend = func(i int) {
		first := len(order)
		order = append(order, piece[i])
		for _, child := range children[i] {
			descend(child)
		}
		if i > 0 && value[i] < 1-leastOddViolation {
			visit(order[first:])
		}
	}
	descend(0)
}

// minimumCut returns the value of one between two blocks. The last search has visited the source's side.
func (o *oddSets) minimumCut(source, sink int32) (total float64) {
	const noise = 1e-6
	room := func(edge, from int32) float64 {
		if o.edges[edge].ends[0] == from {
			return o.edges[edge].value - o.flow[edge]
		}
		return o.edges[edge].value + o.flow[edge]
	}
	var queue, touched []int32
	for {
		o.searches++
		o.visit[source], queue = o.searches, append(queue[:0], source)
		for i := 0; i < len(queue) && o.visit[sink] != o.searches; i++ {
			for _, edge := range o.at[queue[i]] {
				if next := o.across(edge, queue[i]); o.visit[next] != o.searches && room(edge, queue[i]) > noise {
					o.visit[next], o.through[next], queue = o.searches, edge, append(queue, next)
				}
			}
		}
		if o.visit[sink] != o.searches {
			break
		}
		more := 1.0
		for v := sink; v != source; v = o.across(o.through[v], v) {
			more = min(more, room(o.through[v], o.across(o.through[v], v)))
		}
		for v := sink; v != source; v = o.across(o.through[v], v) {
			edge := o.through[v]
			if o.edges[edge].ends[1] == v {
				o.flow[edge] += more
			} else {
				o.flow[edge] -= more
			}
			touched = append(touched, edge)
		}
		total += more
	}
	for _, edge := range touched {
		o.flow[edge] = 0
	}
	return total
}
