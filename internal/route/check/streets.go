package check

import (
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/route"
	"github.com/graphtsp/graphtsp/internal/route/metric"
	"github.com/graphtsp/graphtsp/internal/route/topology"
)

// span is a part of a street, between two positions along it.
type span struct{ from, to int32 }

// Cover follows a tour along some streets, and returns those that it travels from end to end, in one pass or in parts,
// and the others. It fills in the tour's Coverage, and marks each step that is the first over some part of a covered street.
func Cover(m *metric.Metric, tour *graph.Tour, streets []route.Street) (covered, missed []route.Street) {
	passes := map[graph.Dart][]*graph.Step{}
	order := map[*graph.Step]int{}
	for _, leg := range tour.Legs {
		for i := range leg.Steps {
			step := &leg.Steps[i]
			passes[step.Dart], order[step], step.Serves = append(passes[step.Dart], step), len(order), false
		}
	}
	var served graph.Leg
	tour.Coverage = &graph.Coverage{}
	for _, street := range streets {
		var along []*graph.Step
		for _, d := range street.Darts {
			along = append(along, passes[d]...)
		}
		slices.SortFunc(along, func(a, b *graph.Step) int { return order[a] - order[b] })
		firsts, parts, whole := firstPasses(m, along)
		if !whole {
			missed, tour.Coverage.Missed = append(missed, street), append(tour.Coverage.Missed, street.Edge)
			continue
		}
		covered, served.Steps = append(covered, street), append(served.Steps, parts...)
		for _, step := range firsts {
			step.Serves = true
		}
	}
	c := tour.Coverage
	c.Streets, c.Cost, c.Missed = len(covered), m.Costs.Price(served), slices.Compact(c.Missed)
	for i, part := range served.Steps { // taken backwards they count against the rest, so that the difference is exact
		served.Steps[i].From, served.Steps[i].To = part.To, part.From
	}
	c.Deadhead = max(m.Costs.Price(append(slices.Clip(tour.Legs), served)...), 0)
	return covered, missed
}

// firstPasses returns those of the steps along a street that travel something new, what that is, and whether it adds up to the whole.
func firstPasses(m *metric.Metric, steps []*graph.Step) (firsts []*graph.Step, parts []graph.Step, whole bool) {
	left := []span{{0, exact.WholeEdge}}
	for _, step := range steps {
		side := m.Side(step.Dart)
		from, to := topology.FromTail(side, exact.Position(step.From)), topology.FromTail(side, exact.Position(step.To))
		var rest []span
		for _, s := range left {
			common := span{max(s.from, min(from, to)), min(s.to, max(from, to))}
			if common.from >= common.to {
				rest = append(rest, s)
				continue
			}
			firsts, parts = append(firsts, step), append(parts, graph.Step{Dart: step.Dart, To: exact.Fraction(common.to - common.from)})
			rest = append(rest, span{s.from, common.from}, span{common.to, s.to})
		}
		left = slices.DeleteFunc(rest, func(s span) bool { return s.from == s.to })
	}
	return firsts, parts, len(left) == 0
}
