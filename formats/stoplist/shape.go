package stoplist

import (
	"errors"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
	"github.com/graphtsp/graphtsp/internal/syntax/position"
)

// shape is as much of a geometry as makes stops: each of its points, or else the centre of its outline.
type shape struct {
	points []graph.Point
	// outline is the largest ring, so neither a courtyard nor a shed.
	outline []graph.Point
	hasLine bool
}

func (s shape) isEmpty() bool { return len(s.points) == 0 && len(s.outline) == 0 && !s.hasLine }

// add takes in one list of positions of a geometry, whose kind is spelled as in GeoJSON or well-known text.
func (s *shape) add(kind string, positions []graph.Point) {
	switch kind = strings.ToLower(kind); {
	case len(positions) == 0:
	case strings.Contains(kind, "point"):
		for _, p := range positions {
			s.points = keep(s.points, p)
		}
	case strings.Contains(kind, "line"):
		s.hasLine = true
	case strings.Contains(kind, "polygon") && (s.outline == nil || extent(positions) > extent(s.outline)):
		low, high := bounds(positions)
		s.outline = []graph.Point{low, high}
	}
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

var errNoPosition = errors.New("no position")

// readPosition reads a point or an outline in well-known text, or a pair with the letters of its hemispheres.
func readPosition(value string) (shape, error) {
	p, err := position.Pair(value, position.Unknown)
	if err == nil {
		return shape{points: []graph.Point{p}}, nil
	}
	var s shape
	kind, body, _ := strings.Cut(value, "(")
	if !strings.HasSuffix(body, ")") {
		return s, errNoPosition
	}
	for list := range strings.SplitSeq(strings.TrimRight(body, ") "), ")") {
		var positions []graph.Point
		for pair := range strings.SplitSeq(strings.TrimLeft(list, "(, "), ",") {
			numbers := append(strings.Fields(pair), "", "")
			east, okX := numeral.Parse(numbers[0])
			north, okY := numeral.Parse(numbers[1])
			if okX && okY {
				positions = append(positions, graph.Point{X: east, Y: north})
			} else if strings.TrimSpace(pair) != "" {
				return s, errNoPosition
			}
		}
		s.add(kind, positions)
	}
	if s.isEmpty() || s.hasLine {
		return s, errNoPosition
	}
	return s, nil
}

// systemOf returns what a value that readPosition accepts says of its coordinate system, as in List.
func systemOf(value string) (name string, degrees bool) {
	if code, extended := strings.CutPrefix(strings.ToUpper(value), "SRID="); extended {
		code, _, _ = strings.Cut(code, ";")
		return "EPSG:" + code, crs.IsGeographic("EPSG:" + code)
	}
	_, err := position.Pair(value, position.Unknown)
	return "", err == nil
}
