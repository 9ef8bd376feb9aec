package route

import (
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
// component. The same seed gives the same stops.
func (n *Network) Sample(count int, seed uint64) ([]graph.Stop, error) {
	m, err := n.mainland()
	if err != nil {
		return nil, err
	}
	if count < 1 || count > len(m.nodes) {
		return nil, fault.New(fault.ErrUsage, "cannot pick %d random stops: the largest strong component has %d nodes", count, len(m.nodes))
	}
	random := rand.NewPCG(seed, 0)
	nodes := slices.Clone(m.nodes)
	stops := make([]graph.Stop, count)
	for i := range stops {
		j := i + int(random.Uint64()%uint64(len(nodes)-i))
		nodes[i], nodes[j] = nodes[j], nodes[i]
		stops[i] = graph.Stop{ID: n.graph.ID(nodes[i]), Node: nodes[i], Edge: graph.NoEdge}
	}
	return stops, nil
}
