// Package geo holds the small pieces of geometry that several packages share.
package geo

import (
	"math"

	"github.com/graphtsp/graphtsp/graph"
)

// OnEarth reports whether p could be a longitude and a latitude.
func OnEarth(p graph.Point) bool { return math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90 }

// Box is a rectangle with its sides along the axes, and includes them.
type Box struct{ Low, High graph.Point }

// BoxOf returns the smallest box round the points, or the zero Box if there are none.
func BoxOf(points []graph.Point) (b Box) {
	for i, p := range points {
		if i == 0 {
			b = Box{p, p}
		}
		b = b.Union(Box{p, p})
	}
	return b
}

// Between returns the box that has a and b at opposite corners.
func Between(a, b graph.Point) Box {
	return Box{graph.Point{X: min(a.X, b.X), Y: min(a.Y, b.Y)}, graph.Point{X: max(a.X, b.X), Y: max(a.Y, b.Y)}}
}

// Union returns the smallest box round both.
func (b Box) Union(c Box) Box {
	return Box{
		graph.Point{X: min(b.Low.X, c.Low.X), Y: min(b.Low.Y, c.Low.Y)},
		graph.Point{X: max(b.High.X, c.High.X), Y: max(b.High.Y, c.High.Y)},
	}
}

// Meets reports whether the boxes share a point.
func (b Box) Meets(c Box) bool {
	return b.Low.X <= c.High.X && c.Low.X <= b.High.X && b.Low.Y <= c.High.Y && c.Low.Y <= b.High.Y
}

// Width is the box's extent in x.
func (b Box) Width() float64 { return b.High.X - b.Low.X }

// Height is the box's extent in y.
func (b Box) Height() float64 { return b.High.Y - b.Low.Y }
