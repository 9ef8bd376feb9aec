package server

import (
	"math"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// parseNumbers reads exactly n finite numbers with commas between them.
func parseNumbers(text string, n int) ([]float64, bool) {
	var numbers []float64
	for _, part := range strings.SplitN(text, ",", n) {
		x, ok := numeral.Parse(strings.TrimSpace(part))
		if !ok {
			return nil, false
		}
		numbers = append(numbers, x)
	}
	return numbers, len(numbers) == n
}

// position keeps six decimals, as OSRM does: a decimetre, in degrees.
func position(p graph.Point) [2]float64 {
	return [2]float64{math.Round(p.X*polyline6) / polyline6, math.Round(p.Y*polyline6) / polyline6}
}

func positions(line []graph.Point) [][2]float64 {
	out := make([][2]float64, len(line))
	for i, p := range line {
		out[i] = position(p)
	}
	return out
}

type lineString struct {
	Type        string       `json:"type"`
	Coordinates [][2]float64 `json:"coordinates"`
}

func lineStringOf(line []graph.Point) *lineString {
	return &lineString{"LineString", positions(drawable(line))}
}

// drawable doubles a lone point, since a line has two at least.
func drawable(line []graph.Point) []graph.Point {
	if len(line) == 1 {
		return []graph.Point{line[0], line[0]}
	}
	return line
}
