package relocate

import (
	"fmt"
	"math"
	"slices"

	"github.com/graphtsp/graphtsp/formats"
	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
)

// piece is the part of an edge that lies in a stretch. All its measures are in
// metres in the order of the way's nodes, so that both directions agree to the last digit.
type piece struct {
	edge graph.Edge
	// start is where it begins in the stretch, and skipped where in the edge.
	start, skipped, length, edgeLength float64
}

func backward(s formats.Stretch) bool { return s.Last < s.First }

func reversed(s formats.Stretch) formats.Stretch {
	return formats.Stretch{Way: s.Way, First: s.Last, Last: s.First}
}

func bounds(s formats.Stretch) (low, high int32) { return min(s.First, s.Last), max(s.First, s.Last) }

// cover returns the pieces that make up a stretch in its direction, in the order of the way's nodes.
func (x *Index) cover(s formats.Stretch) (pieces []piece, err error) {
	at, end := bounds(s)
	var start float64
	for _, e := range x.byWay[s.Way] {
		own := x.Stretch(e)
		low, high := bounds(own)
		if backward(own) != backward(s) || at < low || at >= min(high, end) {
			continue
		}
		line := x.Graph.AppendLine(nil, e.Dart())
		if backward(s) {
			slices.Reverse(line)
		}
		metresTo := func(node int32) float64 { return x.Graph.Space.Length(line[:node-low+1]) }
		p := piece{e, start, metresTo(at), metresTo(min(high, end)) - metresTo(at), metresTo(high)}
		pieces, start, at = append(pieces, p), start+p.length, min(high, end)
	}
	if at < end || pieces == nil {
		return nil, fmt.Errorf("way %d is closed in that direction", s.Way)
	}
	return pieces, nil
}

// fraction carries a fraction of a stretch to a piece's edge. Both count in the order of the way's nodes.
func (p piece) fraction(ofStretch, stretchLength float64) float64 {
	if p.edgeLength == 0 || stretchLength == 0 {
		return ofStretch
	}
	within := min(max(ofStretch*stretchLength-p.start, 0), p.length)
	return math.Round((p.skipped+within)/p.edgeLength*exact.WholeEdge) / exact.WholeEdge
}

func flip(fraction float64) float64 {
	return float64(exact.WholeEdge-exact.Position(fraction)) / exact.WholeEdge
}

// steps returns those that travel a stretch between two fractions of it. There is at least one.
func (x *Index) steps(s formats.Stretch, from, to float64) (steps []graph.Step, err error) {
	pieces, err := x.cover(s)
	if err != nil {
		return nil, err
	}
	if backward(s) {
		from, to = flip(to), flip(from)
	}
	last := pieces[len(pieces)-1]
	length := last.start + last.length
	for i, p := range pieces {
		passed := i+1 < len(pieces) && from > 0 && p.start+p.length <= from*length
		ahead := steps != nil && to < 1 && p.start >= to*length
		if passed || ahead {
			continue
		}
		step := graph.Step{Dart: p.edge.Dart(), From: p.fraction(from, length), To: p.fraction(to, length)}
		if backward(s) {
			step.From, step.To = flip(step.To), flip(step.From)
		}
		steps = append(steps, step)
	}
	if backward(s) {
		slices.Reverse(steps)
	}
	return steps, nil
}

// Carrier takes stops and tours from one reading of a file to another.
type Carrier struct{ From, To *Index }

// Tour returns the same walk on the other graph. Its legs have no cost.
func (c Carrier) Tour(tour *graph.Tour) (*graph.Tour, error) {
	carried := &graph.Tour{Closed: tour.Closed, Legs: make([]graph.Leg, len(tour.Legs))}
	for i, leg := range tour.Legs {
		for _, step := range leg.Steps {
			steps, err := c.step(step)
			if err != nil {
				return nil, err
			}
			carried.Legs[i].Steps = append(carried.Legs[i].Steps, steps...)
		}
	}
	var err error
	carried.Stops, err = c.Stops(tour.Stops)
	return carried, err
}

// step also takes one against its edge, as a tour that ignores directions may have.
func (c Carrier) step(step graph.Step) ([]graph.Step, error) {
	s := c.From.Stretch(step.Dart.Edge())
	if !step.Dart.Reversed() {
		return c.To.steps(s, step.From, step.To)
	}
	steps, err := c.To.steps(s, flip(step.To), flip(step.From))
	slices.Reverse(steps)
	for i, own := range steps {
		steps[i] = graph.Step{Dart: own.Dart.Rev(), From: flip(own.To), To: flip(own.From)}
	}
	return steps, err
}

// Stops returns the same places on the other graph.
func (c Carrier) Stops(stops []graph.Stop) ([]graph.Stop, error) {
	darts := map[graph.Node][]graph.Dart{}
	for _, stop := range stops {
		darts[stop.Node] = nil
	}
	for d := range graph.Dart(2 * c.From.Graph.NumEdges()) {
		if list, wanted := darts[c.From.Graph.Tail(d)]; wanted {
			darts[c.From.Graph.Tail(d)] = append(list, d)
		}
	}
	carried := slices.Clone(stops)
	for i, stop := range stops {
		var err error
		if stop.Node == graph.NoNode {
			err = c.place(&carried[i], stop.Edge, stop.Fraction)
		}
		for _, d := range darts[stop.Node] {
			err = c.place(&carried[i], d.Edge(), float64(d&1))
			if err == nil {
				break
			}
		}
		if err != nil {
			return nil, fmt.Errorf("stop %q lies where %w", stop.ID, err)
		}
	}
	return carried, nil
}

// place moves a stop to where a fraction of an edge lies now, in whichever direction is open.
func (c Carrier) place(stop *graph.Stop, e graph.Edge, fraction float64) error {
	s := c.From.Stretch(e)
	along, _ := c.To.steps(s, fraction, fraction)
	against, err := c.To.steps(reversed(s), flip(fraction), flip(fraction))
	if along == nil && err != nil {
		return err
	}
	step := append(along, against...)[0]
	stop.Node, stop.Edge, stop.Fraction = graph.NoNode, step.Dart.Edge(), step.From
	if step.From == 0 || step.From == 1 {
		stop.Node, stop.Edge, stop.Fraction = c.To.Graph.Tail(step.Dart+graph.Dart(step.From)), graph.NoEdge, 0
	}
	return nil
}
