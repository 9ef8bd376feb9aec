package query

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/route/metric"
)

// Sample returns stops at so many different nodes of the largest strong
// component. The seed orders all nodes of the graph, so a policy that changes
// the component a little changes the sample little.
func Sample(m *metric.Metric, count int, seed uint64) ([]graph.Stop, error) {
	components, err := m.Components()
	if err != nil {
		return nil, err
	}
	nodes := components.LargestNodes()
	if count < 1 || count > len(nodes) {
		return nil, fault.New(fault.ErrUsage, "cannot pick %d random stops: the largest strong component has %d nodes", count, len(nodes))
	}
	type ticket struct {
		number uint64
		node   graph.Node
	}
	var lowest []ticket
	keepLowest := func() {
		slices.SortFunc(lowest, func(a, b ticket) int { return cmp.Compare(a.number, b.number) })
		lowest = lowest[:count]
	}
	random, bar := rand.NewPCG(seed, 0), ^uint64(0)
	for v := graph.Node(0); len(nodes) > 0; v++ {
		number := random.Uint64()
		if v != nodes[0] {
			continue
		}
		nodes = nodes[1:]
		if number <= bar {
			lowest = append(lowest, ticket{number, v})
		}
		if len(lowest) == 2*count {
			keepLowest()
			bar = lowest[count-1].number
		}
	}
	keepLowest()
	stops := make([]graph.Stop, count)
	for i, t := range lowest {
		stops[i] = graph.Stop{ID: m.Graph.ID(t.node), Node: t.node, Edge: graph.NoEdge}
	}
	return stops, nil
}
