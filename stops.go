package graphtsp

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/usual"
)

// placement gathers a request's stops and puts them on the network.
type placement struct {
	m       *Map
	network *network
	stops   []graph.Stop
	// byID holds the stops that name a node which is still to be looked up.
	byID     []namedStop
	warnings []string
}

type namedStop struct {
	index int
	node  string
	line  int // in the stop list, or 0
}

// place turns a request into one for the router, and returns what there is to warn of.
func (n *network) place(req Request) (route.Request, []string, error) {
	p := &placement{m: n.m, network: n, warnings: slices.Clone(n.warnings)}
	if err := p.gather(req); err != nil {
		return route.Request{}, nil, err
	}
	if req.Last != "" && (req.Open || req.End != "" || req.Search.Proof) {
		return route.Request{}, nil, fault.New(ErrUsage, "a last stop needs a closed tour, and has no proof file")
	}
	start, end := p.find(req.Start), p.find(req.End)
	p.find(req.Last)
	if len(p.stops) > limits.Stops {
		return route.Request{}, nil, fault.New(ErrInput, "%d stops are more than the limit of %d; choose fewer", len(p.stops), limits.Stops)
	}
	if err := p.locate(req.Stops.ListName); err != nil {
		return route.Request{}, nil, err
	}
	stops, moved, err := n.Snap(p.stops, req.Stops.MaxSnap)
	if clash := systemClash(req.Stops, p.m.doc.Graph); clash != "" && err != nil {
		err = fmt.Errorf("%s\n%w", clash, err)
	} else if clash != "" {
		p.warnings = append(p.warnings, clash)
	}
	if err != nil {
		return route.Request{}, nil, err
	}
	// The router visits a repeated stop once, so the ends may stay in the middle too.
	if end >= 0 {
		stops = append(stops, stops[end])
	}
	if start >= 0 {
		stops = slices.Insert(stops, 0, stops[start])
	}
	placed := route.Request{Stops: stops, Open: req.Open && end < 0, FixedStart: start >= 0, FixedEnd: end >= 0, Last: req.Last, SkipUnreachable: req.SkipUnreachable}
	return placed, append(p.warnings, moved...), nil
}

func (p *placement) gather(req Request) error {
	choice, g := req.Stops, p.m.doc.Graph
	for _, id := range choice.Nodes {
		p.addByID(graph.Stop{ID: id}, id, 0)
	}
	if err := p.addList(choice); err != nil {
		return err
	}
	for v := graph.Node(0); choice.All && int(v) < g.NumNodes(); v++ {
		p.addNodes(v)
	}
	if choice.Where != "" {
		nodes := nodesWhere(g, choice.Where)
		if len(nodes) == 0 && p.m.isOSM() {
			return fault.At(p.m.source.Name, 0, "no node of a road matches Stops.Where %q, and places beside the roads go in a Stops.List; %s", choice.Where, nodeAttrAdvice(g))
		} else if len(nodes) == 0 {
			return fault.At(p.m.source.Name, 0, "no node matches Stops.Where %q; %s", choice.Where, nodeAttrAdvice(g))
		}
		p.addNodes(nodes...)
	}
	if choice.Random != 0 {
		sample, err := p.network.Sample(choice.Random, req.Search.Seed)
		p.stops = append(p.stops, sample...)
		return err
	}
	if len(p.stops) > 0 || choice.All || choice.List != nil {
		return nil
	}
	if p.addNodes(p.m.ownStops()...); len(p.stops) == 0 && (req.Start == "" || req.End == "") {
		return fault.New(ErrUsage, "the input names no stops; choose them with Stops.Nodes, Stops.All, Stops.List, Stops.Where or Stops.Random")
	}
	return nil
}

func (p *placement) addNodes(nodes ...graph.Node) {
	for _, v := range nodes {
		p.stops = append(p.stops, graph.Stop{ID: p.m.doc.Graph.ID(v), Node: v, Edge: graph.NoEdge})
	}
}

func (p *placement) addByID(stop graph.Stop, node string, line int) {
	p.byID = append(p.byID, namedStop{len(p.stops), node, line})
	p.stops = append(p.stops, stop)
}

func (p *placement) addList(choice Stops) error {
	list, g := choice.List, p.m.doc.Graph
	if list == nil {
		return nil
	}
	p.warnings = append(p.warnings, list.Warnings...)
	for _, s := range list.Stops {
		stop := graph.Stop{ID: cmp.Or(s.ID, s.Node), Asked: s.At, Fields: s.Fields}
		switch {
		case s.At == nil:
			p.addByID(stop, s.Node, s.Line)
		case list.Degrees && g.Space == graph.Plane && g.CRS != "":
			return fault.At(choice.ListName, s.Line, "the stops are in lon and lat, but the map is projected (%s); give only x and y, in the map's own coordinates, or reproject the map", g.CRS)
		default:
			p.stops = append(p.stops, stop)
		}
	}
	return nil
}

var epsgCode = regexp.MustCompile(`(?i)epsg\W.*\b(\d{4,})$`)

// systemClash speaks if the list and the map name different projected systems. That is no
// error by itself, since two may differ by less than a metre.
func systemClash(choice Stops, g *graph.Graph) string {
	if choice.List == nil {
		return ""
	}
	ofStops, ofMap := epsgCode.FindStringSubmatch(choice.List.CRS), epsgCode.FindStringSubmatch(g.CRS)
	if ofStops == nil || ofMap == nil || g.Space != graph.Plane || ofStops[1] == ofMap[1] {
		return ""
	}
	return fmt.Sprintf("the stops are in EPSG:%s, but the map is in EPSG:%s; reproject one of them", ofStops[1], ofMap[1])
}

// find returns the place of the stop with this id, which it first adds as a node if missing. It is -1 for "".
func (p *placement) find(id string) int {
	if id == "" {
		return -1
	}
	if i := slices.IndexFunc(p.stops, func(s graph.Stop) bool { return s.ID == id }); i >= 0 {
		return i
	}
	p.addByID(graph.Stop{ID: id}, id, 0)
	return len(p.stops) - 1
}

// ownStops returns the stops that the file itself names.
func (m *Map) ownStops() []graph.Node {
	if len(m.doc.Stops) > 0 {
		return m.doc.Stops
	}
	return usual.Stops(m.doc.Graph)
}

func nodesWhere(g *graph.Graph, condition string) (nodes []graph.Node) {
	name, wanted, hasValue := strings.Cut(condition, "=")
	matches := func(value string) bool {
		if !hasValue {
			return !isOneOf(value, "", "false", "no", "0")
		}
		return value == wanted || isOneOf(value, "true", "false") && strings.EqualFold(value, wanted)
	}
	for row, value := range g.NodeAttrs.Column(name).All() {
		if matches(value) {
			nodes = append(nodes, graph.Node(row))
		}
	}
	return nodes
}

func isOneOf(value string, words ...string) bool {
	return slices.Contains(words, strings.ToLower(strings.TrimSpace(value)))
}

func nodeAttrAdvice(g *graph.Graph) string {
	const mostNames = 20
	var names []string
	for _, column := range g.NodeAttrs.Columns() {
		if len(names) == mostNames {
			names = append(names, "...")
			break
		}
		names = append(names, column.Name)
	}
	return "the nodes' attributes are: " + cmp.Or(strings.Join(names, ", "), "none")
}
