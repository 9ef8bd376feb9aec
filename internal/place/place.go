// Package place turns what a user names into places on the map: stops by id, by
// attribute and by position, and the roads to avoid.
package place

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/formats/stoplist"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/limits"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/query"
	"github.com/graphtsp/graphtsp/internal/route/snap"
	"github.com/graphtsp/graphtsp/internal/usual"
)

// Map is what stops are placed on.
type Map struct {
	*metric.Metric
	Document *formats.Document
	// File is what messages call it.
	File string
}

// Stops has the fields of graphtsp.Stops, which explains them.
type Stops struct {
	Nodes      []string
	List       *stoplist.List
	ListName   string
	All        bool
	Where      string
	Random     int
	MaxSnap    float64
	Approaches map[string]route.Approach
}

// Request says which stops a tour has. Place fills in the stops and the ends of the router's request.
type Request struct {
	query.Request
	Choice     Stops
	Start, End string
	Curb       route.Curb
	Seed       uint64
}

// placement gathers a request's stops.
type placement struct {
	Map
	Request
	stops []graph.Stop
	// byID holds the stops that name a node which is still to be looked up.
	byID []namedStop
	// names is nil until nodesNamed needs it.
	names    map[string][]graph.Node
	warnings []string
}

type namedStop struct {
	index int
	node  string
	line  int // in the stop list, or 0
}

// Place turns a request into one for the router, and returns what there is to warn of.
func (m Map) Place(ctx context.Context, req Request) (query.Request, []string, error) {
	p := &placement{Map: m, Request: req}
	if err := p.gather(); err != nil {
		return query.Request{}, nil, err
	}
	start, errStart := p.findEnd(req.Start)
	end, errEnd := p.findEnd(req.End)
	if err := cmp.Or(errStart, errEnd); err != nil {
		return query.Request{}, nil, err
	}
	p.find(req.Last)
	if len(p.stops) > limits.Stops {
		return query.Request{}, nil, fault.New(fault.ErrInput, "%d stops are more than the limit of %d; choose fewer", len(p.stops), limits.Stops)
	}
	if err := p.locate(); err != nil {
		return query.Request{}, nil, err
	}
	if slices.ContainsFunc(p.stops, func(stop graph.Stop) bool { return p.approach(stop).Curb != "" || p.approach(stop).Range > 0 }) {
		p.Facing = func(stop graph.Stop) graph.Direction { return snap.Facing(m.Metric, stop, p.approach(stop)) }
	}
	err := p.snap(ctx, start, end)
	return p.withEnds(start, end), p.warnings, err
}

func (p *placement) approach(stop graph.Stop) route.Approach {
	a := p.Choice.Approaches[stop.ID]
	a.Curb = cmp.Or(a.Curb, p.Curb)
	return a
}

// withEnds returns the request with a start first and an end last. They are given by their places, or -1.
func (p *placement) withEnds(start, end int) query.Request {
	r := p.Request.Request
	r.Stops, r.Open, r.FixedStart, r.FixedEnd = nil, r.Open && end < 0, start >= 0, end >= 0
	if start >= 0 {
		r.Stops, r.UnderWay = append(r.Stops, p.stops[start]), p.approach(p.stops[start]).Range > 0
	}
	for i, stop := range p.stops {
		// The router visits a repeated stop once, unless it keeps the order.
		if !r.KeepOrder || i != start && i != p.lastLike(end) {
			r.Stops = append(r.Stops, stop)
		}
	}
	if end >= 0 {
		r.Stops = append(r.Stops, p.stops[end])
	}
	return r
}

// lastLike returns the last stop's place if it repeats the given one, or else that one's.
func (p *placement) lastLike(i int) int {
	if last := len(p.stops) - 1; i >= 0 && p.stops[last].ID == p.stops[i].ID {
		return last
	}
	return i
}

func (p *placement) snap(ctx context.Context, start, end int) error {
	opts := snap.Options{MaxDistance: p.Choice.MaxSnap, Approach: p.approach, Open: p.Request.Open || end >= 0 && end != start}
	if start >= 0 {
		opts.Start = &p.stops[start]
	}
	if end >= 0 {
		opts.End = &p.stops[end]
	}
	if opts.Open || p.UTurns == route.AtDeadEnds || p.Facing != nil {
		opts.Lost = func() (lost []graph.Stop, ok bool) {
			r := p.withEnds(start, end)
			if !opts.Open { // it may be the start that has to move
				r.FixedStart, r.FixedEnd = r.FixedStart && opts.Start.Asked == nil, false
			}
			r.Streets = nil
			skipped, _, err := query.Lost(ctx, p.Metric, r)
			for _, s := range skipped {
				lost = append(lost, s.Stop)
			}
			return lost, err == nil
		}
	}
	moved, err := snap.Snap(p.Metric, p.stops, opts)
	if err != nil && swappedOnPlane(p.Choice.List, p.Graph) {
		return fmt.Errorf("lat and lon may be swapped in the list, since it would then lie on the map\n%w", err)
	}
	if moved != "" {
		p.warnings = append(p.warnings, moved)
	}
	return err
}

func (p *placement) gather() error {
	choice, g := p.Choice, p.Graph
	for _, id := range choice.Nodes {
		p.addByID(graph.Stop{ID: id}, id, 0)
	}
	if err := p.addList(); err != nil {
		return err
	}
	for v := graph.Node(0); choice.All && int(v) < g.NumNodes() && len(p.stops) <= limits.Stops; v++ {
		p.addNodes(v)
	}
	if choice.All && g.NumNodes() > limits.Stops {
		return fault.New(fault.ErrInput, "%d stops are more than the limit of %d; choose fewer", g.NumNodes(), limits.Stops)
	}
	if err := p.addWhere(); err != nil {
		return err
	}
	if choice.Random != 0 {
		sample, err := query.Sample(p.Metric, choice.Random, p.Seed)
		p.stops = append(p.stops, sample...)
		return err
	}
	if len(p.stops) > 0 || choice.All || choice.List != nil || len(p.Streets) > 0 {
		return nil
	}
	p.addNodes(OwnStops(p.Document)...)
	if len(p.stops) == 0 && (p.Start == "" || p.End == "") {
		return fault.New(fault.ErrUsage, "the input names no stops; choose them with Stops.Nodes, Stops.All, Stops.List, Stops.Where or Stops.Random")
	}
	return nil
}

func (p *placement) addNodes(nodes ...graph.Node) {
	for _, v := range nodes {
		p.stops = append(p.stops, graph.Stop{ID: p.Graph.ID(v), Node: v, Edge: graph.NoEdge})
	}
}

func (p *placement) addByID(stop graph.Stop, node string, line int) {
	p.byID = append(p.byID, namedStop{len(p.stops), node, line})
	p.stops = append(p.stops, stop)
}

func (p *placement) addList() error {
	list := p.Choice.List
	if list == nil {
		return nil
	}
	p.warnings = append(p.warnings, list.Warnings...)
	if p.listsNodes() {
		p.addListAsNodes()
		return nil
	}
	positions, err := p.positions(list)
	if err != nil {
		return err
	}
	for i, s := range list.Stops {
		stop := graph.Stop{ID: cmp.Or(s.ID, s.Node), Asked: positions[i], Fields: s.Fields}
		if s.At == nil {
			p.addByID(stop, s.Node, s.Line)
		} else {
			p.stops = append(p.stops, stop)
		}
	}
	return nil
}

// find returns the place of the stop with this id, which it first adds as a node if missing. It is -1 for "".
func (p *placement) find(id string) int {
	if id == "" {
		return -1
	}
	if i := p.indexOf(id); i >= 0 {
		return i
	}
	p.addByID(graph.Stop{ID: id}, id, 0)
	return len(p.stops) - 1
}

// OwnStops returns the stops that a file itself names.
func OwnStops(doc *formats.Document) []graph.Node {
	if len(doc.Stops) > 0 {
		return doc.Stops
	}
	return usual.Stops(doc.Graph)
}
