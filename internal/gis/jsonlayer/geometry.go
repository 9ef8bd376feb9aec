package jsonlayer

import (
	"math"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

var geometryTypes = []string{"Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection"}

// geometry adds to a feature's shape. The type may stand after the coordinates.
func (p *parser) geometry(f *feature.Feature) {
	start, kind, deferred, found := p.Offset(), "", 0, false
	p.Object(func(name string) {
		switch {
		case name == "type":
			kind = p.Value().Text()
		case name == "geometries" && p.Peek() == jsonscan.Array:
			p.Array(func() { p.geometry(f) })
		case name == "coordinates" && kind != "":
			p.coordinates(&f.Shape, kind)
			found = true
		case name == "coordinates":
			deferred = p.Offset()
		}
	})
	switch end := p.Offset(); {
	case deferred > 0:
		p.Seek(deferred)
		p.coordinates(&f.Shape, kind)
		p.Seek(end)
	case !found && (kind == "LineString" || kind == "MultiLineString"):
		p.Failf(start, `the %s of %s has no "coordinates"; add them, or remove the feature`, kind, f)
	}
}

func (p *parser) coordinates(s *feature.Shape, kind string) {
	point := func() {
		if v, count := p.position(); count >= 2 && len(s.Points) <= p.most {
			s.Points = append(s.Points, v.Point)
		}
	}
	line := func() { s.AddLine(slices.Clone(p.line())) }
	polygon := func() {
		var rings [][]graph.Point
		p.Array(func() { rings = append(rings, feature.Plan(p.line())) })
		s.AddPolygon(rings)
	}
	if p.Peek() == jsonscan.Null {
		return
	}
	switch strings.ToLower(strings.TrimSpace(kind)) {
	case "point":
		point()
	case "multipoint":
		p.Array(point)
	case "linestring":
		line()
	case "multilinestring":
		p.Array(line)
	case "polygon":
		polygon()
	case "multipolygon":
		p.Array(polygon)
	}
}

// line returns a buffer that the next call reuses.
func (p *parser) line() []feature.Vertex {
	p.vertices = p.vertices[:0]
	p.Array(func() {
		start := p.Offset()
		v, count := p.position()
		if count < 2 {
			p.Failf(start, "a position needs two numbers, [longitude, latitude]; correct it")
		}
		p.vertices = append(p.vertices, v)
	})
	return p.vertices
}

func (p *parser) position() (v feature.Vertex, count int) {
	start, numbers := p.Offset(), [3]float64{2: math.NaN()}
	p.Array(func() {
		if count < 2 || count == 2 && p.Peek() == jsonscan.Number {
			numbers[count] = p.number()
		}
		count++
	})
	v = feature.Vertex{Point: graph.Point{X: numbers[0], Y: numbers[1]}, Z: numbers[2]}
	if !feature.IsPlace(v.Point) {
		p.Failf(start, "the position [%v, %v] is no place on a map; correct it", v.X, v.Y)
	}
	return v, count
}

// number allows for a coordinate in quotes, as converters of tables leave it.
func (p *parser) number() float64 {
	if p.Peek() != jsonscan.String {
		return p.Float()
	}
	start, value := p.Offset(), p.Value().Text()
	x, ok := numeral.Parse(value)
	if !ok {
		p.Failf(start, "the coordinate %.40q is not a number; correct it", value)
	}
	return x
}
