package graphtsp

import (
	"fmt"
	"strings"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/syntax/numeral"
)

// prohibitiveWarnings speaks if a tour takes an edge whose cost was probably meant to close it.
func (m *Map) prohibitiveWarnings(tour *graph.Tour) []string {
	g := m.doc.Graph
	for _, leg := range tour.Legs {
		for _, step := range leg.Steps {
			if cost, marked := m.doc.Prohibitive[step.Dart.Edge()]; marked && step.To > step.From {
				value, _ := numeral.Parse(strings.TrimSpace(cost))
				return []string{fmt.Sprintf("the tour runs from %q to %q, whose cost of %s looks like a mark for the wrong way of a one-way street; "+
					"to close such a direction, give it the cost -1", g.ID(g.Tail(step.Dart)), g.ID(g.Head(step.Dart)), numeral.Plain(value))}
			}
		}
	}
	return nil
}
