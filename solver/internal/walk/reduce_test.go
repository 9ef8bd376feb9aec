package walk

import (
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
)

// street adds a two-way run through some nodes, with the cost of each link.
func street(p *covering.Problem, nodes []int32, costs ...graph.Cost) {
	for i, cost := range costs {
		p.Arcs = append(p.Arcs, covering.Arc{Tail: nodes[i], Head: nodes[i+1], Cost: cost}, covering.Arc{Tail: nodes[i+1], Head: nodes[i], Cost: cost})
	}
}

func TestThreeStreetsOfHousesBecomeThreePairsOfLinks(t *testing.T) {
	p := covering.Problem{Nodes: 12}
	street(&p, []int32{0, 2, 3, 4, 1}, 1, 9, 2, 3)
	street(&p, []int32{0, 5, 6, 1}, 4, 4, 7)
	street(&p, []int32{0, 7, 8, 1}, 8, 1, 1)
	street(&p, []int32{3, 9, 10, 11}, 5, 6, 7) // a dead end
	for v := range int32(p.Nodes) {
		p.Required = append(p.Required, covering.Requirement{Nodes: []int32{v}})
	}
	r := Reduce(p)
	var required, optional []graph.Cost
	for i, a := range r.Arcs {
		switch {
		case r.Edge(int32(i)) != int32(i):
		case len(r.MetBy[i]) > 0:
			required = append(required, a.Cost)
		default:
			optional = append(optional, a.Cost)
		}
	}
	slices.Sort(required)
	slices.Sort(optional)
	if r.Nodes != 5 || r.Offset != 36 || !slices.Equal(required, []graph.Cost{2, 6, 8}) || !slices.Equal(optional, []graph.Cost{7, 8, 9}) {
		t.Errorf("%d nodes, an offset of %d, required links of %v and optional ones of %v", r.Nodes, r.Offset, required, optional)
	}
}
