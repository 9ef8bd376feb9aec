package geojson

import (
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/jsonscan"
)

// addWritten reads a file of ours back as the graph that it was written from.
func (n *network) addWritten() error {
	n.graph.Directed, n.points = n.origin.directed, map[graph.Node]*feature{}
	for _, p := range n.origin.attributes {
		jsonscan.Set(&n.graph.Attrs, p.name, 0, p.value)
	}
	for _, f := range n.features {
		switch linked := f.properties.has(sourceProperty) && f.properties.has(targetProperty); {
		case linked && (f.isLine() || f.geometry == ""):
			n.roads = append(n.roads, f)
		case f.isLine():
			return n.src.Errorf(f.offset, "%s lacks its source or target; add them, or remove the file's %q member to join lines by their positions", f, originMember)
		case f.properties.has(nodeProperty):
			n.addWrittenNode(f)
		default:
			n.ignored.Add("features that are not lines are not routed", f.String())
		}
	}
	for _, f := range n.roads {
		if err := n.addWrittenEdge(f); err != nil {
			return err
		}
	}
	return n.checkField()
}

func (n *network) addWrittenNode(f *feature) {
	v, _ := n.graph.AddNode(f.properties.find(nodeProperty).value.Text())
	if n.points[v] = f; len(f.parts) > 0 {
		n.place(v, f.parts[0][0].Point)
	}
	for _, p := range f.properties {
		if p.name != nodeProperty {
			jsonscan.Set(&n.graph.NodeAttrs, p.name, int(v), p.value)
		}
	}
}

func (n *network) addWrittenEdge(f *feature) (err error) {
	dir := graph.Forward
	if !n.origin.arcs || n.opts.DirectionField != "" {
		if dir, err = n.compass.direction(f); err != nil {
			return n.src.Errorf(f.offset, "%v", err)
		}
	}
	source, target := f.properties.find(sourceProperty), f.properties.find(targetProperty)
	f.first = n.addEdge(n.between(f, source.value.Text(), target.value.Text()), dir)
	f.end = f.first + 1
	for _, p := range f.properties {
		if p.name != source.name && p.name != target.name && (p.name != onewayProperty || n.origin.arcs) {
			jsonscan.Set(&n.graph.EdgeAttrs, p.name, int(f.first), p.value)
		}
	}
	return nil
}
