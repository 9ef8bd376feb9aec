package place

import (
	"context"
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/gis"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/route/digraph"
	"github.com/graphtsp/graphtsp/internal/route/topology"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// Avoided returns the edges that a rule closes, and warns of each part of it that closes none.
func Avoided(t *topology.Topology, rule *record.Avoid) (avoided digraph.Set[graph.Edge], warnings []string, err error) {
	if rule == nil {
		return nil, nil, nil
	}
	if err := checkShapes(t, append(slices.Clip(rule.Areas), rule.Lines)); err != nil {
		return nil, nil, err
	}
	var closed []graph.Edge
	for _, area := range rule.Areas {
		closed = append(closed, t.Through(mapped(area, pointsOf))...)
	}
	for _, line := range rule.Lines {
		closed = append(closed, t.Met(pointsOf(line))...)
	}
	if len(rule.Areas)+len(rule.Lines) > 0 && len(closed) == 0 {
		warnings = append(warnings, "the shapes of Travel.Avoid meet no road, so they close none; check their coordinates")
	}
	for _, condition := range rule.Where {
		edges := EdgesWhere(t.Graph, condition)
		if len(edges) == 0 {
			warnings = append(warnings, fmt.Sprintf("no edge matches Avoid.Where %q, so it closes none; the edges' attributes are: %s", condition, AttributeNames(&t.Graph.EdgeAttrs)))
		}
		closed = append(closed, edges...)
	}
	avoided = digraph.NewSet[graph.Edge](t.Graph.NumEdges())
	for _, e := range closed {
		avoided.Add(e)
	}
	return avoided, warnings, nil
}

func checkShapes(t *topology.Topology, shapes [][][][2]float64) error {
	points := 0
	for _, area := range shapes {
		for _, line := range area {
			points += len(line)
		}
	}
	switch {
	case points > limits.AvoidPoints:
		return fault.New(fault.ErrInput, "the polygons and lines have %d points, and the limit is %d; simplify them", points, limits.AvoidPoints)
	case points > 0 && (t.Graph.Direct || !t.Placed()):
		return fault.New(fault.ErrInput, "polygons or lines are given, but the graph has no edge with coordinates; choose edges by an attribute")
	}
	return nil
}

// ReadShapes reads the polygons and lines of a layer, in a graph's coordinates.
func ReadShapes(ctx context.Context, g *graph.Graph, src formats.Source) (*record.Avoid, error) {
	layer, err := gis.Read(ctx, src, gis.Options{Want: feature.Lines | feature.Polygons})
	if err != nil {
		return nil, err
	}
	carry, err := carrier(g, layer)
	if err != nil {
		return nil, fault.At(src.Name, 0, "%v", err)
	}
	shapes := &record.Avoid{}
	for _, f := range layer.Features {
		lost := false
		pair := func(p graph.Point) [2]float64 {
			p = carry(p)
			lost = lost || !numeral.Finite(p.X+p.Y)
			return [2]float64{p.X, p.Y}
		}
		for _, rings := range f.Polygons {
			shapes.Areas = append(shapes.Areas, mapped(rings, func(ring []graph.Point) [][2]float64 { return mapped(ring, pair) }))
		}
		for _, line := range f.Lines {
			shapes.Lines = append(shapes.Lines, mapped(line, func(v feature.Vertex) [2]float64 { return pair(v.Point) }))
		}
		if len(f.Points) > 0 {
			return nil, layer.Errorf(f, "is a point, which covers no road; draw a polygon round the place, or a line across the road")
		}
		if lost {
			return nil, layer.Errorf(f, "lies outside the map's coordinate system; check the layer's own")
		}
	}
	if len(shapes.Areas)+len(shapes.Lines) == 0 {
		return nil, fault.At(src.Name, 0, "has no polygon and no line")
	}
	return shapes, nil
}

// carrier takes a layer that names no system for WGS 84, unless its numbers cannot be degrees.
func carrier(g *graph.Graph, layer *feature.Layer) (crs.Carry, error) {
	inDegrees := true
	for _, f := range layer.Features {
		for _, rings := range f.Polygons {
			inDegrees = inDegrees && geo.OnEarth(rings[0][0])
		}
		for _, line := range f.Lines {
			inDegrees = inDegrees && geo.OnEarth(line[0].Point)
		}
	}
	if !crs.OnEarth(g) || layer.CRS == "" && !inDegrees && g.Space == graph.Plane {
		return func(p graph.Point) graph.Point { return p }, nil
	}
	return crs.Into(g, layer.CRS)
}

func pointsOf(line [][2]float64) []graph.Point {
	return mapped(line, func(p [2]float64) graph.Point { return graph.Point{X: p[0], Y: p[1]} })
}

func mapped[A, B any](items []A, convert func(A) B) []B {
	converted := make([]B, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}
