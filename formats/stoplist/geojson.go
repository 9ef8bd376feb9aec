package stoplist

import (
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/crs"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

type jsonReader struct {
	*jsonscan.Scanner
	lines lineCounter
	table
	// answer is not nil once the file has shown itself to come from Overpass.
	answer *answer
	remark string
}

// readJSON reads GeoJSON, a sequence of its features, or an answer from Overpass.
func readJSON(src formats.Source) (*table, error) {
	r := &jsonReader{Scanner: jsonscan.New(src), lines: lineCounter{data: src.Data}, table: table{name: src.Name}}
	for r.Peek() == jsonscan.Object {
		r.feature()
	}
	if err := r.Finish(); err != nil {
		return nil, err
	}
	if r.answer != nil {
		return r.answer.table(src.Name, r.remark)
	}
	r.degrees = crs.IsGeographic(r.crs)
	if r.crs == "" {
		r.degrees = fitsDegrees(r.rows)
	}
	return &r.table, nil
}

// feature reads a feature, a collection of them or a bare geometry.
func (r *jsonReader) feature() {
	if len(r.rows) > mostRows {
		r.Failf(r.Offset(), tooManyStops, limits.Stops)
	}
	r.Peek()
	feature, isCollection := row{line: r.lines.at(r.Offset())}, false
	r.geometry(&feature.shape, func(name string) {
		switch name {
		case "id":
			feature.key = r.Value().Text()
		case "properties":
			feature.fields = r.properties()
		case "geometry":
			r.geometry(&feature.shape, func(string) {})
		case "features":
			isCollection = true
			r.Array(r.feature)
		case "crs":
			r.crs = r.system()
		case "elements":
			r.answer = &answer{}
			r.Array(r.element)
		case "remark":
			r.remark = r.Value().Text()
		}
	})
	if !isCollection {
		r.rows = append(r.rows, feature)
	}
}

// geometry reads an object, and leaves the members that are not a geometry's to other.
func (r *jsonReader) geometry(into *shape, other func(name string)) {
	var kind string
	var lists [][]graph.Point
	r.Object(func(name string) {
		switch {
		case r.Peek() == jsonscan.Null:
		case name == "type":
			kind = r.Value().Text()
		case name == "coordinates":
			lists = r.positions([][]graph.Point{nil})
		case name == "geometries":
			r.Array(func() { r.geometry(into, func(string) {}) })
		default:
			other(name)
		}
	})
	for _, list := range lists {
		into.add(kind, list)
	}
}

func (r *jsonReader) system() (name string) {
	if r.Peek() != jsonscan.Object {
		return r.Value().Text()
	}
	r.Object(func(member string) {
		if strings.EqualFold(member, "name") || member == "properties" {
			name = r.system()
		}
	})
	return name
}

func (r *jsonReader) properties() []graph.Field {
	var fields []graph.Field
	r.Object(func(name string) {
		if v := r.Value(); v.Kind != jsonscan.Null {
			fields = append(fields, graph.Field{Name: name, Value: v.Text()})
		}
	})
	return fields
}

// positions adds a position to the last list, or reads lists of them at any depth.
func (r *jsonReader) positions(lists [][]graph.Point) [][]graph.Point {
	var numbers []float64
	start := r.Offset()
	r.Array(func() {
		if r.Peek() == jsonscan.Array {
			lists = r.positions(lists)
			return
		}
		value := r.Value().Text()
		number, ok := numeral.Parse(value)
		if !ok && len(numbers) < 2 {
			r.Failf(start, "the coordinate %q is not a number; correct it", value)
		}
		numbers = keep(numbers, number)
	})
	last := len(lists) - 1
	switch {
	case len(numbers) >= 2:
		lists[last] = keep(lists[last], graph.Point{X: numbers[0], Y: numbers[1]})
	case len(numbers) == 1:
		r.Failf(start, "this position has one number; give longitude and latitude")
	case len(lists[last]) > 0:
		lists = keep(lists, nil)
	}
	return lists
}
