package route

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// mainland is the largest part of the network in which a legal walk leads from anywhere to anywhere.
type mainland struct {
	nodes   []graph.Node
	hasEdge []bool
}

func (n *Network) findMainland() (*mainland, error) {
	var stops []spot
	for v := graph.Node(0); n.graph.Direct && int(v) < n.graph.NumNodes(); v++ {
		stops = append(stops, nodeSpot(v)) // only edges between stops count in such a graph
	}
	s, err := n.newStates(context.Background(), stops)
	m := &mainland{hasEdge: make([]bool, n.graph.NumEdges())}
	if err != nil || s.size() == 0 {
		return m, err
	}
	c := findComponents(s.digraph)
	sizes := make([]int, c.count)
	for _, component := range c.of {
		sizes[component]++
	}
	largest := int32(slices.Index(sizes, slices.Max(sizes)))
	for state := range vertex(s.size()) {
		if c.of[state] != largest {
			continue
		}
		if v := s.layout.spot(s.place(state)).node; v != graph.NoNode {
			m.nodes = append(m.nodes, v)
		}
		for _, a := range s.out(state) {
			if c.of[a.head] == largest {
				m.hasEdge[a.dart.Edge()] = true
			}
		}
	}
	slices.Sort(m.nodes)
	m.nodes = slices.Compact(m.nodes)
	return m, nil
}

// Sample returns stops at so many different nodes of the largest strong
// component. The seed orders all nodes of the graph, so a policy that changes
// the component a little changes the sample little.
func (n *Network) Sample(count int, seed uint64) ([]graph.Stop, error) {
	m, err := n.mainland()
	if err != nil {
		return nil, err
	}
	if count < 1 || count > len(m.nodes) {
		return nil, fault.New(fault.ErrUsage, "cannot pick %d random stops: the largest strong component has %d nodes", count, len(m.nodes))
	}
	type ticket struct {
		number uint64
		node   graph.Node
	}
	random, tickets := rand.NewPCG(seed, 0), make([]ticket, 0, len(m.nodes))
	for v := graph.Node(0); len(tickets) < len(m.nodes); v++ {
		if number := random.Uint64(); v == m.nodes[len(tickets)] {
			tickets = append(tickets, ticket{number, v})
		}
	}
	slices.SortFunc(tickets, func(a, b ticket) int { return cmp.Compare(a.number, b.number) })
	stops := make([]graph.Stop, count)
	for i, t := range tickets[:count] {
		stops[i] = graph.Stop{ID: n.graph.ID(t.node), Node: t.node, Edge: graph.NoEdge}
	}
	return stops, nil
}
