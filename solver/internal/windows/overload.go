package windows

import (
	"context"
	"slices"

	"github.com/graphtsp/graphtsp/graph"
	"github.com/graphtsp/graphtsp/solver/internal/instance"
	"github.com/graphtsp/graphtsp/solver/internal/windows/day"
)

// overloadTries is for how many stretches of the day the quickest order is sought.
const overloadTries = 3

// findOverload looks for a stretch of the day whose groups are too much for it even in their quickest order.
// Such conflicts have too many groups for labels. It tries the stretches that end where the best tour is late.
func (s *search) findOverload(ctx context.Context, least [][]day.Time) Conflict {
	var order []int32
	for _, v := range append(slices.Clone(s.best.Order[1:]), s.best.Order[0]) {
		order = append(order, s.Group[v])
	}
	tried, solved := map[[2]day.Time]bool{}, 0
	for i, begin := range s.Begins(s.best.Order)[1:] {
		closes := s.Latest[order[i]]
		for _, opens := range []day.Time{s.Earliest[0], s.Earliest[order[i]]} {
			opens = max(opens, s.Earliest[0])
			if begin <= closes || tried[[2]day.Time{opens, closes}] || solved == overloadTries {
				continue
			}
			tried[[2]day.Time{opens, closes}] = true
			// When it is the return that is late, every group has to come before it.
			groups := slices.DeleteFunc(slices.Clone(order), func(g int32) bool {
				return max(s.Earliest[g], s.Earliest[0]) < opens || s.Latest[g] > closes && order[i] != 0
			})
			path, listed := pathThrough(groups, least, opens == s.Earliest[0])
			if path.Groups() < 2 || path.Price(listed) <= graph.Cost(closes-opens) {
				continue
			}
			solved++
			if by := day.Time(s.Shortest(ctx, path)) - (closes - opens); by > 0 {
				return Conflict{groups, by}
			}
		}
	}
	return Conflict{}
}

// pathThrough states as a tour how long it takes to reach all of some groups: from the first or from the depot,
// and back to the depot if that is among them. It also returns the order in which they are listed.
func pathThrough(groups []int32, least [][]day.Time, fromDepot bool) (*instance.Instance, []instance.Visit) {
	all := withDepotFirst(groups)
	var costs []graph.Cost
	var listed []instance.Visit
	for i, g := range all {
		for _, h := range all {
			cost := graph.Cost(least[g][h])
			if g == 0 && !fromDepot || h == 0 && len(all) > len(groups) {
				cost = 0
			}
			costs = append(costs, cost)
		}
		listed = append(listed, instance.Visit(i))
	}
	return instance.New(listed, costs), listed
}

func withDepotFirst(groups []int32) []int32 {
	return slices.Insert(slices.DeleteFunc(slices.Clone(groups), func(g int32) bool { return g == 0 }), 0, 0)
}
