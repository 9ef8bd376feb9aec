package atlas

import (
	"fmt"
	"slices"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
)

func TestAWideViewKeepsTheMainRoads(t *testing.T) {
	g := &graph.Graph{Geometry: graph.Geometry{Space: graph.Plane}}
	for i := range 101 {
		v, _ := g.AddNode(fmt.Sprint(i))
		g.SetPoint(v, graph.Point{X: float64(i)})
	}
	for v := range graph.Node(100) {
		g.AddEdge(v, v+1, graph.Forward)
		g.AddEdge(v+1, v, graph.Forward)
	}
	g.EdgeAttrs.Add("highway", graph.String).Set(180, "primary")
	a := New(g, 10)
	if wide, complete := a.View(a.Extent); complete || len(wide) != 10 || !slices.Contains(wide, 180) {
		t.Errorf("the whole map: %v, complete: %v", wide, complete)
	}
	near, complete := a.View(geo.Between(graph.Point{X: 50.5, Y: -1}, graph.Point{X: 52.5, Y: 1}))
	if slices.Sort(near); !complete || !slices.Equal(near, []graph.Edge{100, 102, 104}) {
		t.Errorf("a close view: %v, complete: %v", near, complete)
	}
}
