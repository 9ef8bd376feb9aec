package springs

import (
	"math/rand/v2"
	"testing"

	"github.com/graphtsp/graphtsp/embed"
	"github.com/graphtsp/graphtsp/graph"
)

func TestSpringsKeepAGraphWithBridgesAndTwinEdgesPlane(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 5 {
		const side = 5
		g := &embed.EdgeList{Nodes: side * side}
		for v := graph.Node(1); v < side*side; v++ {
			if v%side > 0 {
				g.AddEdge(v-1, v)
			}
			for copies := rng.IntN(3); v >= side && (copies > 0 || v%side == 0 && copies == 0); copies-- {
				g.AddEdge(v-side, v)
			}
		}
		r, _ := embed.Planar(g)
		if !isPlane(r, settleStraight(r)) {
			t.Fatalf("%v is drawn with crossings", g)
		}
	}
}
