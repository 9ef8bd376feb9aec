package stoplist

import (
	"fmt"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// element is a node, a way or a relation of OpenStreetMap.
type element struct {
	// address is as in "way/9003".
	address string
	line    int
	tags    []graph.Field
	// points are its position, or what "out center", "out bb" or "out geom" gave.
	points []graph.Point
	// parts are the addresses of its nodes or members.
	parts []string
}

// answer holds the elements that Overpass gave for a query for places.
type answer struct {
	elements []*element
	at       map[string]*element
}

// add merges the copies of an element, which a recursion gives again without tags.
func (a *answer) add(kind, id string, e element) (full bool) {
	if a.at == nil {
		a.at = map[string]*element{}
	}
	e.address = kind + "/" + id
	first := a.at[e.address]
	if first == nil && kind != "count" {
		a.elements, a.at[e.address] = append(a.elements, &e), &e
	}
	if first != nil && first.tags == nil {
		first.tags = e.tags
	}
	if first != nil && first.points == nil {
		first.points, first.parts = e.points, append(first.parts, e.parts...)
	}
	return len(a.elements) > limits.StopElements
}

const tooManyElements = "the file has more than %d elements, which is the limit; ask for the places alone, with \"out center\""

// table makes a row of each element that is not merely a part of another.
func (a *answer) table(name, remark string) (*table, error) {
	if strings.Contains(remark, "error") {
		return nil, fault.At(name, 0, "Overpass did not finish, so stops may be missing (%.200q); run the query again", remark)
	}
	isPart := map[string]bool{}
	for _, e := range a.elements {
		for _, part := range e.parts {
			// An element that brings its own position needs no parts, so a tagged one was asked for.
			isPart[part] = isPart[part] || e.points == nil || a.at[part] == nil || a.at[part].tags == nil
		}
	}
	asked := map[graph.Field]bool{}
	for _, e := range a.elements {
		for _, tag := range e.tags {
			asked[tag] = asked[tag] || !isPart[e.address]
		}
	}
	t, taggedParts := &table{name: name, degrees: true}, 0
	for _, e := range a.elements {
		// A shop on the wall of another is a stop. An entrance is not.
		if isPart[e.address] && !slices.ContainsFunc(e.tags, func(tag graph.Field) bool { return asked[tag] }) {
			taggedParts += min(len(e.tags), 1)
			continue
		}
		points := a.locate(e, 0)
		if len(points) == 0 {
			return nil, fault.At(name, e.line, `%s has no position; end the query with "out center;"`, e.address)
		}
		t.rows = keep(t.rows, row{line: e.line, fields: e.tags, address: e.address, shape: pointAt(centre(points))})
	}
	if taggedParts > 0 {
		t.warnings = append(t.warnings, fmt.Sprintf("%s: %d tagged parts of other places, such as entrances, are not stops of their own", name, taggedParts))
	}
	return t, nil
}

// locate returns the corners of an element's bounding box, and keeps them so that each element is measured once.
func (a *answer) locate(e *element, depth int) []graph.Point {
	parts := e.parts
	if e.points != nil || depth > limits.Nesting {
		return e.points
	}
	e.parts = nil
	var points []graph.Point
	for _, part := range parts {
		if a.at[part] != nil {
			points = append(points, a.locate(a.at[part], depth+1)...)
		}
	}
	if len(points) > 0 {
		low, high := bounds(points)
		e.points = []graph.Point{low, high}
	}
	return e.points
}

type jsonReader struct {
	*jsonscan.Scanner
	lines  lineCounter
	answer answer
}

func readOverpass(src formats.Source) (*table, error) {
	r, found, remark := &jsonReader{Scanner: jsonscan.New(src), lines: lineCounter{data: src.Data}}, false, ""
	r.Object(func(name string) {
		switch name {
		case "elements":
			found = true
			r.Array(r.element)
		case "remark":
			remark = r.Value().Text()
		}
	})
	if !found {
		r.Failf(0, "this JSON is neither GeoJSON nor an answer from Overpass; %s", kindsAdvice)
	}
	if err := r.Finish(); err != nil {
		return nil, err
	}
	return r.answer.table(src.Name, remark)
}

func (r *jsonReader) element() {
	start := r.Offset()
	e := element{line: r.lines.at(start)}
	var kind, id string
	r.located(&e, func(name string) {
		switch name {
		case "type":
			kind = r.Value().Text()
		case "id":
			id = r.Value().Text()
		case "tags":
			r.Object(func(key string) {
				if r.Peek() != jsonscan.Null {
					e.tags = append(e.tags, graph.Field{Name: key, Value: r.Value().Text()})
				}
			})
		case "nodes":
			r.Array(func() { e.parts = append(e.parts, "node/"+r.Value().Text()) })
		case "members":
			r.Array(func() { r.member(&e) })
		}
	})
	if r.answer.add(kind, id, e) {
		r.Failf(start, tooManyElements, limits.StopElements)
	}
}

func (r *jsonReader) member(of *element) {
	var kind, ref string
	r.located(of, func(name string) {
		switch name {
		case "type":
			kind = r.Value().Text()
		case "ref":
			ref = r.Value().Text()
		}
	})
	of.parts = append(of.parts, kind+"/"+ref)
}

// located reads an object, adds its positions at any depth to an element's, and leaves the rest to other.
func (r *jsonReader) located(e *element, other func(name string)) {
	start, numbers := r.Offset(), map[string]string{}
	inner := func() {
		if r.Peek() == jsonscan.Object { // A geometry that a box has cut holds nulls.
			r.located(e, func(string) {})
		}
	}
	r.Object(func(name string) {
		switch {
		case strings.HasSuffix(name, "lat") || strings.HasSuffix(name, "lon"):
			numbers[name] = r.Value().Text()
		case name == "center" || name == "bounds":
			inner()
		case name == "geometry":
			r.Array(inner)
		default:
			other(name)
		}
	})
	if !e.addPoints(func(name string) string { return numbers[name] }) {
		r.Failf(start, badPosition)
	}
}

const badPosition = "this element's lat and lon are not two numbers; run the query again"

// addPoints takes a position, or the corners of a box, from the values with Overpass's names.
func (e *element) addPoints(value func(name string) string) (ok bool) {
	for _, prefix := range []string{"", "min", "max"} {
		lonText, latText := value(prefix+"lon"), value(prefix+"lat")
		east, okX := numeral.Parse(lonText)
		north, okY := numeral.Parse(latText)
		switch {
		case okX && okY:
			e.points = append(e.points, graph.Point{X: east, Y: north})
		case lonText+latText != "":
			return false
		}
	}
	return true
}

// readOSM reads the same answer in XML, which Overpass gives unless it is asked for JSON.
func readOSM(src formats.Source) (*table, error) {
	r, a, remark := newXMLReader(src), &answer{}, ""
	for r.Child(0); r.Child(1); {
		switch kind, start := r.Name, r.Start; kind {
		case "remark":
			remark, _ = r.Text()
		case "node", "way", "relation":
			e, id := element{line: r.lines.at(start)}, r.attr("id")
			r.located(&e)
			if a.add(kind, id, e) {
				r.Failf(start, tooManyElements, limits.StopElements)
			}
		}
	}
	if err := r.Finish(); err != nil {
		return nil, err
	}
	return a.table(src.Name, remark)
}

func (r *xmlReader) located(e *element) {
	switch {
	case !e.addPoints(r.attr):
		r.Failf(r.Start, badPosition)
	case r.Name == "tag":
		e.tags = append(e.tags, graph.Field{Name: r.attr("k"), Value: r.attr("v")})
	case r.Name == "nd":
		e.parts = append(e.parts, "node/"+r.attr("ref"))
	case r.Name == "member":
		e.parts = append(e.parts, r.attr("type")+"/"+r.attr("ref"))
	}
	for depth := r.Depth(); r.Child(depth); {
		r.located(e)
	}
}

func (r *xmlReader) attr(name string) string {
	value, _ := r.Attr(name)
	return value
}
