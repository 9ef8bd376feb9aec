package outline

import (
	"math/rand/v2"
	"testing"

	"github.com/graphtsp/graphtsp/graph"
)

func encloses(ring []graph.Point, p graph.Point) (inside bool) {
	for i := 1; i < len(ring); i++ {
		if a, b := ring[i-1], ring[i]; (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
			inside = !inside
		}
	}
	return inside
}

// The lines are random, so they often run round points of the other side.
func TestEachPointIsOnItsSide(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := 0; trial < 20; trial += 3 {
		var sides [2]Side
		for i, place := range rng.Perm(36)[:4+trial] {
			p, s := graph.Point{X: float64(place%6) * 40, Y: float64(place/6) * 40}, &sides[i%2]
			s.Points = append(s.Points, p)
			s.Lines = append(s.Lines, []graph.Point{p, s.Points[rng.IntN(len(s.Points))]})
		}
		curve := Between(sides[0], sides[1], 30)
		for i, s := range sides {
			for _, p := range s.Points {
				if encloses(curve, p) != (i == 1) {
					t.Errorf("trial %d: %v is on the wrong side", trial, p)
				}
			}
		}
	}
}
