package geojson

import (
	"strconv"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// The properties that have a meaning of their own.
const (
	sourceProperty = "source"
	targetProperty = "target"
	onewayProperty = "oneway"
	layerProperty  = "layer"
	// nodeProperty is the id of the node that a point describes, in a file of ours.
	nodeProperty = "node"
	// originMember is what a file of ours says about its graph.
	originMember = "graphtsp"
)

// vertex is a position. Its z is NaN when it has no third value.
type vertex struct {
	graph.Point
	z float64
}

type property struct {
	name  string
	value jsonscan.Value
}

// properties leaves out those that are null.
type properties []property

// find returns a property, preferring the exact spelling of its name. Its kind is Invalid when there is none.
func (list properties) find(name string) (found property) {
	for _, p := range list {
		if p.name == name {
			return p
		}
		if len(p.name) == len(name) && strings.EqualFold(p.name, name) {
			found = p
		}
	}
	return found
}

func (list properties) has(name string) bool { return list.find(name).value.Kind != jsonscan.Invalid }

// word returns a property as trimmed text, in which 1.0 is 1, or "".
func (list properties) word(name string) string {
	value := list.find(name).value
	if whole, fraction, _ := strings.Cut(value.Raw, "."); value.Kind == jsonscan.Number && strings.Trim(fraction, "0") == "" {
		return whole
	}
	return strings.TrimSpace(value.Text())
}

// tag is word, but also looks among the OpenStreetMap tags that GDAL packs into other_tags.
func (list properties) tag(name string) string {
	if list.has(name) {
		return list.word(name)
	}
	_, rest, _ := strings.Cut(list.word("other_tags"), `"`+name+`"=>"`)
	value, _, _ := strings.Cut(rest, `"`)
	return value
}

type feature struct {
	number, offset int
	properties     properties
	annotations    properties
	// slots are the feature's own object and, if it has one, that of its properties.
	slots []jsonscan.Slot

	geometry string // its type
	// parts are its lines, or its one point.
	parts [][]vertex

	// Its edges are those from first up to end.
	first, end graph.Edge
}

func (f *feature) String() string { return "feature " + strconv.Itoa(f.number) }

func (f *feature) isLine() bool { return f.geometry == "LineString" || f.geometry == "MultiLineString" }

// origin is what a file of ours says about the graph that it was written from.
type origin struct {
	directed bool
	// arcs means that each feature runs one way, along its line, whatever its oneway says.
	arcs       bool
	plane      bool
	attributes properties
}

// layer is a FeatureCollection.
type layer struct {
	src      formats.Source // as UTF-8
	encoding text.Encoding

	name, crs   string
	origin      *origin
	features    []*feature
	annotations properties
	slot        jsonscan.Slot
}

func (l *layer) counts() map[string]int {
	counts := map[string]int{"features": len(l.features), "lines": 0, "points": 0}
	for _, f := range l.features {
		if f.isLine() {
			counts["lines"]++
		} else if f.geometry == "Point" || f.geometry == "MultiPoint" {
			counts["points"]++
		}
	}
	return counts
}
