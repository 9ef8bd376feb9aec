// Package feature is what every kind of GIS file supplies: a layer of features, each with a shape and fields.
package feature

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
)

// Kind is a set of the kinds of shape.
type Kind uint8

// The kinds of shape.
const (
	Points Kind = 1 << iota
	Lines
	Polygons
)

func (k Kind) String() string {
	var names []string
	for i, name := range []string{"points", "lines", "polygons"} {
		if k&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	if names == nil {
		return "no shapes"
	}
	return strings.Join(names, " or ")
}

// Vertex is a position on a line. Its Z is NaN when it has no height.
type Vertex struct {
	graph.Point
	Z float64
}

// Flat returns a line without heights.
func Flat(line []graph.Point) []Vertex {
	vertices := make([]Vertex, len(line))
	for i, p := range line {
		vertices[i] = Vertex{p, math.NaN()}
	}
	return vertices
}

// Plan returns a line's positions alone.
func Plan(line []Vertex) []graph.Point {
	points := make([]graph.Point, len(line))
	for i, v := range line {
		points[i] = v.Point
	}
	return points
}

// IsPlace reports whether a position is finite, and small enough for squares and sums to stay so.
func IsPlace(p graph.Point) bool {
	const maxCoordinate = 1e100
	return math.Abs(p.X) < maxCoordinate && math.Abs(p.Y) < maxCoordinate
}

// Shape is a geometry of any type, taken apart.
type Shape struct {
	Points []graph.Point
	Lines  [][]Vertex
	// Polygons each have their outer ring first, then their holes.
	Polygons [][][]graph.Point
}

// AddLine adds a line, unless it is empty.
func (s *Shape) AddLine(line []Vertex) {
	if len(line) > 0 {
		s.Lines = append(s.Lines, line)
	}
}

// AddPolygon adds a polygon, unless it is empty.
func (s *Shape) AddPolygon(rings [][]graph.Point) {
	if len(rings) > 0 && len(rings[0]) > 0 {
		s.Polygons = append(s.Polygons, rings)
	}
}

// Kind tells what a shape is made of.
func (s *Shape) Kind() (kind Kind) {
	for i, count := range [...]int{len(s.Points), len(s.Lines), len(s.Polygons)} {
		if count > 0 {
			kind |= 1 << i
		}
	}
	return kind
}

// Feature is one row of a layer.
type Feature struct {
	// Number is the id that a GIS shows: the key in a GeoPackage, and elsewhere the position from 0.
	Number int
	// Offset is where it starts in a file of text.
	Offset int
	Fields Fields
	Shape
}

func (f *Feature) String() string { return "feature " + strconv.Itoa(f.Number) }

// Layer is a table of features in one coordinate system.
type Layer struct {
	// File is what messages call the file. Name is the layer's own, if it has one.
	File, Name string
	// CRS is in any spelling that package crs reads. It is empty if the file does not tell.
	CRS string
	// Names lists the fields in the file's order.
	Names    []string
	Features []*Feature
	Warnings []string
	// LineAt returns the line of an offset. It is nil unless the file is text.
	LineAt func(offset int) int
}

// Line returns the line on which a feature stands, or 0.
func (l *Layer) Line(f *Feature) int {
	if f == nil || l.LineAt == nil {
		return 0
	}
	return l.LineAt(f.Offset)
}

// Errorf reports bad input in a feature, or in the whole layer if f is nil.
// It names the line of a file of text, and the layer of any other.
func (l *Layer) Errorf(f *Feature, format string, args ...any) error {
	where := ""
	if l.LineAt == nil {
		where = fmt.Sprintf("layer %q: ", l.Name)
	}
	if f != nil {
		where += f.String() + ": "
	}
	return fault.At(l.File, l.Line(f), "%s%s", where, fmt.Sprintf(format, args...))
}
