package record

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
)

// ErrNewer means that a later graphtsp stored the tour in a form that this one does not know.
var ErrNewer = errors.New("it was stored by a newer graphtsp; update this one")

// Unreadable reports whether an error means that a tour is beyond this graphtsp, and not that it is wrong.
func Unreadable(err error) bool {
	var unknown *UnknownRuleError
	return errors.Is(err, ErrNewer) || errors.As(err, &unknown)
}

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
	err := cmp.Or(graphValue(a, costAttr, &claim.Cost), graphValue(a, lowerBoundAttr, &claim.LowerBound))
	if err == nil && a.Graph.Column(resolutionAttr).Count() > 0 {
		err = graphValue(a, resolutionAttr, &claim.Resolution)
	}
	if text, ok := a.Graph.Column(rulesAttr).Get(0); ok && err == nil {
		claim.Rules, err = ParseRules([]byte(text))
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
	w.Stops, err = decodeStops(g, a)
	if err != nil {
		return nil, err
	}
	if err := decodeAsked(w.Stops, a); err != nil {
		return nil, err
	}
	w.Steps, err = decodeSteps(g, w.Stops[0].Node, &a.Edges)
	if err != nil {
		return nil, err
	}
	t, err := w.Tour()
	if err != nil {
		return nil, err
	}
	return t, decodeSchedule(t, a)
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
		ordered[i] = item
		if !ok && n.err == nil {
			n.err = fmt.Errorf("%s %d is missing", n.what, i+1)
		}
	}
	return ordered, n.err
}

func decodeStops(g *graph.Graph, a *formats.Annotations) ([]graph.Stop, error) {
	marked := &numbered[graph.Stop]{what: "stop"}
	if err := cmp.Or(stopsOnNodes(g, &a.Nodes, marked), stopsOnEdges(g, &a.Edges, marked)); err != nil {
		return nil, err
	}
	if len(marked.items) == 0 {
		return nil, errors.New("no stop is marked")
	}
	stops, err := marked.inOrder()
	if err != nil || a.Graph.Column(idsAttr).Count() == 0 {
		return stops, err
	}
	var ids []string
	if err := graphValue(a, idsAttr, &ids); err != nil || len(ids) != len(stops) {
		return nil, fmt.Errorf("%s does not name the %d stops that are marked", idsAttr, len(stops))
	}
	for i, id := range ids {
		stops[i].ID = id
	}
	return stops, nil
}

func decodeAsked(stops []graph.Stop, a *formats.Annotations) error {
	if a.Graph.Column(askedAttr).Count() == 0 {
		return nil
	}
	var positions [][]float64
	if err := graphValue(a, askedAttr, &positions); err != nil || len(positions) != len(stops) {
		return fmt.Errorf("%s does not have a position for each of the %d stops that are marked", askedAttr, len(stops))
	}
	for i, p := range positions {
		if len(p) == 2 {
			stops[i].Asked = &graph.Point{X: p[0], Y: p[1]}
		}
	}
	return nil
}

func stopsOnNodes(g *graph.Graph, nodes *graph.Table, marked *numbered[graph.Stop]) error {
	for row, text := range nodes.Column(formats.StopAttr).All() {
		if row >= g.NumNodes() {
			return errors.New("a stop lies on a node that the graph does not have")
		}
		var first int
		if err := parse(formats.StopAttr, text, &first); err != nil {
			return err
		}
		v, places := graph.Node(row), []int{first}
		if all, ok := nodes.Column(stopsAttr).Get(row); ok {
			if parse(stopsAttr, all, &places) != nil || len(places) == 0 || places[0] != first {
				return fmt.Errorf("%s and %s of node %q disagree", formats.StopAttr, stopsAttr, g.ID(v))
			}
		}
		for _, place := range places {
			marked.put(place, graph.Stop{ID: g.ID(v), Node: v, Edge: graph.NoEdge})
		}
	}
	return nil
}

func stopsOnEdges(g *graph.Graph, edges *graph.Table, marked *numbered[graph.Stop]) error {
	for row, text := range edges.Column(stopsAttr).All() {
		var places []int
		var fractions []float64
		where, _ := edges.Column(fractionsAttr).Get(row)
		if err := cmp.Or(parse(stopsAttr, text, &places), parse(fractionsAttr, where, &fractions)); err != nil {
			return err
		}
		for i, place := range places {
			if row >= g.NumEdges() || i >= len(fractions) || fractions[i] < 0 || fractions[i] > 1 {
				return fmt.Errorf("stop %d lies on no edge of the graph", place)
			}
			marked.put(place, graph.Stop{Node: graph.NoNode, Edge: graph.Edge(row), Fraction: fractions[i]})
		}
	}
	return nil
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
			walk.put(place, graph.Edge(row))
			if own != nil {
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
