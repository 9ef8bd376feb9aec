package stoplist

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/internal/flat"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// object is any GeoJSON object, reduced to what a stop list needs.
type object struct {
	kind, id, crs string
	line          int
	points        []graph.Point
	properties    []graph.Field
	geometry      *object
	features      []object
}

type geoJSONReader struct {
	*jsonscan.Scanner
	lines    lineCounter
	features int
}

func readGeoJSON(src formats.Source) (*List, error) {
	r := geoJSONReader{Scanner: jsonscan.New(src), lines: lineCounter{data: src.Data}}
	root := r.object()
	if err := r.Finish(); err != nil {
		return nil, err
	}
	features := root.features
	if !strings.EqualFold(root.kind, "FeatureCollection") {
		features = []object{root}
	}
	list, others := &List{CRS: root.crs, Degrees: flat.NamesDegrees(root.crs)}, 0
	for _, feature := range features {
		shape := feature.shape()
		if shape.isLine() {
			others++
			continue
		}
		if !shape.isPoint() {
			return nil, fault.At(src.Name, feature.line, "this feature is not a point with two coordinates; give it one, such as its centre, or remove it")
		}
		if err := list.addPoints(src.Name, feature, shape.points); err != nil {
			return nil, err
		}
	}
	switch {
	case others > 0 && len(list.Stops) == 0:
		return nil, fault.At(src.Name, 0, "the file holds lines but no points; stops must be points")
	case others > 0:
		list.Warnings = append(list.Warnings, fmt.Sprintf("%s: %d lines are not stops and were ignored", src.Name, others))
	}
	// Without a crs, numbers out of range can only be meant for a projected map.
	if root.crs == "" {
		list.Degrees = !slices.ContainsFunc(list.Stops, func(s Stop) bool { return math.Abs(s.At.X) > 180 || math.Abs(s.At.Y) > 180 })
	}
	return list, nil
}

func (l *List) addPoints(file string, feature object, points []graph.Point) error {
	stop := Stop{Fields: feature.properties, Line: feature.line}
	if stop.ID = stop.takeField("id"); stop.ID == "" {
		stop.ID = feature.id
	}
	if stop.ID == "" {
		stop.ID = stop.takeField(idKeys...)
	}
	for i := range points {
		stop.At = &points[i]
		if err := l.add(file, stop); err != nil {
			return err
		}
	}
	return nil
}

func (o object) shape() object {
	if o.geometry != nil {
		return *o.geometry
	}
	return o
}

func (o object) isPoint() bool {
	return len(o.points) > 0 && (strings.EqualFold(o.kind, "Point") || strings.EqualFold(o.kind, "MultiPoint"))
}

func (o object) isLine() bool { return strings.HasSuffix(strings.ToLower(o.kind), "linestring") }

func (r *geoJSONReader) object() object {
	r.Peek()
	o := object{line: r.lines.at(r.Offset())}
	r.Object(func(name string) {
		if r.Peek() == jsonscan.Null {
			return
		}
		switch name {
		case "type":
			o.kind = strings.TrimSpace(r.Value().Text())
		case "id":
			o.id = r.Value().Text()
		case "crs":
			o.crs = r.crs()
		case "coordinates":
			o.points = r.positions(nil)
		case "properties":
			o.properties = r.properties()
		case "geometry":
			geometry := r.object()
			o.geometry = &geometry
		case "features":
			r.Array(func() { o.features = append(o.features, r.feature()) })
		}
	})
	return o
}

// feature allows for a line beside each stop, as a tour file has.
func (r *geoJSONReader) feature() object {
	if r.features++; r.features > 2*limits.Stops {
		r.Failf(r.Offset(), tooManyStops, limits.Stops)
	}
	return r.object()
}

func (r *geoJSONReader) crs() string {
	if r.Peek() != jsonscan.Object {
		return r.Value().Text()
	}
	var crs Stop
	r.Object(func(name string) {
		if name == "properties" {
			crs.Fields = r.properties()
		}
	})
	return crs.takeField("name")
}

func (r *geoJSONReader) properties() []graph.Field {
	var fields []graph.Field
	r.Object(func(name string) {
		if v := r.Value(); v.Kind != jsonscan.Null {
			fields = append(fields, graph.Field{Name: name, Value: v.Text()})
		}
	})
	return fields
}

// positions appends the points of a position, or of lists of them at any depth.
func (r *geoJSONReader) positions(points []graph.Point) []graph.Point {
	var numbers []float64
	start := r.Offset()
	r.Array(func() {
		if r.Peek() == jsonscan.Array {
			points = r.positions(points)
			return
		}
		value := r.Value().Text()
		x, ok := numeral.Parse(value)
		if !ok && len(numbers) < 2 {
			r.Failf(start, "the coordinate %q is not a number; correct it", value)
		}
		numbers = keep(numbers, x)
	})
	switch {
	case len(numbers) >= 2:
		points = keep(points, graph.Point{X: numbers[0], Y: numbers[1]})
	case len(numbers) == 1:
		r.Failf(start, "this position has one number; give longitude and latitude")
	}
	return points
}
