package geojson

import (
	"fmt"
	"math"
	"strconv"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/formats/internal/layer"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
)

func write(g *graph.Graph) (*formats.Written, error) {
	plan := layer.NewPlan(g)
	out, separator := header(plan), "\n"
	add := func(fields flat.Fields, row int, shape []feature.Vertex) {
		out = fields.AppendJSON(append(out, separator+`{"type": "Feature", "properties": `...), row)
		out, separator = append(appendGeometry(append(out, `, "geometry": `...), shape), '}'), ",\n"
	}
	for e := range graph.Edge(g.NumEdges()) {
		add(plan.Edges, int(e), plan.Line(e))
	}
	for _, v := range plan.Described {
		add(plan.Nodes, int(v), plan.Place(v))
	}
	written := plan.Written("GeoJSON", append(out, "\n]}\n"...))
	if g.Placed() && !crs.OnEarth(g) {
		written.Warnings = append(written.Warnings, "the coordinates have no coordinate system, so a GIS will take them for longitude and latitude")
	}
	return written, nil
}

func header(plan *layer.Plan) []byte {
	out := []byte(`{"type": "FeatureCollection",`)
	if plan.Name != "" {
		out = fmt.Appendf(out, "\n"+`"name": %s,`, jsonscan.AppendString(nil, plan.Name))
	}
	if crs.Code(plan.CRS) != crs.WGS84 {
		out = fmt.Appendf(out, "\n"+`"crs": {"type": "name", "properties": {"name": %s}},`, jsonscan.AppendString(nil, plan.CRS))
	}
	return fmt.Appendf(out, "\n%q: %s,\n"+`"features": [`, originMember, plan.Origin())
}

func appendGeometry(out []byte, shape []feature.Vertex) []byte {
	switch len(shape) {
	case 0:
		return append(out, "null"...)
	case 1:
		return append(appendPosition(append(out, `{"type": "Point", "coordinates": `...), shape[0]), '}')
	}
	out = append(out, `{"type": "LineString", "coordinates": [`...)
	for i, v := range shape {
		if i > 0 {
			out = append(out, ", "...)
		}
		out = appendPosition(out, v)
	}
	return append(out, "]}"...)
}

func appendPosition(out []byte, v feature.Vertex) []byte {
	out = strconv.AppendFloat(append(out, '['), v.X, 'f', -1, 64)
	out = strconv.AppendFloat(append(out, ", "...), v.Y, 'f', -1, 64)
	if !math.IsNaN(v.Z) {
		out = strconv.AppendFloat(append(out, ", "...), v.Z, 'f', -1, 64)
	}
	return append(out, ']')
}
