package graphtsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/fault"
	"github.com/graphtsp/graphtsp/internal/stored/record"
	"github.com/graphtsp/graphtsp/internal/syntax/text"
)

// reportedTour reads the tour of a report: one of ours, or another program's with just cost, order and walk.
func (m *Map) reportedTour(ctx context.Context, opts VerifyOptions) (*storedTour, error) {
	report, err := parseReport(*opts.Report)
	if err != nil {
		return nil, err
	}
	n, err := m.claimedNetwork(ctx, report.claim(), opts)
	if err != nil {
		return nil, err
	}
	if err := report.renumber(n.m); err != nil {
		return nil, rejectTour(err)
	}
	tour, err := report.tour(n.m.doc.Graph)
	if err == nil {
		err = report.readSchedule(tour)
	}
	if err != nil {
		return nil, rejectTour(err)
	}
	return &storedTour{n, tour, report.claim(), report}, nil
}

func parseReport(src formats.Source) (report *Report, err error) {
	if src.Data, err = text.Read(src); err != nil {
		return nil, err
	}
	report = &Report{}
	var syntax *json.SyntaxError
	var mismatch *json.UnmarshalTypeError
	switch err := json.Unmarshal(src.Data, report); {
	case errors.As(err, &syntax):
		return nil, src.Errorf(int(syntax.Offset), "is not a JSON report: %v", err)
	case errors.As(err, &mismatch):
		return nil, src.Errorf(int(mismatch.Offset), "the report's field %q must not be a JSON %s", mismatch.Field, mismatch.Value)
	case err != nil || len(report.Order) == 0:
		return nil, fault.At(src.Name, 0, "is not the report of one tour, which has cost, order and walk")
	case report.Version > record.Version:
		return nil, fault.At(src.Name, 0, "the report cannot be read: %v", record.ErrNewer)
	}
	if err := record.CheckRules(src.Data); err != nil {
		return nil, fault.At(src.Name, 0, "the report cannot be read: %v", err)
	}
	return report, nil
}

func (r *Report) tour(g *graph.Graph) (*graph.Tour, error) {
	walk, spans := record.Walk{Closed: r.Closed}, map[int][2]float64{}
	entries := r.Stops
	if entries == nil {
		entries, walk.Closed = r.impliedStops()
	}
	for _, entry := range entries {
		stop, err := entry.stop(g)
		if err != nil {
			return nil, err
		}
		walk.Stops, walk.Arrivals = append(walk.Stops, stop), append(walk.Arrivals, entry.Arrival)
	}
	if !slices.EqualFunc(walk.Stops, r.Order, func(s graph.Stop, id string) bool { return s.ID == id }) {
		return nil, errors.New("the walk does not visit the stops in the stated order")
	}
	for _, part := range r.Walk.Partial {
		spans[part.Index] = [2]float64{part.From, part.To}
	}
	var err error
	if walk.Steps, err = record.Steps(g, walk.Stops[0].Node, r.Walk.Edges, spans); err != nil {
		return nil, err
	}
	return walk.Tour()
}

// impliedStops takes each stop of the order to be a node, visited when the walk
// next passes it. It ends early at one that the walk does not pass.
func (r *Report) impliedStops() (stops []StopReport, closed bool) {
	nodes, at := r.Walk.Nodes, 0
	for _, id := range r.Order {
		ahead := slices.Index(nodes[at:], id)
		if ahead < 0 {
			return stops, false
		}
		at += ahead
		stops = append(stops, StopReport{StopPlace: StopPlace{ID: id, Node: &id}, Arrival: at})
	}
	last := len(nodes) - 1
	closed = nodes[0] == nodes[last]
	if !closed && nodes[last] == nodes[at] {
		stops[len(stops)-1].Arrival = last
	}
	return stops, closed
}

func (s StopPlace) stop(g *graph.Graph) (graph.Stop, error) {
	var asked *graph.Point
	if s.Asked != nil {
		asked = &graph.Point{X: s.Asked[0], Y: s.Asked[1]}
	}
	if s.Node != nil {
		if v, ok := g.Lookup(*s.Node); ok {
			return graph.Stop{ID: s.ID, Node: v, Edge: graph.NoEdge, Asked: asked}, nil
		}
	} else if s.Edge != nil && *s.Edge >= 0 && int(*s.Edge) < g.NumEdges() && s.Fraction >= 0 && s.Fraction <= 1 {
		return graph.Stop{ID: s.ID, Node: graph.NoNode, Edge: *s.Edge, Fraction: s.Fraction, Asked: asked}, nil
	}
	return graph.Stop{}, fmt.Errorf("stop %q does not lie on the graph", s.ID)
}

// agreesWith checks what a report repeats of its own tour: the walk's nodes, and any legs and streets.
func (r *Report) agreesWith(g *graph.Graph, tour *graph.Tour, costs *exact.Costs) error {
	if !slices.Equal(r.Walk.Nodes, walkReport(g, record.Flatten(tour)).Nodes) {
		return errors.New("the walk's nodes are not those that its edges pass")
	}
	if r.Legs != nil && len(r.Legs) != len(tour.Legs) {
		return fmt.Errorf("it lists %d legs, but has %d", len(r.Legs), len(tour.Legs))
	}
	for i, leg := range r.Legs {
		from, to, cost := r.Order[i], r.Order[(i+1)%len(r.Order)], costs.Price(tour.Legs[i])
		if leg.From != from || leg.To != to || !sameCost(leg.Cost, cost) {
			return fmt.Errorf("leg %d runs from %q to %q and costs %s, which is not what the report says", i+1, from, to, record.Number(cost))
		}
	}
	said, c := r.Streets, tour.Coverage
	if said != nil && c != nil && (said.Count != c.Streets || !sameCost(said.Cost, c.Cost) || !sameCost(said.Deadhead, c.Deadhead)) {
		return fmt.Errorf("it serves %d streets for %s with a deadhead of %s, which is not what the report says", c.Streets, record.Number(c.Cost), record.Number(c.Deadhead))
	}
	return nil
}
