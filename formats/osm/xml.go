package osm

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/geo"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
	"github.com/graphtsp/graphtsp/internal/syntax/xmlscan"
	"github.com/graphtsp/graphtsp/internal/syntax/xmltext"
)

// headBytes is how far into a file its root element is looked for.
const headBytes = 1 << 16

func detectXML(data []byte) bool { return xmlscan.Root(text.Head(data, headBytes)) == "osm" }

type xmlReader struct {
	*xmlscan.Scanner
	textReader
	tags tags
	refs []int64
	// bare reads the nodes without tags, which are most of a file.
	bare xmlscan.Stencils[struct{}]
}

func parseXML(ctx context.Context, src formats.Source, keeps wayFilter) (*extract, error) {
	data, encoding, err := text.Decode(src)
	if err != nil {
		return nil, err
	}
	r := &xmlReader{Scanner: xmlscan.New(formats.Source{Name: src.Name, Data: data}), textReader: textReader{keeps: keeps}}
	if r.Child(0) && r.Name != "osm" {
		r.Failf(r.Start, "the root element is <%s>, where an OpenStreetMap file has <osm>", r.Name)
	}
	out := &textWriter{data: data, encoding: encoding, spell: relationXML, escape: text.XMLEscape}
	for r.Child(1) && ctx.Err() == nil {
		start, earlier := r.Start, r.file.ours
		r.element()
		if r.file.ours == earlier {
			out.end = r.End
			continue
		}
		before := bytes.TrimRight(data[:start], " \t")
		before = bytes.TrimSuffix(bytes.TrimSuffix(before, []byte("\n")), []byte("\r"))
		out.ours = append(out.ours, span{len(before), r.End})
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := r.Finish(); err != nil {
		return nil, err
	}
	return r.extract(out.rewrite), nil
}

// element reads a child of the root up to its end tag.
func (r *xmlReader) element() {
	switch r.Name {
	case "node":
		r.nodeAndBareOnes()
	case "way":
		r.way()
	case "relation":
		r.relation()
	case "bounds":
		r.bounds()
	case "remark":
		start := r.Start
		remark, _ := r.Text()
		if cause := stoppedEarly(remark); cause != "" {
			r.Failf(start, "%s", cause)
		}
	default:
		r.Skip()
	}
}

// bounds passes over a box that cannot be read, as it serves only for advice.
func (r *xmlReader) bounds() {
	defer r.Skip()
	var box [4]float64
	for i, name := range []string{"minlon", "minlat", "maxlon", "maxlat"} {
		value, _ := r.Attr(name)
		degrees, err := strconv.ParseFloat(value, 64)
		if err != nil {
			return
		}
		box[i] = degrees
	}
	r.file.bounds = &box
}

// nodeAndBareOnes reads a node, and those after it that have no tags.
func (r *xmlReader) nodeAndBareOnes() {
	const mostAtOnce = 4096 // between two looks at the context
	start, n := r.Start, r.addNode()
	r.children(func() {})
	n.tags = slices.Clone(r.tags)
	if len(n.tags) == 0 {
		r.bare.Learn(r.Scanner, start, func(*xmlscan.Scanner) (none struct{}, known bool) { return none, false })
	}
	for range mostAtOnce {
		if _, fits := r.bare.Match(r.Scanner); !fits {
			return
		}
		r.addNode()
	}
}

// addNode adds the one whose attributes the scanner has.
func (r *xmlReader) addNode() *node {
	n := node{object: r.object()}
	if !n.deleted {
		n.at = r.position()
	}
	r.nodes = append(r.nodes, n)
	r.file.nodeCount++
	return &r.nodes[len(r.nodes)-1]
}

func (r *xmlReader) way() {
	w := way{object: r.object()}
	r.refs = r.refs[:0]
	r.children(func() {
		if r.Name != "nd" {
			return
		}
		id := r.integer("ref")
		r.refs = append(r.refs, id)
		if _, placed := r.Attr("lat"); placed {
			r.nodes = append(r.nodes, node{object{id: id, version: borrowedVersion}, r.position()})
		}
	})
	w.tags, w.nodes = r.tags, r.refs
	r.file.ways.add(&w, r.keeps(w.object))
}

func (r *xmlReader) relation() {
	rel := relation{object: r.object()}
	r.children(func() {
		if r.Name != "member" {
			return
		}
		name, _ := r.Attr("type")
		role, _ := r.Attr("role")
		kind := slices.Index(memberTypeNames, name)
		if kind < 0 {
			r.Failf(r.Start, "a member has the type %q; write node, way or relation", name)
		}
		rel.members = append(rel.members, member{memberType(kind), r.integer("ref"), role})
	})
	rel.tags = slices.Clone(r.tags)
	r.file.addRelation(rel)
}

// children gathers an object's tags in r.tags, and calls other on each of its other children.
func (r *xmlReader) children(other func()) {
	for r.tags = r.tags[:0]; r.Child(2); {
		if r.Name != "tag" {
			other()
		} else if key, _ := r.Attr("k"); !bookkeeping(key) {
			value, _ := r.Attr("v")
			r.tags = append(r.tags, tag{Key: key, Value: value})
		}
	}
}

func (r *xmlReader) object() object {
	o := object{id: r.integer("id")}
	for _, a := range r.Attrs {
		switch a.Name {
		case "version":
			o.version = clampVersion(r.integer("version"))
		case "action":
			o.deleted = o.deleted || strings.EqualFold(a.Value, "delete")
		case "visible":
			o.deleted = o.deleted || strings.EqualFold(a.Value, "false")
		}
	}
	return o
}

func (r *xmlReader) integer(name string) int64 {
	value, _ := r.Attr(name)
	n, err := strconv.ParseInt(strings.TrimSpace(value), 10, 64)
	if err != nil {
		r.Failf(r.Start, "<%s> has %s=%q, where a whole number of 64 bits should be; correct it", r.Name, name, value)
	}
	return n
}

func (r *xmlReader) position() graph.Point {
	lat, _ := r.Attr("lat")
	lon, _ := r.Attr("lon")
	y, latErr := strconv.ParseFloat(strings.TrimSpace(lat), 64)
	x, lonErr := strconv.ParseFloat(strings.TrimSpace(lon), 64)
	if latErr != nil || lonErr != nil || !geo.OnEarth(graph.Point{X: x, Y: y}) {
		r.Failf(r.Start, "<%s> has lat=%q and lon=%q; give degrees with a decimal point, within 90 and 180", r.Name, lat, lon)
	}
	return graph.Point{X: x, Y: y}
}

func relationXML(r *relation, lineEnd string) string {
	var out strings.Builder
	fmt.Fprintf(&out, `%s  <relation id="%d" version="%d">`, lineEnd, r.id, r.version)
	for _, m := range r.members {
		fmt.Fprintf(&out, `%s    <member type="%s" ref="%d" role="%s"/>`, lineEnd, memberTypeNames[m.kind], m.ref, m.role)
	}
	for _, t := range r.tags {
		fmt.Fprintf(&out, `%s    <tag k="%s" v="%s"/>`, lineEnd, xmltext.Escape(t.Key), xmltext.Escape(t.Value))
	}
	return out.String() + lineEnd + "  </relation>"
}
