package record

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

// ErrNewer means that a later graphtsp stored the tour in a form that this one does not know.
var ErrNewer = errors.New("it was stored by a newer graphtsp; update this one")

// HasTour reports whether annotations describe a tour.
func HasTour(a *formats.Annotations) bool {
	return a.Graph.Column(statusAttr).Count() > 0 || a.Edges.Column(formats.StepsAttr).Count() > 0
}

// DecodeClaim reads what an annotated tour says of itself.
func DecodeClaim(a *formats.Annotations) (Claim, error) {
	var claim Claim
	var version int
	if err := graphValue(a, versionAttr, &version); err != nil {
		return claim, err
	}
	if version > Version {
		return claim, ErrNewer
	}
	claim.Status, _ = a.Graph.Column(statusAttr).Get(0)
	claim.CostAttribute, _ = a.Graph.Column(costNameAttr).Get(0)
	err := errors.Join(graphValue(a, costAttr, &claim.Cost), graphValue(a, lowerBoundAttr, &claim.LowerBound))
	if err == nil && a.Graph.Column(rulesAttr).Count() > 0 {
		err = graphValue(a, rulesAttr, &claim.Rules)
	}
	return claim, err
}

// DecodeTour reads the annotated tour of g. It checks the annotations' form, not the walk.
func DecodeTour(g *graph.Graph, a *formats.Annotations) (*graph.Tour, error) {
	shape, _ := a.Graph.Column(tourAttr).Get(0)
	if shape != "closed" && shape != "open" {
		return nil, fmt.Errorf("%s is %q, not closed or open", tourAttr, shape)
	}
	w := Walk{Closed: shape == "closed"}
	err := graphValue(a, arrivalsAttr, &w.Arrivals)
	if err != nil {
		return nil, err
	}
	if w.Stops, err = decodeStops(g, a); err != nil {
		return nil, err
	}
	if w.Steps, err = decodeSteps(g, w.Stops[0].Node, &a.Edges); err != nil {
		return nil, err
	}
	return w.Tour()
}

func graphValue(a *formats.Annotations, name string, into any) error {
	text, ok := a.Graph.Column(name).Get(0)
	if !ok {
		return fmt.Errorf("%s is missing", name)
	}
	return parse(name, text, into)
}

func parse(name, text string, into any) error {
	if json.Unmarshal([]byte(text), into) != nil {
		return fmt.Errorf("%s has the unreadable value %.60q", name, text)
	}
	return nil
}

// numbered collects things that must be numbered from 1, with no gap and no repeat.
type numbered[T any] struct {
	what  string
	items map[int]T
	err   error
}

func (n *numbered[T]) put(place int, item T) {
	if _, taken := n.items[place]; taken && n.err == nil {
		n.err = fmt.Errorf("%s %d is marked twice", n.what, place)
	}
	if n.items == nil {
		n.items = map[int]T{}
	}
	n.items[place] = item
}

func (n *numbered[T]) inOrder() ([]T, error) {
	ordered := make([]T, len(n.items))
	for i := range ordered {
		item, ok := n.items[i+1]
		if ordered[i] = item; !ok && n.err == nil {
			n.err = fmt.Errorf("%s %d is missing", n.what, i+1)
		}
	}
	return ordered, n.err
}

func decodeStops(g *graph.Graph, a *formats.Annotations) ([]graph.Stop, error) {
	stops := numbered[graph.Stop]{what: "stop"}
	for row, text := range a.Nodes.Column(formats.StopAttr).All() {
		if row >= g.NumNodes() {
			return nil, errors.New("a stop lies on a node that the graph does not have")
		}
		v := graph.Node(row)
		here := []placedStop{{ID: g.ID(v)}}
		if err := parse(formats.StopAttr, text, &here[0].Place); err != nil {
			return nil, err
		}
		if all, ok := a.Nodes.Column(stopsAttr).Get(row); ok {
			if err := parse(stopsAttr, all, &here); err != nil || len(here) == 0 || strconv.Itoa(here[0].Place) != text {
				return nil, fmt.Errorf("%s and %s of node %q disagree", formats.StopAttr, stopsAttr, g.ID(v))
			}
		}
		for _, s := range here {
			stops.put(s.Place, graph.Stop{ID: s.ID, Node: v, Edge: graph.NoEdge})
		}
	}
	for row, text := range a.Edges.Column(stopsAttr).All() {
		var here []placedStop
		if err := parse(stopsAttr, text, &here); err != nil {
			return nil, err
		}
		for _, s := range here {
			if row >= g.NumEdges() || s.Fraction < 0 || s.Fraction > 1 {
				return nil, fmt.Errorf("stop %q lies on no edge of the graph", s.ID)
			}
			stops.put(s.Place, graph.Stop{ID: s.ID, Node: graph.NoNode, Edge: graph.Edge(row), Fraction: s.Fraction})
		}
	}
	if len(stops.items) == 0 {
		return nil, errors.New("no stop is marked")
	}
	return stops.inOrder()
}

func decodeSteps(g *graph.Graph, start graph.Node, table *graph.Table) ([]graph.Step, error) {
	walk, spans := numbered[graph.Edge]{what: "step"}, map[int][2]float64{}
	for row, text := range table.Column(formats.StepsAttr).All() {
		var places []int
		if err := parse(formats.StepsAttr, text, &places); err != nil {
			return nil, err
		}
		var own [][2]float64
		if text, ok := table.Column(spansAttr).Get(row); ok {
			if err := parse(spansAttr, text, &own); err != nil || len(own) != len(places) {
				return nil, fmt.Errorf("%s and %s of edge %d disagree", formats.StepsAttr, spansAttr, row)
			}
		}
		for i, place := range places {
			if walk.put(place, graph.Edge(row)); own != nil {
				spans[place-1] = own[i]
			}
		}
	}
	edges, err := walk.inOrder()
	if err != nil {
		return nil, err
	}
	return Steps(g, start, edges, spans)
}
