package graphtsp

import (
	"fmt"

	"github.com/graphtsp/graphtsp/graph"
)

// prohibitiveWarnings speaks if a tour takes an edge whose cost was probably meant to close it.
func (m *Map) prohibitiveWarnings(tour *graph.Tour) []string {
	g := m.doc.Graph
	for _, leg := range tour.Legs {
		for _, step := range leg.Steps {
			if cost, marked := m.doc.Prohibitive[step.Dart.Edge()]; marked && step.To > step.From {
				return []string{fmt.Sprintf("the tour runs from %q to %q, whose cost of %s looks like a mark for the wrong way of a one-way street; "+
					"to close such a direction, give it the cost -1", g.ID(g.Tail(step.Dart)), g.ID(g.Head(step.Dart)), cost)}
			}
		}
	}
	return nil
}
