package layer

import (
	"fmt"
	"strings"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/gis/feature"
	"github.com/graphtsp/graphtsp/internal/gis/jsonlayer"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
)

// Origin is what a layer of ours says about the graph that it was written from.
type Origin struct {
	Directed bool
	// Arcs means that each feature runs one way, along its line, whatever its oneway says.
	Arcs       bool
	Plane      bool
	Attributes feature.Fields
}

// ReadOrigin undoes [Plan.Origin].
func ReadOrigin(object jsonscan.Value) *Origin {
	members := jsonlayer.Members(object)
	flag := func(name string) bool { return members.Text(name) == "true" }
	return &Origin{flag("directed"), flag("arcs"), flag("plane"), jsonlayer.Members(members.Find("attributes").Value)}
}

// Origin describes the graph as a JSON object.
func (p *Plan) Origin() string {
	return fmt.Sprintf(`{"directed": %t, "arcs": %t, "plane": %t, "attributes": %s}`, p.Directed, p.arcs, p.Space == graph.Plane, p.own.AppendJSON(nil, 0))
}

// addWritten reads a layer of ours back as the graph that it was written from.
func (n *Network) addWritten() error {
	n.graph.Directed, n.points = n.Origin.Directed, map[graph.Node]int{}
	for _, field := range n.Origin.Attributes {
		jsonscan.Set(&n.graph.Attrs, field.Name, 0, field.Value)
	}
	for i, f := range n.Features {
		switch linked := f.Fields.Has(sourceField) && f.Fields.Has(targetField); {
		case linked && f.Kind()&^feature.Lines == 0:
			n.roads = append(n.roads, &road{Feature: f, index: i, parts: f.Lines})
		case len(f.Lines) > 0:
			return n.Errorf(f, "it lacks its source or target; add them, or copy the layer with ogr2ogr to have lines joined by their positions")
		case f.Fields.Has(nodeField):
			n.addWrittenNode(i, f)
		default:
			n.ignored.Add("features that are not lines are not routed", f.String())
		}
	}
	if n.opts.OSM.IsSet() {
		n.warnf("OSMOptions.Profile and the other rules for roads have no effect, since the layer was converted from a graph; give them when you convert")
	}
	c, err := n.newCompass()
	if err != nil {
		return err
	}
	for _, r := range n.roads {
		direction := graph.Forward
		if !n.Origin.Arcs || n.opts.Layer.DirectionField != "" {
			direction, _ = c.direction(r)
		}
		if direction == 0 {
			return n.unknownDirection(r, c)
		}
		n.addWrittenEdge(r, direction)
	}
	return nil
}

func (n *Network) addWrittenNode(index int, f *feature.Feature) {
	v, _ := n.graph.AddNode(f.Fields.Find(nodeField).Value.Text())
	n.points[v] = index
	if len(f.Points) > 0 {
		n.place(v, f.Points[0])
	}
	for _, field := range f.Fields {
		if field.Name != nodeField && !strings.HasPrefix(field.Name, formats.Prefix) {
			jsonscan.Set(&n.graph.NodeAttrs, field.Name, int(v), field.Value)
		}
	}
}

func (n *Network) addWrittenEdge(r *road, direction graph.Direction) {
	source, target := r.Fields.Find(sourceField), r.Fields.Find(targetField)
	r.first = n.addEdge(n.between(r, source.Value.Text(), target.Value.Text()), direction)
	r.end = r.first + 1
	for _, field := range r.Fields {
		taken := field.Name == source.Name || field.Name == target.Name || field.Name == onewayField && !n.Origin.Arcs
		if !taken && !strings.HasPrefix(field.Name, formats.Prefix) {
			jsonscan.Set(&n.graph.EdgeAttrs, field.Name, int(r.first), field.Value)
		}
	}
}
