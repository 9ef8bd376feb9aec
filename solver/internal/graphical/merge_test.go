package graphical

import (
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/covering"
	"github.com/graphtsp/graphtsp/solver/internal/walk"
)

func TestMergingTakesTheBetterPartOfEachWalk(t *testing.T) {
	// A ring of four stops. Each step has three arcs side by side, of which the walks never take the cheapest.
	p := covering.Problem{Nodes: 4}
	for v := range int32(4) {
		p.Required = append(p.Required, covering.Requirement{Nodes: []int32{v}})
		for _, cost := range []graph.Cost{1, 10, 20} {
			p.Arcs = append(p.Arcs, covering.Arc{Tail: v, Head: (v + 1) % 4, Cost: cost})
		}
	}
	g := walk.New(p)
	s := &search{model: newModel(g, g.Costs(), incumbent{cost: 100})}
	merged := s.merge(t.Context(), []walk.Passes{g.Count([]int32{1, 4, 8, 11}), nil, g.Count([]int32{2, 5, 7, 10})})
	if want := g.Count([]int32{1, 4, 7, 10}); want == nil || !slices.Equal(merged, want) {
		t.Errorf("got the passes %v, want %v", merged, want)
	}
}
