package localsearch

import (
	"context"
	"math"

	"github.com/graphtsp/graphtsp/solver/internal/instance"
)

// chooseVisits does as ChooseVisits where that takes no searches.
func (s *Space) chooseVisits(order []instance.Visit) {
	if s.dense != nil {
		s.ChooseVisits(context.Background(), order)
	}
}

// ChooseVisits keeps the order of the groups and the first visit, and picks the cheapest visits for the rest.
func (s *Space) ChooseVisits(ctx context.Context, order []instance.Visit) {
	if len(s.members) == s.n {
		return
	}
	reach, before := make([]int64, s.n), make([]int32, s.n)
	extend := func(layer []int32, v int32) {
		least := int64(math.MaxInt64)
		for _, u := range layer {
			if cost := reach[u] + s.cost(s.previous[u], v); cost < least {
				least, before[v] = cost, u
			}
		}
		reach[v] = least
	}
	layer := order[:1]
	for _, chosen := range order[1:] {
		if ctx.Err() != nil {
			return
		}
		members := s.members[s.group[chosen]]
		for _, v := range members {
			extend(layer, v)
		}
		layer = members
	}
	extend(layer, order[0])
	for i := len(order) - 1; i > 0; i-- {
		order[i] = before[order[(i+1)%len(order)]]
	}
}
