package day

import (
	"cmp"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// Passed returns the first visit that the way from u to v passes, or else v. What is left of the way costs less than the whole.
func (t *Tight) Passed(u, v instance.Visit) instance.Visit {
	return t.passes()[int(u)*len(t.Group)+int(v)]
}

// firstPassed finds the legs that cost as much as two in a row, of which the first is among the cheapest from their tail.
func (d *Day) firstPassed() (passes []instance.Visit) {
	const nearest, rounding = 24, 2
	heads := make([]instance.Visit, d.Visits())
	for v := range heads {
		heads[v] = instance.Visit(v)
	}
	for _, u := range heads {
		costs, first, open := d.Row(u), slices.Clone(heads), slices.Clone(heads)
		slices.SortStableFunc(open, func(v, w instance.Visit) int { return cmp.Compare(costs[v], costs[w]) })
		for tried := 0; tried < nearest && len(open) > 0 && costs[open[0]] < graph.NoCost; tried++ {
			v, onward := open[0], d.Row(open[0])
			open = slices.DeleteFunc(open[1:], func(w instance.Visit) bool {
				if onward[w] < costs[w] && costs[v]+onward[w] <= costs[w]+rounding {
					first[w] = v
				}
				return first[w] == v
			})
		}
		passes = append(passes, first...)
	}
	return passes
}
