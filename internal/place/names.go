package place

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// nodesNamed returns the nodes that have this name, or else this label. Programs such as igraph
// and yEd number their nodes, and keep the user's own names in such an attribute.
func (p *placement) nodesNamed(name string) []graph.Node {
	if p.names == nil {
		p.names = map[string][]graph.Node{}
		for _, attribute := range []string{"label", "name"} {
			found := map[string][]graph.Node{}
			for _, column := range p.Graph.NodeAttrs.Columns() {
				if !strings.EqualFold(column.Name, attribute) {
					continue
				}
				for v, text := range column.All() {
					key := nameKey(text)
					found[key] = append(found[key], graph.Node(v))
					p.names[key] = found[key]
				}
			}
		}
	}
	return slices.Compact(slices.Clone(p.names[nameKey(name)]))
}

func nameKey(name string) string { return norm.NFC.String(strings.TrimSpace(name)) }

// nodeID returns the id of the node that a text means: itself if it is an id, or that of the one node of this name.
func (p *placement) nodeID(text string) (id string, found bool) {
	id = spelledAsIn(p.Graph, text)
	if _, isID := p.Graph.Lookup(id); isID {
		return id, true
	}
	if nodes := p.nodesNamed(text); len(nodes) == 1 {
		return p.Graph.ID(nodes[0]), true
	}
	return text, false
}

// useNames replaces the unknown ids that are names of nodes.
func (p *placement) useNames(unknown []string) error {
	isUnknown := map[string]bool{}
	for _, id := range unknown {
		isUnknown[id] = true
	}
	doubt := ""
	for i, stop := range p.byID {
		switch nodes := p.nodesNamed(stop.node); {
		case len(nodes) == 0:
		case !isUnknown[stop.node] && p.Graph.ID(nodes[0]) != stop.node:
			doubt = fmt.Sprintf("some stops are found by name, but %q is taken as an id although it is also the name of %q", stop.node, p.Graph.ID(nodes[0]))
		case !isUnknown[stop.node]:
		case len(nodes) > 1:
			return fault.New(fault.ErrInput, "%d nodes are called %q, such as %q and %q; give the id of one", len(nodes), stop.node, p.Graph.ID(nodes[0]), p.Graph.ID(nodes[1]))
		default:
			p.byID[i].node = p.Graph.ID(nodes[0])
		}
	}
	if doubt != "" {
		p.warnings = append(p.warnings, doubt)
	}
	return nil
}

// listsNodes reports whether the list's positions serve for nothing, since each of its stops is called as a node:
// on a graph that has no coordinates, or on one that was made of these very points.
func (p *placement) listsNodes() bool {
	g := p.Graph
	if g.Space != graph.NoSpace && !g.Direct {
		return false
	}
	for _, s := range p.Choice.List.Stops {
		if s.At == nil {
			continue
		}
		id, found := p.nodeID(s.ID)
		if !found {
			return false
		}
		v, _ := g.Lookup(id)
		if at, placed := g.Point(v); placed && at != *s.At {
			return false
		}
	}
	return true
}

// addListAsNodes carries a position along as fields, unless the node has it.
func (p *placement) addListAsNodes() {
	list, x, y := p.Choice.List, "x", "y"
	if list.Degrees {
		x, y = "lon", "lat"
	}
	if p.Graph.Space == graph.NoSpace && slices.ContainsFunc(list.Stops, func(s stoplist.Stop) bool { return s.At != nil }) {
		p.warnings = append(p.warnings, "the graph has no coordinates, so the stops are the nodes that have their ids, and their positions are only carried along")
	}
	for _, s := range list.Stops {
		stop := graph.Stop{ID: cmp.Or(s.ID, s.Node), Fields: s.Fields}
		if s.At != nil && p.Graph.Space == graph.NoSpace {
			stop.Fields = append([]graph.Field{{Name: x, Value: numeral.Plain(s.At.X)}, {Name: y, Value: numeral.Plain(s.At.Y)}}, s.Fields...)
		}
		p.addByID(stop, cmp.Or(s.Node, s.ID), s.Line)
	}
}
