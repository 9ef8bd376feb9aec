package route

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/internal/exact"
	"github.com/graphtsp/graphtsp/internal/parallel"
)

// Matrix returns the cost from each stop to each, in units of the scale, with
// graph.NoCost where there is no way. Every leg may start and end facing either
// way. It uses so many threads, or all if that is 0.
func (n *Network) Matrix(ctx context.Context, stops []graph.Stop, threads int) ([][]graph.Cost, exact.Scale, error) {
	spots, err := n.spotsOf(stops)
	if err != nil {
		return nil, 0, err
	}
	s, err := n.newStates(ctx, spots)
	if err != nil {
		return nil, 0, err
	}
	places := make([]vertex, len(spots))
	for i, where := range spots {
		places[i] = s.layout.place(where)
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(places)))
	at, sets, group := s.atStops(), make([][]vertex, len(distinct)), make([]int32, len(distinct))
	for i, place := range distinct {
		sets[i], group[i] = at[place], int32(i)
	}
	visits := make([]int, len(places))
	for i, place := range places {
		visits[i], _ = slices.BinarySearch(distinct, place)
	}
	l := newLegs(s, distinct, s.addArrivals(sets...))
	matrix := make([][]graph.Cost, len(stops))
	parallel.Each(ctx, threads, len(stops), func() func(int) {
		search := l.newSearch(group)
		return func(from int) {
			matrix[from] = search.row(int32(visits[from]), visits)
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, 0, err
	}
	return matrix, s.layout.scale, nil
}

func (s *search) row(from int32, visits []int) []graph.Cost {
	costs := slices.Repeat([]graph.Cost{graph.NoCost}, len(s.group))
	costs[from] = 0
	s.run(from, func(to int32, cost graph.Cost) bool {
		costs[to] = cost
		return true
	})
	row := make([]graph.Cost, len(visits))
	for i, visit := range visits {
		row[i] = costs[visit]
	}
	return row
}
