package stoplist

import (
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/syntax/position"
)

func pointAt(p graph.Point) feature.Shape { return feature.Shape{Points: []graph.Point{p}} }

// placesIn returns a shape's points, or else the centre of its largest outline. Lines have none.
func placesIn(s feature.Shape) []graph.Point {
	var largest []graph.Point
	for _, rings := range s.Polygons {
		if len(rings[0]) > 0 && (largest == nil || extent(rings[0]) > extent(largest)) {
			low, high := bounds(rings[0])
			largest = []graph.Point{low, high}
		}
	}
	if len(s.Points) > 0 || largest == nil {
		return s.Points
	}
	return []graph.Point{centre(largest)}
}

func bounds(points []graph.Point) (low, high graph.Point) {
	low, high = points[0], points[0]
	for _, p := range points {
		low, high = graph.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, graph.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	return low, high
}

func extent(points []graph.Point) float64 {
	low, high := bounds(points)
	return (high.X - low.X) * (high.Y - low.Y)
}

// centre is that of the bounding box, as in Overpass's "out center", so that each form of an answer gives the same tour.
func centre(points []graph.Point) graph.Point {
	low, high := bounds(points)
	return graph.Point{X: low.X/2 + high.X/2, Y: low.Y/2 + high.Y/2}
}

// plainPosition is a value that needs no column's name to be understood.
type plainPosition struct {
	feature.Shape
	// crs and degrees are as in List.
	crs     string
	degrees bool
}

// readPosition reads a point or an outline in well-known text, or a pair with the letters of its hemispheres.
func readPosition(value string) (plainPosition, bool) {
	p, err := position.Pair(value, position.Unknown)
	if err == nil {
		return plainPosition{Shape: pointAt(p), degrees: true}, true
	}
	shape, system, ok := feature.ParseWKT(value)
	return plainPosition{shape, system, system != "" && crs.IsGeographic(system)}, ok && len(placesIn(shape)) > 0
}
