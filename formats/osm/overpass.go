package osm

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// detectJSON looks for Overpass's own member or for a first object, which may be a long way.
func detectJSON(data []byte) (found bool) {
	const longestWayBytes = 1 << 18
	s := jsonscan.New(formats.Source{Data: text.Head(data, longestWayBytes)})
	s.Object(func(name string) {
		found = found || name == "osm3s"
		if name != "elements" {
			return
		}
		s.Array(func() {
			s.Object(func(name string) {
				found = found || name == "type" && slices.Contains(memberTypeNames, s.Value().Text())
			})
		})
	})
	return found
}

type jsonReader struct {
	*jsonscan.Scanner
	textReader
}

// element has the members of any object, since its type may come last.
type element struct {
	object
	kind     string
	hasID    bool
	at       *graph.Point
	refs     []int64
	geometry []*graph.Point // nil where a bounding box cut a point off
	members  []member
}

func parseJSON(ctx context.Context, src formats.Source, keeps wayFilter) (*extract, error) {
	data, encoding, err := text.Decode(src)
	if err != nil {
		return nil, err
	}
	r := &jsonReader{Scanner: jsonscan.New(formats.Source{Name: src.Name, Data: data}), textReader: textReader{keeps: keeps}}
	out := &textWriter{data: data, encoding: encoding, spell: relationJSON, escape: text.JSONEscape}
	r.Object(func(name string) {
		switch start := r.Offset(); name {
		case "elements":
			r.elements(ctx, out)
		case "remark":
			if cause := stoppedEarly(r.Value().Text()); cause != "" {
				r.Failf(start, "%s", cause)
			}
		}
	})
	if err := cmp.Or(ctx.Err(), r.Finish()); err != nil {
		return nil, err
	}
	return r.extract(out.rewrite), nil
}

// elements reads the list of objects, and notes where ours stand, each with one comma.
func (r *jsonReader) elements(ctx context.Context, out *textWriter) {
	previousEnd, anyStays := 0, false
	r.Array(func() {
		if ctx.Err() != nil {
			return
		}
		start, earlier := r.Offset(), r.file.ours
		if previousEnd > 0 && !anyStays {
			out.ours[len(out.ours)-1].end = start
		}
		r.add(r.element(), start)
		switch {
		case r.file.ours == earlier:
			out.end, anyStays = r.Offset(), true
		case anyStays:
			out.ours = append(out.ours, span{previousEnd, r.Offset()})
		default:
			out.ours = append(out.ours, span{start, r.Offset()})
		}
		previousEnd = r.Offset()
	})
}

func (r *jsonReader) element() (e element) {
	e.at = r.placed(func(name string) {
		switch name {
		case "type":
			e.kind = r.Value().Text()
		case "id":
			e.id, e.hasID = r.integer(), true
		case "version":
			e.version = clampVersion(r.integer())
		case "visible":
			e.deleted = r.Value().Text() == "false"
		case "tags":
			r.Object(func(key string) {
				if !bookkeeping(key) {
					e.tags = append(e.tags, tag{Key: key, Value: r.Value().Text()})
				}
			})
		case "nodes":
			r.Array(func() { e.refs = append(e.refs, r.integer()) })
		case "geometry":
			if r.Peek() == jsonscan.Array {
				r.Array(func() { e.geometry = append(e.geometry, r.placed(func(string) {})) })
			}
		case "members":
			r.Array(func() { e.members = append(e.members, r.member()) })
		}
	})
	return e
}

// add passes over what is no node, way or relation, such as Overpass's areas and counts.
func (r *jsonReader) add(e element, start int) {
	switch {
	case !slices.Contains(memberTypeNames, e.kind):
	case !e.hasID:
		r.Failf(start, "a %s has no id; download the file again", e.kind)
	case e.kind == "relation":
		r.file.addRelation(relation{e.object, e.members})
	case e.kind == "way" && e.geometry != nil && len(e.geometry) != len(e.refs):
		r.Failf(start, "way %d does not name the node of each of its points, so its junctions are unknown; query it with: out body geom;", e.id)
	case e.kind == "way":
		for i, at := range e.geometry {
			if at != nil {
				r.nodes = append(r.nodes, node{object{id: e.refs[i], version: borrowedVersion}, *at})
			}
		}
		r.file.ways.add(&way{e.object, e.refs}, r.keeps(e.object))
	case e.at == nil && !e.deleted:
		r.Failf(start, "node %d lacks its lat and lon; query it with: out body;", e.id)
	default:
		r.nodes = append(r.nodes, node{e.object, *cmp.Or(e.at, &graph.Point{})})
		r.file.nodeCount++
	}
}

// placed reads an object or null, calls other on its members but lat and lon, and returns the position if it has one.
func (r *jsonReader) placed(other func(name string)) *graph.Point {
	if r.Peek() == jsonscan.Null {
		r.Value()
		return nil
	}
	var at graph.Point
	start, hasLat, hasLon := r.Offset(), false, false
	r.Object(func(name string) {
		switch name {
		case "lat":
			at.Y, hasLat = r.Float(), true
		case "lon":
			at.X, hasLon = r.Float(), true
		default:
			other(name)
		}
	})
	if !hasLat || !hasLon {
		return nil
	}
	if !geo.OnEarth(at) {
		r.Failf(start, "an element has the lat %v and the lon %v; give degrees within 90 and 180", at.Y, at.X)
	}
	return &at
}

func (r *jsonReader) member() (m member) {
	start, kind := r.Offset(), -1
	r.Object(func(name string) {
		switch name {
		case "type":
			kind = slices.Index(memberTypeNames, r.Value().Text())
		case "ref":
			m.ref = r.integer()
		case "role":
			m.role = r.Value().Text()
		}
	})
	if kind < 0 {
		r.Failf(start, "a member lacks its type; write node, way or relation")
	}
	m.kind = memberType(kind)
	return m
}

func (r *jsonReader) integer() int64 {
	start, value := r.Offset(), r.Value().Text()
	n, err := strconv.ParseInt(value, 10, 64)
	if err != nil {
		r.Failf(start, "found %.40q where a whole number of 64 bits should be; correct it", value)
	}
	return n
}

func relationJSON(r *relation, lineEnd string) string {
	var members, pairs []string
	for _, m := range r.members {
		members = append(members, fmt.Sprintf(`%s    {"type": "%s", "ref": %d, "role": "%s"}`, lineEnd, memberTypeNames[m.kind], m.ref, m.role))
	}
	for _, t := range r.tags {
		pairs = append(pairs, fmt.Sprintf("%s    %s: %s", lineEnd, jsonscan.AppendString(nil, t.Key), jsonscan.AppendString(nil, t.Value)))
	}
	return fmt.Sprintf(`,%[1]s{"type": "relation", "id": %d, "version": %d,%[1]s  "members": [%[4]s],%[1]s  "tags": {%[5]s}}`,
		lineEnd, r.id, r.version, strings.Join(members, ","), strings.Join(pairs, ","))
}
