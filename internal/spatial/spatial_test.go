package spatial

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
)

func TestSearchesMatchAScan(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, size := range []float64{1e-3, 1, 1e7, 1e60} {
		anywhere := func() graph.Point { return graph.Point{X: size * (r.Float64() - 0.5), Y: size * (r.Float64() + 9)} }
		points := make([]graph.Point, 1+r.IntN(700))
		for i := range points {
			points[i] = anywhere()
		}
		tree := New(len(points), func(i int32) (geo.Box, bool) { return geo.BoxOf(points[i : i+1]), i%7 != 3 })
		for range 30 {
			window, found := geo.Between(anywhere(), anywhere()), map[int32]bool{}
			tree.Within(window, func(i int32) bool { found[i] = true; return true })
			s := &Search{From: anywhere(), Squash: 0.5, Reach: math.Inf(1)}
			s.Visit = func(i int32) { s.Reach = min(s.Reach, s.SquaredDistance(points[i])) }
			tree.Near(s)
			least := math.Inf(1)
			for i, p := range points {
				if i%7 == 3 {
					continue
				}
				least = min(least, s.SquaredDistance(p))
				if window.Meets(geo.Between(p, p)) && !found[int32(i)] {
					t.Fatalf("%v is not found in %v", p, window)
				}
			}
			if s.Reach != least {
				t.Fatalf("the nearest is %v away, not %v", least, s.Reach)
			}
		}
	}
}
