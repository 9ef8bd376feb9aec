// Package springs lays out plane graphs for pictures, by Tutte's method: one
// face is pinned on a circle, and every other point rests at a weighted mean of its neighbours.
package springs

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
)

// Net is a set of points joined by springs.
type Net struct {
	pulls [][]pull
}

type pull struct {
	toward   int
	strength float64
}

// New returns n points without springs.
func New(n int) Net { return Net{make([][]pull, n)} }

// Join adds a spring.
func (n Net) Join(a, b int) {
	n.pulls[a], n.pulls[b] = append(n.pulls[a], pull{b, 1}), append(n.pulls[b], pull{a, 1})
}

const (
	rounds = 25
	sweeps = 150
	// overshoot speeds up the sweeps (successive over-relaxation).
	overshoot = 1.7
	// memory, below 1, keeps strengths from growing without end.
	memory = 0.85
)

// Settle pins the rim clockwise on a circle round the origin, and returns where all points rest.
func (n Net) Settle(rim []int, radius float64) []graph.Point {
	at := make([]graph.Point, len(n.pulls))
	for i, point := range rim {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(rim)))
		at[point], n.pulls[point] = graph.Point{X: radius * sin, Y: radius * cos}, nil
	}
	for range rounds {
		for range sweeps {
			n.relax(at)
		}
		n.stiffen(at)
	}
	return at
}

func (n Net) relax(at []graph.Point) {
	for point, pulls := range n.pulls {
		var x, y, total float64
		for _, p := range pulls {
			x, y, total = x+p.strength*at[p.toward].X, y+p.strength*at[p.toward].Y, total+p.strength
		}
		if total > 0 {
			at[point].X += overshoot * (x/total - at[point].X)
			at[point].Y += overshoot * (y/total - at[point].Y)
		}
	}
}

// stiffen makes long springs pull harder, which spreads out crowded parts. Any positive strengths keep a drawing plane.
func (n Net) stiffen(at []graph.Point) {
	for point, pulls := range n.pulls {
		for i, p := range pulls {
			pulls[i].strength = math.Pow(p.strength*(graph.Plane.Distance(at[point], at[p.toward])+1), memory)
		}
	}
}
